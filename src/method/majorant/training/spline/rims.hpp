#pragma once

#include <vector>

#include "geometry/mesh/cell_tree.hpp"
#include "method/majorant/bound/problem_analysis.hpp"

namespace ekeland::majorant {

// A line of cell edges across a face, at one value of a coordinate.
struct Rim {
  int coordinate;
  double position;
};

// In a chart of two coordinates: where a curved face changes its condition, or its datum jumps. A
// flux can only jump at the edges of cells.
std::vector<Rim> rims_of(ProblemAnalysis const& analysis, Chart const& chart);

}  // namespace ekeland::majorant
