#pragma once

#include "geometry/shapes/kernels.hpp"
#include "method/majorant/ansatz/envelope_sites.hpp"
#include "network/smooth/packed_jet.hpp"

namespace ekeland::majorant {

// Multiplies the envelope by a front that rises from the sphere of a hole.
KOKKOS_INLINE_FUNCTION void multiply_by_hole(EnvelopeSites const& sites, PointPack at, int hole,
                                             double width) {
  shapes::Depth const depth(sites.domain, hole);
  PackedJet const factor =
      packed_jet({Input::Kind::front, 0, 0, width}, depth.value(at, sites.points));
  Packed const value = at(sites.view.places, SiteView::envelope);
  Packed laplacian = factor.value * at(sites.view.places, SiteView::envelope_laplacian);
  for (int axis = 0; axis < sites.view.channels.axes; ++axis) {
    Packed const slope = depth.slope(axis, sites.coordinate(at, axis));
    Packed const before = at(sites.view.places, SiteView::envelope_slope(axis));
    laplacian += sites.conductivity(at, axis) *
                 (2 * before * factor.first * slope +
                  value * (factor.second * slope * slope + factor.first * depth.curvature(axis)));
    at(sites.view.places, SiteView::envelope_slope(axis)) =
        before * factor.value + value * factor.first * slope;
  }
  at(sites.view.places, SiteView::envelope) = value * factor.value;
  at(sites.view.places, SiteView::envelope_laplacian) = laplacian;
}

}  // namespace ekeland::majorant
