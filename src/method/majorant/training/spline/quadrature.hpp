#pragma once

#include <vector>

#include "geometry/mesh/cell_tree.hpp"

namespace ekeland::majorant {

// Points of one leaf, one after another, as the chart lifts them. Their weights are those of a
// Sample. They follow Gauss' rule of some order along lines, and so are only roughly right where
// the boundary cuts the leaf. Least squares need no more.
struct LeafPoints {
  std::vector<double> points;
  std::vector<double> weights;
  std::vector<int> faces;
};

LeafPoints points_inside(CellTree const& tree, int cell, int order);
// The faces are sorted.
LeafPoints points_on_faces(CellTree const& tree, int cell, std::vector<int> const& faces,
                           int order);

}  // namespace ekeland::majorant
