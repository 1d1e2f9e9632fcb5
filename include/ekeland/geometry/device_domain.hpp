#pragma once

#include <cmath>

#include "ekeland/core/views.hpp"
#include "ekeland/geometry/detail/ball_points.hpp"
#include "ekeland/geometry/detail/box_points.hpp"
#include "ekeland/geometry/domain.hpp"

namespace ekeland {

// A domain for kernels. It maps numbers unit(0), ..., unit(d) in (0, 1) to a point, so that
// uniform numbers give uniform points of the outer shape, holes included.
struct DeviceDomain {
  Shape shape;
  int dimension;
  Vector<double> center;
  Vector<double> half_width;
  // The exact bounds: data may be undefined one rounding error beyond them.
  Vector<double> lower;
  Vector<double> upper;
  shapes::Solid outer;
  // They point into their bounds.
  Vector<shapes::Solid> holes;
  Vector<double> hole_bounds;
  // The coordinates beyond the axes on which an Input may act.
  int depth_count;

  explicit DeviceDomain(Domain const& domain);

  // 0 is the outer shape, and the holes follow.
  KOKKOS_FUNCTION shapes::Solid const& solid(int number) const {
    return number == 0 ? outer : holes(number - 1);
  }

  template <class Unit, class Point>
  KOKKOS_FUNCTION void place_inside(Unit const& unit, Point const& x) const {
    shapes::visit(shape, [&](auto tag) { shapes::place_inside(tag, outer, unit, x); });
  }

  template <class Unit, class Point>
  KOKKOS_FUNCTION void place_on_face(int face, Unit const& unit, Point const& x) const {
    shapes::visit(shape, [&](auto tag) { shapes::place_on_face(tag, outer, face, unit, x); });
  }
};

}  // namespace ekeland
