#pragma once

#include "geometry/shapes/kernels.hpp"
#include "method/majorant/ansatz/envelope_sites.hpp"

namespace ekeland::majorant {

// The root mean square of the depth is about this times R / (d + 2).
constexpr double mean_depth_factor = 1.4;

KOKKOS_INLINE_FUNCTION void set_envelope(shapes::Ball /*shape*/, EnvelopeSites const& sites,
                                         PointPack at) {
  int const d = sites.view.dimension();
  double const radius = sites.domain.half_width(0);
  double const width = sites.face_widths(0);
  PackedJet factor;
  if (width != 0) {
    factor = packed_jet(width == whole_domain
                            ? Input{Input::Kind::linear, d, 0, mean_depth_factor * radius / (d + 2)}
                            : Input{Input::Kind::front, d, 0, width},
                        shapes::Depth(sites.domain, 0).value(at, sites.points));
  }
  Packed laplacian = packed(0);
  for (int axis = 0; axis < sites.view.channels.axes; ++axis) {
    Packed const slope = (sites.domain.center(axis) - sites.coordinate(at, axis)) / radius;
    at(sites.view.places, SiteView::envelope_slope(axis)) = factor.first * slope;
    laplacian +=
        sites.conductivity(at, axis) * (factor.second * slope * slope - factor.first / radius);
  }
  at(sites.view.places, SiteView::envelope) = factor.value;
  at(sites.view.places, SiteView::envelope_laplacian) = laplacian;
}

inline ProductProfile envelope_factors(shapes::Ball /*shape*/,
                                       std::vector<double> const& /*face_widths*/, int /*cells*/) {
  return {};
}

}  // namespace ekeland::majorant
