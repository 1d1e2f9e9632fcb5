#pragma once

#include "ekeland/network/smooth_network.hpp"
#include "geometry/mesh/chart.hpp"

namespace ekeland {

// The derivatives of a field of splines: along each coordinate, or along its square if it is
// radial.
struct SplineDerivatives {
  static constexpr int value = 0;
  static constexpr int count = 1 + 2 * ChartView::most_coordinates;

  KOKKOS_FUNCTION static int first(int coordinate) { return 1 + coordinate; }
  KOKKOS_FUNCTION static int second(int coordinate) {
    return 1 + ChartView::most_coordinates + coordinate;
  }
};

// How one field of splines enters the outputs of a network at x: the scalar is output 0, and the
// flux along an axis is output 1 + axis. A radial flux is its field times the vector from the
// centre. Calls link(output, channel, derivative, factor) for each term. `weight(axis)` is as in
// InputRows.
template <class Point, class Weight, class Link>
KOKKOS_FUNCTION void for_each_link(ChartView const& chart, Channels channels, int field,
                                   Point const& x, Weight const& weight, Link const& link) {
  using Derivatives = SplineDerivatives;
  auto const slope_along = [&](int axis) {
    return chart.coordinate_of[axis] == chart.radial ? 2 * (x[axis] - chart.origin[axis]) : 1.0;
  };
  auto const link_with_gradient = [&](int output, double factor) {
    link(output, 0, +Derivatives::value, factor);
    for (int axis = 0; axis < channels.axes; ++axis) {
      int const c = chart.coordinate_of[axis];
      if (c != ChartView::none)
        link(output, Channels::slope(axis), Derivatives::first(c), factor * slope_along(axis));
    }
  };
  if (field == 0) link_with_gradient(0, 1.0);
  for (int axis = 0; axis < chart.dimension; ++axis) {
    int const c = chart.coordinate_of[axis];
    if (c == ChartView::none) continue;
    if (field == 0 && channels.has_laplacian) {
      link(0, channels.laplacian(), Derivatives::second(c),
           weight(axis) * slope_along(axis) * slope_along(axis));
      if (c == chart.radial) link(0, channels.laplacian(), Derivatives::first(c), 2 * weight(axis));
    }
    if (field != 1 + c) continue;
    link_with_gradient(1 + axis, slope_along(axis));
    if (c == chart.radial && channels.axes > 0)
      link(1 + axis, Channels::slope(axis), +Derivatives::value, 2.0);
  }
}

}  // namespace ekeland
