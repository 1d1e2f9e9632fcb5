#pragma once

// What the points of a mixture need of a shape. Each shape overloads, for its tag:
//
//   place(shape, component, face, unit, x)        false if the point missed the solid
//   density(shape, component, at, points, faces)  over the uniform one

#include "geometry/shapes/ball_kernels.hpp"
#include "geometry/shapes/box_kernels.hpp"

namespace ekeland::shapes {

// The depth of a solid is (R^2 - r^2) / 2R inside the outer shape, and the opposite around a hole:
// smooth, and close to the distance from the round face where that is small. A box has none.
class Depth {
 public:
  KOKKOS_FUNCTION Depth(DeviceDomain const& domain, int number)
      : solid_(domain.solid(number)), sign_(number == 0 ? 1 : -1) {}

  KOKKOS_FUNCTION Packed value(PointPack at, Matrix<double> const& points) const {
    Packed depths = packed(0);
    for (int lane = 0; solid_.round_axes() > 0 && lane < PointPack::size; ++lane) {
      double const radius = solid_.radius();
      double const square = solid_.squared_radius(Column<double>(points, at.point(lane)));
      PointPack::lane_of(depths, lane) = sign_ * (radius * radius - square) / (2 * radius);
    }
    return depths;
  }
  // Its first and second derivative along an axis.
  KOKKOS_FUNCTION Packed slope(int axis, Packed x) const {
    return curvature(axis) * (x - solid_.center(axis));
  }
  KOKKOS_FUNCTION double curvature(int axis) const {
    return solid_.is_round(axis) ? -sign_ / solid_.radius() : 0;
  }

 private:
  Solid const& solid_;
  double sign_;
};

}  // namespace ekeland::shapes
