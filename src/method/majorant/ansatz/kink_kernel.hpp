#pragma once

// What the sites hold of curved interfaces: the kink function, and on a box also an input.

#include "method/majorant/ansatz/sites.hpp"
#include "problem/interfaces.hpp"

namespace ekeland::majorant {

// A box has no depth, so the sum of the saturated levels takes the place of that coordinate.
struct KinkKernel {
  DeviceExpressionList levels;
  Vector<double> heights;
  Vector<Input> inputs;
  SiteView view;
  Matrix<double> points;
  bool replaces_depth;

  // It runs over whole tiles, and repeats the last point.
  KOKKOS_FUNCTION void operator()(int p) const {
    Column<double> const x(points, p < points.extent_int(1) ? p : points.extent_int(1) - 1);
    double depth = 0;
    view.places(SiteView::kink, p) = 0;
    for (int axis = 0; axis < view.channels.axes; ++axis)
      view.places(SiteView::kink_slope(axis), p) = 0;
    for (int level = 0; level < heights.extent_int(0); ++level) {
      if (heights(level) == 0) continue;
      double const s = levels(level, 0, x) / heights(level);
      depth += saturated(s);
      if (s > 0) view.places(SiteView::kink, p) += saturated(s);
      for (int axis = 0; axis < view.channels.axes; ++axis) {
        double const slope = saturated_slope(s) *
                             levels.jet(level, Variable::axis(axis), 0, x).first / heights(level);
        if (s > 0) view.places(SiteView::kink_slope(axis), p) += slope;
        if (replaces_depth) view.inputs(view.input_rows.depth_slope(axis), p) += slope;
      }
    }
    for (int k = 0; replaces_depth && k < inputs.extent_int(0); ++k) {
      if (inputs(k).axis < view.dimension()) continue;
      Jet const jet = inputs(k)(depth);
      view.inputs(InputRows::value(k), p) = jet.value;
      view.inputs(InputRows::slope(k), p) = jet.first;
    }
  }
};

}  // namespace ekeland::majorant
