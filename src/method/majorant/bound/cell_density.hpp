#pragma once

#include <vector>

#include "ekeland/core/views.hpp"

namespace ekeland::majorant {

// For each axis, a probability density that is large on the narrow cells of a grid. Any densities
// give a true bound, and these a good one for a defect that lives on such cells.
class CellDensity {
 public:
  // Cells below the given width for their axis count as if they had it.
  CellDensity(std::vector<std::vector<double>> const& edges,
              std::vector<double> const& least_widths);

  KOKKOS_FUNCTION int axis_count() const { return first_edges_.extent_int(0) - 1; }

  // A point outside belongs to the nearest cell, and one on an edge to the cell above it.
  KOKKOS_FUNCTION double at(int axis, double x) const {
    int cell = first_edges_(axis);
    for (int count = first_edges_(axis + 1) - cell - 1; count > 1; count -= count / 2)
      cell += edges_(cell + count / 2) <= x ? count / 2 : 0;
    return heights_(cell);
  }

  // Their sum over the axes along a face.
  KOKKOS_FUNCTION double along_face(int axis_across, Column<double> const& x) const {
    double sum = 0;
    for (int axis = 0; axis < axis_count(); ++axis)
      sum += axis == axis_across ? 0 : at(axis, x[axis]);
    return sum;
  }

 private:
  // Those of all axes in a row, each with the height of the cell above it.
  Vector<double> edges_;
  Vector<double> heights_;
  // For each axis, and one past the last.
  Vector<int> first_edges_;
};

}  // namespace ekeland::majorant
