#pragma once

#include <cmath>
#include <vector>

#include "ekeland/expression/code.hpp"

namespace ekeland {

// Up to three coordinates for a domain of any dimension. Each is an axis, or the distance from a
// centre along several axes. The axes that belong to none are ignored.
struct ChartView {
  static constexpr int most_coordinates = 3;
  static constexpr int none = -1;

  int dimension;
  int count;
  // The coordinate that is a distance, or none, and the number of its axes.
  int radial;
  int radial_axes;
  // For each coordinate, its first axis.
  int axes[most_coordinates];
  // For each axis: its coordinate or none, and its value where that coordinate is 0.
  int const* coordinate_of;
  double const* origin;

  template <class Point>
  EKELAND_FORMULA_FUNCTION void coordinates(Point const& x, double* to) const {
    double square = 0;
    for (int axis = 0; radial != none && axis < dimension; ++axis) {
      if (coordinate_of[axis] == radial)
        square += (x[axis] - origin[axis]) * (x[axis] - origin[axis]);
    }
    for (int c = 0; c < count; ++c) to[c] = c == radial ? sqrt(square) : x[axes[c]];
  }

  // One point that has these coordinates. It leaves the centre along the first radial axis.
  template <class Point>
  EKELAND_FORMULA_FUNCTION void lift(double const* from, Point const& x) const {
    for (int axis = 0; axis < dimension; ++axis) x[axis] = origin[axis];
    for (int c = 0; c < count; ++c) x[axes[c]] += from[c];
  }
};

struct Chart {
  std::vector<int> coordinate_of;
  std::vector<double> origin;
  int radial = ChartView::none;

  // It points into this object.
  ChartView view() const {
    int const dimension = static_cast<int>(origin.size());
    ChartView view{dimension, 0, radial, 0, {}, coordinate_of.data(), origin.data()};
    for (int axis = dimension - 1; axis >= 0; --axis) {
      int const c = coordinate_of[axis];
      if (c == ChartView::none) continue;
      view.axes[c] = axis;
      view.count = c < view.count ? view.count : c + 1;
      view.radial_axes += c == radial ? 1 : 0;
    }
    return view;
  }
};

}  // namespace ekeland
