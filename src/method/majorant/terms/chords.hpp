#pragma once

#include "geometry/composite/device_composite.hpp"
#include "method/majorant/ansatz/device_problem.hpp"

namespace ekeland::majorant {

// Whether a ray from x leaves the domain through a Dirichlet face.
KOKKOS_INLINE_FUNCTION bool is_dirichlet(DeviceComposite const& composite,
                                         Vector<FaceData> const& faces, Column<double> const& x,
                                         shapes::Direction const& direction, RayHit const& hit) {
  if (hit.solid == FaceRecord::none) return false;
  int const face = composite.view.face_at(hit.solid, hit.own_face,
                                          PointOnRay<Column<double>>{x, direction, hit.distance},
                                          composite.where());
  return face != FaceRecord::none && faces(face).type == BoundaryType::dirichlet;
}

}  // namespace ekeland::majorant
