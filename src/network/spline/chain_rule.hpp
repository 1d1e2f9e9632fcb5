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

// The derivative along an axis of its coordinate, or of the square of a radial one.
template <class Point>
KOKKOS_FUNCTION double slope_along(ChartView const& chart, Point const& x, int axis) {
  return chart.coordinate_of[axis] == chart.radial ? 2 * (x[axis] - chart.origin[axis]) : 1.0;
}

// Links `factor` times a field, and its gradient, to an output.
#ifdef __NVCC__
#pragma nv_exec_check_disable  // host code passes lambdas that exist on the host only
#endif
template <class Point, class Link>
KOKKOS_FUNCTION void link_with_gradient(ChartView const& chart, Channels channels, int output,
                                        double factor, Point const& x, Link const& link) {
  link(output, 0, +SplineDerivatives::value, factor);
  for (int axis = 0; axis < channels.axes; ++axis) {
    int const c = chart.coordinate_of[axis];
    if (c == ChartView::none) continue;
    link(output, Channels::slope(axis), SplineDerivatives::first(c),
         factor * slope_along(chart, x, axis));
  }
}

// How one field of splines enters the outputs of a network at x: the scalar is output 0, and the
// flux along an axis is output 1 + axis. A radial flux is its field times the vector from the
// centre. Calls link(output, channel, derivative, factor) for each term. `weight(axis)` is as in
// InputRows.
#ifdef __NVCC__
#pragma nv_exec_check_disable
#endif
template <class Point, class Weight, class Link>
KOKKOS_FUNCTION void for_each_link(ChartView const& chart, Channels channels, int field,
                                   Point const& x, Weight const& weight, Link const& link) {
  using Derivatives = SplineDerivatives;
  if (field == 0) link_with_gradient(chart, channels, 0, 1.0, x, link);
  for (int axis = 0; axis < chart.dimension; ++axis) {
    int const c = chart.coordinate_of[axis];
    if (c == ChartView::none) continue;
    double const slope = slope_along(chart, x, axis);
    if (field == 0 && channels.has_laplacian) {
      link(0, channels.laplacian(), Derivatives::second(c), weight(axis) * slope * slope);
      if (c == chart.radial) link(0, channels.laplacian(), Derivatives::first(c), 2 * weight(axis));
    }
    if (field != 1 + c) continue;
    link_with_gradient(chart, channels, 1 + axis, slope, x, link);
    if (c == chart.radial && channels.axes > 0)
      link(1 + axis, Channels::slope(axis), +Derivatives::value, 2.0);
  }
}

}  // namespace ekeland
