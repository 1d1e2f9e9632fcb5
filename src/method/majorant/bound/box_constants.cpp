#include <algorithm>
#include <cmath>

#include "method/majorant/bound/shape_constants.hpp"

namespace ekeland::majorant {
namespace {

// Until then a rod is a half-space, and from then on later modes have died out, both to 1e-20.
constexpr double half_space_fourier_number = 0.005;
constexpr int last_mode = 40;
constexpr int halvings = 60;

// On an interval, the smallest wavenumber k solves k L = atan(h0 / kappa k) + atan(h1 / kappa k).
double interval_eigenvalue(double length, double diffusivity, double below, double above) {
  double low = 0;
  double high = M_PI / length;
  for (int halving = 0; halving < halvings; ++halving) {
    double const k = 0.5 * (low + high);
    double const angles = std::atan2(below, diffusivity * k) + std::atan2(above, diffusivity * k);
    (k * length < angles ? low : high) = k;
  }
  return diffusivity * low * low;
}

// The share of a uniform heat content that has left a rod with two cold ends through one of them.
double escaped_share(double fourier_number) {
  if (fourier_number < half_space_fourier_number) return 2 * std::sqrt(fourier_number / M_PI);
  double share = 0.5;
  for (int n = 1; n < last_mode; n += 2) {
    share -= 4 / (n * n * M_PI * M_PI) * std::exp(-n * n * M_PI * M_PI * fourier_number);
  }
  return share;
}

class BoxConstants final : public ShapeConstants {
 public:
  using ShapeConstants::ShapeConstants;

  double eigenvalue() const override {
    double sum = 0;
    for (int axis = 0; axis < problem_.dimension(); ++axis) {
      sum +=
          interval_eigenvalue(2 * problem_.domain.half_width(axis), diffusivities_[axis],
                              transfer_coefficient(2 * axis), transfer_coefficient(2 * axis + 1));
    }
    return sum;
  }

  double hardy_diffusivity(int face) const override { return diffusivities_[face / 2]; }

  // The faces are in increasing order.
  std::optional<TraceConstants> trace(std::vector<int> const& faces) const override {
    TraceConstants sum{0, 0};
    int last_axis = -1;
    for (int const face : faces) {
      if (face / 2 == last_axis) continue;
      last_axis = face / 2;
      sum.area += 1 / problem_.domain.half_width(last_axis);
      sum.resistance += 1 / diffusivities_[last_axis];
    }
    return sum;
  }

  bool knows_absorption() const override { return true; }

  double absorbed_share(std::vector<int> const& faces, double early, double late) const override {
    double most = 0;
    for (int const face : faces) {
      // With one cold end, a rod is half of one twice as long.
      double const halves = problem_.condition_on(face ^ 1).type == BoundaryType::dirichlet ? 1 : 2;
      double const rate =
          diffusivities_[face / 2] / std::pow(2 * halves * problem_.domain.half_width(face / 2), 2);
      most = std::max(most, halves * (escaped_share(rate * late) - escaped_share(rate * early)));
    }
    return most;
  }
};

}  // namespace

std::unique_ptr<ShapeConstants> constants_of(shapes::Box /*shape*/, Problem const& problem,
                                             std::vector<double> const& diffusivities) {
  return std::make_unique<BoxConstants>(problem, diffusivities);
}

}  // namespace ekeland::majorant
