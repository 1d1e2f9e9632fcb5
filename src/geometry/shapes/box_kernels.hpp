#pragma once

#include "geometry/shapes/device_component.hpp"

namespace ekeland::shapes {

KOKKOS_INLINE_FUNCTION AxisRange normal_axes(Box /*shape*/, DeviceDomain const& /*box*/, int face) {
  return {face / 2, face / 2 + 1};
}

KOKKOS_INLINE_FUNCTION double outward_normal(Box /*shape*/, DeviceDomain const& /*box*/, int face,
                                             Column<double> const& /*x*/, int /*axis*/) {
  return face % 2 == 0 ? -1 : 1;
}

KOKKOS_INLINE_FUNCTION double distance_to_face(Box /*shape*/, DeviceDomain const& box, int face,
                                               Column<double> const& x) {
  int const axis = face / 2;
  return face % 2 == 0 ? x[axis] - box.lower(axis) : box.upper(axis) - x[axis];
}

// A box has no curved face, and so no depth.
KOKKOS_INLINE_FUNCTION Packed depth(Box /*shape*/, DeviceDomain const& /*box*/, PointPack /*at*/,
                                    Matrix<double> const& /*points*/) {
  return packed(0);
}
KOKKOS_INLINE_FUNCTION Packed depth_slope(Box /*shape*/, DeviceDomain const& /*box*/, int /*axis*/,
                                          Packed /*x*/) {
  return packed(0);
}
KOKKOS_INLINE_FUNCTION double depth_curvature(Box /*shape*/, DeviceDomain const& /*box*/) {
  return 0;
}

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
