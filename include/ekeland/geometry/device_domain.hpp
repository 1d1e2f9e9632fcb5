#pragma once

#include <cmath>

#include "ekeland/core/views.hpp"
#include "ekeland/geometry/detail/ball_points.hpp"
#include "ekeland/geometry/detail/box_points.hpp"
#include "ekeland/geometry/domain.hpp"

namespace ekeland {

// A domain for kernels. It maps numbers unit(0), ..., unit(d) in (0, 1) to a point, so that
// uniform numbers give uniform points.
struct DeviceDomain {
  Shape shape;
  int dimension;
  Vector<double> center;
  Vector<double> half_width;
  // The exact bounds: data may be undefined one rounding error beyond them.
  Vector<double> lower;
  Vector<double> upper;

  explicit DeviceDomain(Domain const& domain);

  template <class Unit, class Point>
  KOKKOS_FUNCTION void place_inside(Unit const& unit, Point const& x) const {
    shapes::visit(shape, [&](auto tag) { shapes::place_inside(tag, *this, unit, x); });
  }

  template <class Unit, class Point>
  KOKKOS_FUNCTION void place_on_face(int face, Unit const& unit, Point const& x) const {
    shapes::visit(shape, [&](auto tag) { shapes::place_on_face(tag, *this, face, unit, x); });
  }
};

}  // namespace ekeland
