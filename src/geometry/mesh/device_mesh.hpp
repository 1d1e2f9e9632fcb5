#pragma once

#include "ekeland/core/views.hpp"
#include "geometry/mesh/chart.hpp"

namespace ekeland {

class CellTree;

// Finds the leaf of a point in a kernel. Leaves are numbered as CellTree::leaves lists them.
class DeviceMesh {
 public:
  static constexpr int outside = -1;

  explicit DeviceMesh(CellTree const& tree);

  KOKKOS_FUNCTION ChartView const& chart() const { return chart_; }
  KOKKOS_FUNCTION int leaf_count() const { return sides_.extent_int(0); }
  KOKKOS_FUNCTION double lower(int leaf, int coordinate) const {
    return sides_(leaf, 2 * coordinate);
  }
  KOKKOS_FUNCTION double upper(int leaf, int coordinate) const {
    return sides_(leaf, 2 * coordinate + 1);
  }
  KOKKOS_FUNCTION double width(int leaf, int coordinate) const {
    return upper(leaf, coordinate) - lower(leaf, coordinate);
  }

  // A point on the boundary may be in a cell that was left out, and then belongs to its neighbour.
  KOKKOS_FUNCTION int leaf_at(double const* point) const {
    int leaf = locate(point);
    for (int corner = 0; leaf == outside && corner < 1 << chart_.count; ++corner) {
      double moved[ChartView::most_coordinates];
      for (int c = 0; c < ChartView::most_coordinates; ++c)
        moved[c] = c < chart_.count ? point[c] + ((corner >> c & 1) != 0 ? slack_ : -slack_) : 0;
      leaf = locate(moved);
    }
    return leaf;
  }

 private:
  KOKKOS_FUNCTION int locate(double const* point) const {
    int cell = 0;
    double within[ChartView::most_coordinates]{};
    for (int c = 0; c < chart_.count; ++c) {
      int const cells = first_edges_[c + 1] - first_edges_[c] - 1;
      double const* const edges = &numbers_(first_edges_[c]);
      int index = 0;
      for (int count = cells; count > 1; count -= count / 2)
        index += edges[index + count / 2] <= point[c] ? count / 2 : 0;
      within[c] = (point[c] - edges[index]) / (edges[index + 1] - edges[index]);
      cell = cell * cells + index;
    }
    while (links_(cell) >= 0) {
      int child = 0;
      for (int c = 0; c < chart_.count; ++c) {
        if (is_fixed_[c]) continue;
        int const half = within[c] >= 0.5 ? 1 : 0;
        within[c] = 2 * within[c] - half;
        child = 2 * child + half;
      }
      cell = links_(cell) + child;
    }
    return -2 - links_(cell);
  }

  ChartView chart_;
  Vector<int> coordinate_of_;
  // The origin of the chart, and then the coarsest edges along each coordinate.
  Vector<double> numbers_;
  int first_edges_[ChartView::most_coordinates + 1]{};
  bool is_fixed_[ChartView::most_coordinates]{};
  // For each cell its first child, or else -2 less its leaf.
  Vector<int> links_;
  Matrix<double> sides_;
  double slack_;
};

}  // namespace ekeland
