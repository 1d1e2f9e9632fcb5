#pragma once

#include "ekeland/core/views.hpp"
#include "ekeland/geometry/detail/solid.hpp"

namespace ekeland::shapes {

template <class Unit, class Point>
KOKKOS_FUNCTION void place_inside(Box /*shape*/, Solid const& box, Unit const& unit,
                                  Point const& x) {
  for (int i = 0; i < box.dimension; ++i)
    x[i] = box.center(i) + box.half_width(i) * (2 * unit(i) - 1);
}

template <class Unit, class Point>
KOKKOS_FUNCTION void place_on_face(Box shape, Solid const& box, int face, Unit const& unit,
                                   Point const& x) {
  place_inside(shape, box, unit, x);
  x[face / 2] = face % 2 == 0 ? box.lower(face / 2) : box.upper(face / 2);
}

}  // namespace ekeland::shapes
