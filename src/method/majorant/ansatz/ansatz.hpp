#pragma once

#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"

namespace ekeland::majorant {

// From here on slabs cost seconds, ranks can exceed the splines of an axis, and points that crowd
// along one axis at a time no longer find a solution.
constexpr int least_high_dimension = 4;

// The form of the solution on one slab of time, with Legendre polynomials P_k and outputs N:
//   w       = lift(t, x) + amplitude envelope(x) sum_k P_k(t) N_k(x)
//   sigma_i = flux_scale sum_k P_k(t) N_ik(x)       if the flux is a network,
//             conductivity_i dw/dx_i                otherwise
// Output f (degree + 1) + k of the network belongs to w for f = 0, and to sigma_f otherwise.
//
// With curved interfaces, the sum K(x) of their kink functions lets w bend there and the flux jump
// along them. Each N then becomes N + K N', where N' are the next d + 1 fields, and sigma_i gains
// sum_j A_ij dK/dx_j, where the last fields are the antisymmetric A_ij. That part has no jump
// across an interface, and no second derivative of K in its divergence.
struct Ansatz {
  static constexpr int no_face = -1;

  double start = 0;
  double end = 1;
  int degree = 0;
  double amplitude = 1;
  double gradient_scale = 1;
  double flux_scale = 1;
  bool network_flux = false;
  // Whether the flux has a factor that vanishes on the faces whose prescribed flux is zero.
  bool insulated = false;

  // The lift is the offset, or the Dirichlet value of one face, or linear between those of two.
  double offset = 0;
  int lift_face = no_face;
  int opposite_lift_face = no_face;
  // For each face, the distance over which the envelope rises from 0: infinite for half a sine
  // wave, and 0 if it does not vanish there.
  std::vector<double> face_widths;
  // As in problem/interfaces.hpp. Empty if there is no K; otherwise the flux is a network.
  std::vector<double> kink_heights{};

  double length() const { return end - start; }
  int modes() const { return degree + 1; }
  int fields(int dimension) const {
    if (!kink_heights.empty()) return 2 * (dimension + 1) + dimension * (dimension - 1) / 2;
    return network_flux ? dimension + 1 : 1;
  }

  void store(Archive& archive, std::string const& prefix) const {
    archive[prefix + "times"] = {start, end};
    archive[prefix + "scales"] = {amplitude, gradient_scale, flux_scale, offset};
    archive[prefix + "form"] = {1.0 * degree, 1.0 * network_flux, 1.0 * insulated, 1.0 * lift_face,
                                1.0 * opposite_lift_face};
    archive[prefix + "face_widths"] = face_widths;
    if (!kink_heights.empty()) archive[prefix + "kink_heights"] = kink_heights;
  }

  static Ansatz restore(Archive const& archive, std::string const& prefix, int face_count) {
    auto const& times = array_in(archive, prefix + "times", 2);
    auto const& scales = array_in(archive, prefix + "scales", 4);
    auto const& form = array_in(archive, prefix + "form", 5);
    bool const has_kinks = archive.count(prefix + "kink_heights") > 0;
    auto const is_face = [&](double face) { return face >= no_face && face < face_count; };
    if (!(form[0] >= 0 && form[0] < 1000 && is_face(form[3]) && is_face(form[4])) ||
        (has_kinks && form[1] == 0)) {
      throw InputError("the stored array " + prefix + "form is damaged");
    }
    return {times[0],
            times[1],
            static_cast<int>(form[0]),
            scales[0],
            scales[1],
            scales[2],
            form[1] != 0,
            form[2] != 0,
            scales[3],
            static_cast<int>(form[3]),
            static_cast<int>(form[4]),
            array_in(archive, prefix + "face_widths", face_count),
            has_kinks ? array_in(archive, prefix + "kink_heights") : std::vector<double>()};
  }
};

}  // namespace ekeland::majorant
