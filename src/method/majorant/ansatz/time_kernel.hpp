#pragma once

// What the sites hold of each time of a point: its weight, the lift and the Legendre modes.

#include <cmath>

#include "core/point_pack.hpp"
#include "method/majorant/ansatz/sites.hpp"

namespace ekeland::majorant {

// Relative to the times of the slab.
constexpr double time_rounding = 1e-15;
// Of the slab: how far the first and the last node keep from its ends.
constexpr double node_clearance = 1e-9;

struct TimeKernel {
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
      int const row = view.time_row(q);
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
        double const margin = time_rounding * (1 + start / length);
        share = share < margin ? packed(margin) : share > 1 - margin ? packed(1 - margin) : share;
        weight = weight < 0 ? packed(0) : weight;
      } else if (rule.kind == TimeRule::Kind::grid) {
        // Just inside the slab, because the data may jump at its ends.
        int const nodes = rule.count - TimeRule::probes;
        share = q < nodes
                    ? packed(0.5 - (0.5 - node_clearance) * cos(M_PI * q / (nodes - 1)))
                    : (1.0 * (q - nodes) + at.read(rule.phases.data())) / (1.0 * TimeRule::probes);
      }
      Packed const time = start + share * length;
      at(view.time_rows, row + SiteView::time) = time;
      at(view.time_rows, row + SiteView::weight) = weight;
      set_lift(at, row, time);
      set_modes(at, row + SiteView::fixed_time_rows, 2 * share - 1);
    }
  }

  KOKKOS_FUNCTION Course face_value(int face, Packed time) const {
    bool const varies = problem.faces(face).depends_on_time && rule.kind != TimeRule::Kind::instant;
    Course course{packed(0), packed(0)};
    for (int lane = 0; lane < PointPack::size; ++lane) {
      Jet const jet =
          problem.boundary_values.jet(face, Variable::time(), PointPack::lane_of(time, lane),
                                      OnFace{problem.faces(face).position});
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
    at(view.time_rows, row + SiteView::lift) = lift.value;
    at(view.time_rows, row + SiteView::lift_rate) = lift.rate;
    at(view.time_rows, row + SiteView::lift_slope) = slope;
  }

  KOKKOS_FUNCTION void set_modes(PointPack at, int row, Packed s) const {
    Packed before = packed(0);
    Packed value = packed(1);
    Packed slope = packed(0);
    for (int k = 0; k < view.modes; ++k) {
      at(view.time_rows, row + k) = value;
      at(view.time_rows, row + view.modes + k) = 2 / length * slope;
      Packed const next = ((2.0 * k + 1) * s * value - 1.0 * k * before) / (k + 1.0);
      slope = (k + 1.0) * value + s * slope;
      before = value;
      value = next;
    }
  }
};

}  // namespace ekeland::majorant
