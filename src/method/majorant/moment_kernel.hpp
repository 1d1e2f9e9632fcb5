#pragma once

// What the sites hold of each time of a point: its weight, the lift and the Legendre modes.

#include <cmath>

#include "core/point_pack.hpp"
#include "method/majorant/sites.hpp"

namespace ekeland::majorant {

struct MomentKernel {
  DeviceProblem problem;
  SiteView view;
  Matrix<double> points;
  TimeRule rule;
  double start;
  double length;
  double offset;
  int lift_face;
  int opposite_face;

  // A built-in Dirichlet value depends on no axis but that of its face.
  struct OnFace {
    double coordinate;
    KOKKOS_FUNCTION double operator[](int /*axis*/) const { return coordinate; }
  };

  struct Course {
    Packed value;
    Packed rate;
  };

  KOKKOS_FUNCTION void operator()(PointPack at) const {
    for (int q = 0; q < view.times; ++q) {
      int const row = view.moment(q);
      Packed share = packed((rule.time - start) / length);
      Packed weight = packed(1);
      if (rule.kind == TimeRule::Kind::stratified) {
        share = (1.0 * q + at.read(rule.phases.data())) / (1.0 * rule.count);
        weight = packed(1.0 / rule.count);
        for (int crowding = 0; crowding < rule.crowdings; ++crowding) {
          Packed sine;
          Packed cosine;
          sine_and_cosine(M_PI * share, sine, cosine);
          share = 0.5 - 0.5 * cosine;
          weight *= M_PI_2 * sine;
        }
        // Rounding must not carry a time out of the slab, where the data may be undefined, nor
        // onto its ends, where they may jump.
        double const margin = 1e-15 * (1 + start / length);
        share = share < margin ? packed(margin) : share > 1 - margin ? packed(1 - margin) : share;
        weight = weight < 0 ? packed(0) : weight;
      } else if (rule.kind == TimeRule::Kind::grid) {
        // Just inside the slab, because the data may jump at its ends.
        int const nodes = rule.count - TimeRule::probes;
        share = q < nodes
                    ? packed(0.5 - (0.5 - 1e-9) * cos(M_PI * q / (nodes - 1)))
                    : (1.0 * (q - nodes) + at.read(rule.phases.data())) / (1.0 * TimeRule::probes);
      }
      Packed const time = start + share * length;
      at(view.moments, row + SiteView::time) = time;
      at(view.moments, row + SiteView::weight) = weight;
      set_lift(at, row, time);
      set_modes(at, row + SiteView::moment_rows, 2 * share - 1);
    }
  }

  KOKKOS_FUNCTION Course face_value(int face, Packed time) const {
    auto const& bounds = face % 2 == 0 ? problem.domain.lower : problem.domain.upper;
    bool const varies = problem.faces(face).depends_on_time && rule.kind != TimeRule::Kind::instant;
    Course course{packed(0), packed(0)};
    for (int lane = 0; lane < PointPack::size; ++lane) {
      Jet const jet = problem.boundary_values.jet(
          face, Variable::time(), PointPack::lane_of(time, lane), OnFace{bounds(face / 2)});
      if (!varies) return {packed(jet.value), packed(jet.first)};
      PointPack::lane_of(course.value, lane) = jet.value;
      PointPack::lane_of(course.rate, lane) = jet.first;
    }
    return course;
  }

  KOKKOS_FUNCTION void set_lift(PointPack at, int row, Packed time) const {
    Course lift = lift_face == Ansatz::no_face ? Course{packed(offset), packed(0)}
                                               : face_value(lift_face, time);
    Packed slope = packed(0);
    if (opposite_face != Ansatz::no_face) {
      int const axis = view.lift_axis;
      double const extent = 2 * problem.domain.half_width(axis);
      Packed const way = (at.read(&points(axis, 0)) - problem.domain.lower(axis)) / extent;
      Course const opposite = face_value(opposite_face, time);
      Course const rise{opposite.value - lift.value, opposite.rate - lift.rate};
      // On the first face the rate is its own, even if that of the other is infinite.
      lift = {lift.value + rise.value * way, way == 0 ? lift.rate : lift.rate + rise.rate * way};
      slope = rise.value / extent;
    }
    at(view.moments, row + SiteView::lift) = lift.value;
    at(view.moments, row + SiteView::lift_rate) = lift.rate;
    at(view.moments, row + SiteView::lift_slope) = slope;
  }

  KOKKOS_FUNCTION void set_modes(PointPack at, int row, Packed s) const {
    Packed before = packed(0);
    Packed value = packed(1);
    Packed slope = packed(0);
    for (int k = 0; k < view.modes; ++k) {
      at(view.moments, row + k) = value;
      at(view.moments, row + view.modes + k) = 2 / length * slope;
      Packed const next = ((2.0 * k + 1) * s * value - 1.0 * k * before) / (k + 1.0);
      slope = (k + 1.0) * value + s * slope;
      before = value;
      value = next;
    }
  }
};

}  // namespace ekeland::majorant
