#pragma once

// What the sites hold of each point: the capacity, the conductivity, the envelope and the factor of
// the flux.

#include <cmath>

#include "geometry/shapes/geometry.hpp"
#include "method/majorant/ansatz/envelope.hpp"
#include "method/majorant/ansatz/sites.hpp"
#include "network/smooth/packed_jet.hpp"

namespace ekeland::majorant {

struct PlaceKernel {
  DeviceProblem problem;
  SiteView view;
  Matrix<double> points;
  Vector<double> face_widths;

  bool insulated;

  KOKKOS_FUNCTION void operator()(PointPack at) const {
    set_capacity(at);
    if (view.channels.axes > 0) set_conductivity(at);
    shapes::visit(problem.domain.shape, [&](auto shape) {
      set_envelope(shape, EnvelopeSites{problem.domain, view, points, face_widths}, at);
    });
    for (int face = problem.domain.outer.face_count();
         problem.domain.depth_count > 1 && face < face_widths.extent_int(0); ++face) {
      if (face_widths(face) > 0)
        multiply_by_hole({problem.domain, view, points, face_widths}, at,
                         problem.faces(face).record.solid, face_widths(face));
    }
    for (int axis = 0; view.network_flux && axis < view.channels.axes; ++axis) {
      PackedJet factor = flux_factor(axis, coordinate(at, axis));
      if (problem.has_steep_capacity) factor = factor * capacity_along(at, axis);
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

  KOKKOS_FUNCTION void set_capacity(PointPack at) const {
    Packed factors = packed(1);
    for (int lane = 0; problem.capacity_varies && lane < PointPack::size; ++lane) {
      double const factor = problem.capacity_factor(0, Column<double>(points, at.point(lane)));
      PointPack::lane_of(factors, lane) =
          factor < least_capacity_factor ? least_capacity_factor : factor;
    }
    at(view.places, SiteView::capacity_factor) = factors;
  }

  KOKKOS_FUNCTION PackedJet capacity_along(PointPack at, int axis) const {
    Packed slopes = packed(0);
    for (int lane = 0; lane < PointPack::size; ++lane) {
      PointPack::lane_of(slopes, lane) =
          problem.capacity_factor
              .jet(Variable::axis(axis), 0, Column<double>(points, at.point(lane)))
              .first;
    }
    return {at(view.places, SiteView::capacity_factor), slopes};
  }

  KOKKOS_FUNCTION void set_conductivity(PointPack at) const {
    bool const is_tensor = problem.conductivity.size() > 1;
    bool const needs_slopes = view.channels.has_laplacian && problem.conductivity_varies;
    for (int axis = 0; axis < view.dimension(); ++axis) {
      int const entry = is_tensor ? axis : 0;
      Packed values = packed(0);
      Packed slopes = packed(0);
      if (!problem.conductivity_varies && entry == axis) {
        values = packed(
            problem.conductivity(entry, 0, Column<double>(points, 0), problem.typical_value));
      } else if (needs_slopes || entry == axis) {
        for (int lane = 0; lane < PointPack::size; ++lane) {
          Column<double> const x(points, at.point(lane));
          Jet const jet = needs_slopes
                              ? problem.conductivity.jet(entry, Variable::axis(axis), 0, x)
                              : Jet{problem.conductivity(entry, 0, x, problem.typical_value), 0, 0};
          PointPack::lane_of(values, lane) = jet.value;
          PointPack::lane_of(slopes, lane) = jet.first;
        }
      }
      conductivity(at, axis) =
          needs_slopes || entry == axis ? problem.inverse_capacity * values : conductivity(at, 0);
      at(view.places, SiteView::conductivity_slope(axis)) = problem.inverse_capacity * slopes;
    }
  }

  // Only a product of intervals has its insulation built in.
  KOKKOS_FUNCTION PackedJet flux_factor(int axis, Packed x) const {
    PackedJet factor;
    if (!insulated) return factor;
    double const half = problem.domain.half_width(axis);
    if (problem.faces(Geometry::lower_face(axis)).is_insulated) {
      factor = factor * PackedJet{(x - problem.domain.lower(axis)) / half, packed(1 / half)};
    }
    if (problem.faces(Geometry::upper_face(axis)).is_insulated) {
      factor = factor * PackedJet{(problem.domain.upper(axis) - x) / half, packed(-1 / half)};
    }
    return factor;
  }
};

}  // namespace ekeland::majorant
