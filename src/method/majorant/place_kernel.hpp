#pragma once

// What the sites hold of each point: the conductivity, the envelope and the factor of the flux.

#include <cmath>

#include "method/majorant/sites.hpp"
#include "network/smooth/packed_jet.hpp"

namespace ekeland::majorant {

struct PlaceKernel {
  static constexpr double unbounded = HUGE_VAL;

  DeviceProblem problem;
  SiteView view;
  Matrix<double> points;
  Vector<double> face_widths;
  bool insulated;

  KOKKOS_FUNCTION void operator()(PointPack at) const {
    if (view.channels.axes > 0) set_conductivity(at);
    problem.domain.shape == Shape::ball ? set_ball_envelope(at) : set_box_envelope(at);
    for (int axis = 0; view.network_flux && axis < view.channels.axes; ++axis) {
      PackedJet const factor = flux_factor(axis, coordinate(at, axis));
      at(view.places, SiteView::flux_factor(axis)) = factor.value;
      at(view.places, SiteView::flux_factor_slope(axis)) = factor.first;
    }
  }

  KOKKOS_FUNCTION Packed coordinate(PointPack at, int axis) const {
    return at.read(&points(axis, 0));
  }

  KOKKOS_FUNCTION Packed& conductivity(PointPack at, int axis) const {
    return at(view.inputs, view.input_rows.weight(axis));
  }

  KOKKOS_FUNCTION void set_conductivity(PointPack at) const {
    bool const is_tensor = problem.conductivity.size() > 1;
    bool const needs_slopes = view.channels.has_laplacian && problem.conductivity_varies;
    for (int axis = 0; axis < view.dimension(); ++axis) {
      int const entry = is_tensor ? axis : 0;
      Packed values = packed(0);
      Packed slopes = packed(0);
      if (!problem.conductivity_varies && entry == axis) {
        values = packed(problem.conductivity(entry, 0, Column<double>(points, 0)));
      } else if (needs_slopes || entry == axis) {
        for (int lane = 0; lane < PointPack::size; ++lane) {
          Column<double> const x(points, at.point(lane));
          Jet const jet = needs_slopes ? problem.conductivity.jet(entry, Variable::axis(axis), 0, x)
                                       : Jet{problem.conductivity(entry, 0, x), 0, 0};
          PointPack::lane_of(values, lane) = jet.value;
          PointPack::lane_of(slopes, lane) = jet.first;
        }
      }
      conductivity(at, axis) =
          needs_slopes || entry == axis ? problem.inverse_capacity * values : conductivity(at, 0);
      at(view.places, SiteView::conductivity_slope(axis)) = problem.inverse_capacity * slopes;
    }
  }

  // Sine waves have a root mean square of 1, so that their product has too in any dimension. A wave
  // is measured from the nearer face on which it vanishes, and so is exactly 0 there.
  KOKKOS_FUNCTION PackedJet wave(int axis, Packed x, double below, double above) const {
    double const lower = problem.domain.lower(axis);
    double const upper = problem.domain.upper(axis);
    Packed const rising = packed((below == above ? M_PI : M_PI_2) / (upper - lower));
    Packed const from_lower = below == unbounded ? x - lower : packed(unbounded);
    Packed const from_upper = above == unbounded ? upper - x : packed(unbounded);
    Packed const slope = from_lower < from_upper ? rising : -rising;
    Packed sine;
    Packed cosine;
    sine_and_cosine(rising * (from_lower < from_upper ? from_lower : from_upper), sine, cosine);
    return {M_SQRT2 * sine, M_SQRT2 * slope * cosine, -M_SQRT2 * slope * slope * sine};
  }

  KOKKOS_FUNCTION PackedJet box_factor(PointPack at, int axis) const {
    double const below = face_widths(2 * axis);
    double const above = face_widths(2 * axis + 1);
    PackedJet factor;
    if (below == 0 && above == 0) return factor;
    Packed const x = coordinate(at, axis);
    if (below == unbounded || above == unbounded) factor = wave(axis, x, below, above);
    if (below > 0 && below < unbounded) {
      factor =
          factor * packed_jet({Input::Kind::front, axis, problem.domain.lower(axis), below}, x);
    }
    if (above > 0 && above < unbounded) {
      factor =
          factor * packed_jet({Input::Kind::front, axis, problem.domain.upper(axis), -above}, x);
    }
    return factor;
  }

  // Running products from both ends, because a factor is 0 on its face.
  KOKKOS_FUNCTION void set_box_envelope(PointPack at) const {
    Packed product = packed(1);
    Packed laplacian = packed(0);
    for (int axis = 0; axis < view.dimension(); ++axis) {
      PackedJet const factor = box_factor(at, axis);
      if (view.channels.axes > 0) {
        at(view.places, SiteView::envelope_slope(axis)) = product * factor.first;
        // The flux factor is set later, so its row is free.
        at(view.places, SiteView::flux_factor(axis)) = factor.value;
        laplacian = laplacian * factor.value + product * conductivity(at, axis) * factor.second;
      }
      product *= factor.value;
    }
    at(view.places, SiteView::envelope) = product;
    at(view.places, SiteView::envelope_laplacian) = laplacian;
    Packed after = packed(1);
    for (int axis = view.channels.axes - 1; axis >= 0; --axis) {
      at(view.places, SiteView::envelope_slope(axis)) *= after;
      after *= at(view.places, SiteView::flux_factor(axis));
    }
  }

  KOKKOS_FUNCTION void set_ball_envelope(PointPack at) const {
    int const d = view.dimension();
    double const radius = problem.domain.half_width(0);
    double const width = face_widths(0);
    PackedJet factor;
    if (width != 0) {
      factor =
          packed_jet(width == unbounded ? Input{Input::Kind::linear, d, 0, 1.4 * radius / (d + 2)}
                                        : Input{Input::Kind::front, d, 0, width},
                     packed_depth(at, points, problem.domain));
    }
    Packed laplacian = packed(0);
    for (int axis = 0; axis < view.channels.axes; ++axis) {
      Packed const slope = (problem.domain.center(axis) - coordinate(at, axis)) / radius;
      at(view.places, SiteView::envelope_slope(axis)) = factor.first * slope;
      laplacian += conductivity(at, axis) * (factor.second * slope * slope - factor.first / radius);
    }
    at(view.places, SiteView::envelope) = factor.value;
    at(view.places, SiteView::envelope_laplacian) = laplacian;
  }

  KOKKOS_FUNCTION PackedJet flux_factor(int axis, Packed x) const {
    PackedJet factor;
    if (!insulated) return factor;
    double const half = problem.domain.half_width(axis);
    if (problem.faces(2 * axis).is_insulated) {
      factor = factor * PackedJet{(x - problem.domain.lower(axis)) / half, packed(1 / half)};
    }
    if (problem.faces(2 * axis + 1).is_insulated) {
      factor = factor * PackedJet{(problem.domain.upper(axis) - x) / half, packed(-1 / half)};
    }
    return factor;
  }
};

}  // namespace ekeland::majorant
