#include "geometry/shapes/kernels.hpp"
#include "method/majorant/terms/term.hpp"

namespace ekeland::majorant {
namespace {

struct HardyKernel {
  DeviceDomain domain;
  Vector<double> diffusivities;
  double discount;
  Matrix<double> points;
  Vector<double> factors;

  KOKKOS_FUNCTION void operator()(int p) const {
    Column<double> const x(points, p);
    double closeness = 0;
    for (int face = 0; discount > 0 && face < diffusivities.extent_int(0); ++face) {
      if (diffusivities(face) == 0) continue;
      double const distance = shapes::visit(domain.shape, [&](auto shape) {
        return shapes::distance_to_face(shape, domain, face, x);
      });
      closeness = greater(closeness, diffusivities(face) / (distance * distance));
    }
    factors(p) = 1 / (1 + discount * closeness);
  }
};

}  // namespace

// Hardy's inequality holds with any positive floors in place of the diffusivities; where none was
// proven, nothing is discounted.
void DefectTerm::discount_near_faces(double discount, Matrix<double> const& points) {
  discounts_ = discount_memory_.vector(points.extent(1));
  Kokkos::parallel_for("ekeland::majorant::discounts", Range(0, points.extent_int(1)),
                       HardyKernel{context_.problem.domain, context_.hardy_diffusivities, discount,
                                   points, discounts_});
}

}  // namespace ekeland::majorant
