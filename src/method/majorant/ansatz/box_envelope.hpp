#pragma once

#include "method/majorant/ansatz/envelope_sites.hpp"

namespace ekeland::majorant {

// Sine waves have a root mean square of 1, so that their product has too in any dimension. A wave
// is measured from the nearer face on which it vanishes, and so is exactly 0 there.
KOKKOS_INLINE_FUNCTION PackedJet box_wave(EnvelopeSites const& sites, int axis, Packed x,
                                          double below, double above) {
  double const lower = sites.domain.lower(axis);
  double const upper = sites.domain.upper(axis);
  Packed const rising = packed((below == above ? M_PI : M_PI_2) / (upper - lower));
  Packed const from_lower = below == whole_domain ? x - lower : packed(whole_domain);
  Packed const from_upper = above == whole_domain ? upper - x : packed(whole_domain);
  Packed const slope = from_lower < from_upper ? rising : -rising;
  Packed sine;
  Packed cosine;
  sine_and_cosine(rising * (from_lower < from_upper ? from_lower : from_upper), sine, cosine);
  return {M_SQRT2 * sine, M_SQRT2 * slope * cosine, -M_SQRT2 * slope * slope * sine};
}

KOKKOS_INLINE_FUNCTION PackedJet box_factor(EnvelopeSites const& sites, PointPack at, int axis) {
  double const below = sites.face_widths(2 * axis);
  double const above = sites.face_widths(2 * axis + 1);
  PackedJet factor;
  if (below == 0 && above == 0) return factor;
  Packed const x = sites.coordinate(at, axis);
  if (below == whole_domain || above == whole_domain)
    factor = box_wave(sites, axis, x, below, above);
  if (below > 0 && below < whole_domain) {
    factor = factor * packed_jet({Input::Kind::front, axis, sites.domain.lower(axis), below}, x);
  }
  if (above > 0 && above < whole_domain) {
    factor = factor * packed_jet({Input::Kind::front, axis, sites.domain.upper(axis), -above}, x);
  }
  return factor;
}

// Running products from both ends, because a factor is 0 on its face.
KOKKOS_INLINE_FUNCTION void set_envelope(shapes::Box /*shape*/, EnvelopeSites const& sites,
                                         PointPack at) {
  Packed product = packed(1);
  Packed laplacian = packed(0);
  for (int axis = 0; axis < sites.view.dimension(); ++axis) {
    PackedJet const factor = box_factor(sites, at, axis);
    if (sites.view.channels.axes > 0) {
      at(sites.view.places, SiteView::envelope_slope(axis)) = product * factor.first;
      // The flux factor is set later, so its row is free.
      at(sites.view.places, SiteView::flux_factor(axis)) = factor.value;
      laplacian = laplacian * factor.value + product * sites.conductivity(at, axis) * factor.second;
    }
    product *= factor.value;
  }
  at(sites.view.places, SiteView::envelope) = product;
  at(sites.view.places, SiteView::envelope_laplacian) = laplacian;
  Packed after = packed(1);
  for (int axis = sites.view.channels.axes - 1; axis >= 0; --axis) {
    at(sites.view.places, SiteView::envelope_slope(axis)) *= after;
    after *= at(sites.view.places, SiteView::flux_factor(axis));
  }
}

// The waves, up to a constant. The fronts at thin layers are 1 on all but a sliver.
inline ProductProfile envelope_factors(shapes::Box /*shape*/,
                                       std::vector<double> const& face_widths, int cells) {
  ProductProfile factors(face_widths.size() / 2, std::vector<double>(cells, 1.0));
  for (std::size_t axis = 0; axis < factors.size(); ++axis) {
    bool const below = face_widths[2 * axis] == whole_domain;
    bool const above = face_widths[2 * axis + 1] == whole_domain;
    for (int cell = 0; (below || above) && cell < cells; ++cell) {
      double const way = ((below ? cell : cells - 1 - cell) + 0.5) / cells;
      factors[axis][cell] = std::sin(way * (below && above ? M_PI : M_PI_2));
    }
  }
  return factors;
}

}  // namespace ekeland::majorant
