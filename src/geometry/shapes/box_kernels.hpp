#pragma once

#include "geometry/shapes/device_component.hpp"

namespace ekeland::shapes {

template <class Unit>
KOKKOS_FUNCTION bool place(Box shape, DeviceComponent const& component, int face, Unit const& unit,
                           Column<double> const& x) {
  auto const warped = [&](int i) { return DeviceComponent::quantile(component.table(i), unit(i)); };
  component.is_on_faces ? place_on_face(shape, component.domain, face, warped, x)
                        : place_inside(shape, component.domain, warped, x);
  return true;
}

// `faces` holds whole numbers.
KOKKOS_INLINE_FUNCTION Packed density(Box /*shape*/, DeviceComponent const& component, PointPack at,
                                      Matrix<double> const& points, Packed faces) {
  Packed product = packed(1);
  for (int i = 0; i < component.domain.dimension; ++i) {
    double const* const table = component.table(i);
    if (table == nullptr) continue;
    // Faces 2 i and 2 i + 1 have no extent along axis i.
    Packed const distance = faces - (2 * i + 0.5);
    product = distance * distance < 1
                  ? product
                  : product / DeviceComponent::spacing(table, component.coordinate(at, points, i));
  }
  return product;
}

}  // namespace ekeland::shapes
