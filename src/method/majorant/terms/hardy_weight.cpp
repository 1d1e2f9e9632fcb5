
#include "method/majorant/terms/chords.hpp"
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
      double const distance = -domain.outer.level(face, x);
      closeness = greater(closeness, diffusivities(face) / (distance * distance));
    }
    factors(p) = 1 / (1 + discount * closeness);
  }
};

// On any domain, each axis adds the inequality along its lines.
struct ChordHardyKernel {
  DeviceComposite composite;
  Vector<FaceData> faces;
  Vector<double> diffusivities;
  double discount;
  Matrix<double> points;
  Vector<double> factors;

  KOKKOS_FUNCTION void operator()(int p) const {
    Column<double> const x(points, p);
    double closeness = 0;
    for (int axis = 0; axis < points.extent_int(0); ++axis) {
      double nearest = HUGE_VAL;
      for (int sign = -1; sign <= 1; sign += 2) {
        auto const direction = shapes::Direction::of_axis(axis, sign);
        RayHit const hit = composite.view.first_hit(x, direction);
        if (hit.distance < nearest && is_dirichlet(composite, faces, x, direction, hit))
          nearest = hit.distance;
      }
      if (diffusivities(axis) > 0) closeness += diffusivities(axis) / (nearest * nearest);
    }
    factors(p) = 1 / (1 + discount * closeness);
  }
};

}  // namespace

// Hardy's inequality holds with any positive floors in place of the diffusivities; where none was
// proven, nothing is discounted.
void DefectTerm::discount_near_faces(double discount, Matrix<double> const& points) {
  discounts_ = discount_memory_.vector(points.extent(1));
  if (context_.composite && discount > 0) {
    auto const diffusivities =
        to_device<double>("ekeland::majorant::diffusivities", context_.analysis.least_diffusivity);
    return Kokkos::parallel_for("ekeland::majorant::chord_discounts",
                                Range(0, points.extent_int(1)),
                                ChordHardyKernel{*context_.composite, context_.problem.faces,
                                                 diffusivities, discount, points, discounts_});
  }
  Kokkos::parallel_for("ekeland::majorant::discounts", Range(0, points.extent_int(1)),
                       HardyKernel{context_.problem.domain, context_.hardy_diffusivities, discount,
                                   points, discounts_});
}

}  // namespace ekeland::majorant
