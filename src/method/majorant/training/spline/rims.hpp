#pragma once

#include <vector>

#include "geometry/mesh/cell_tree.hpp"
#include "method/majorant/bound/problem_analysis.hpp"

namespace ekeland::majorant {

// In a chart of two coordinates: the points at which a curved face changes its condition, or at
// which its datum jumps. A flux can only jump at the edges of cells, so those must pass through
// them.
std::vector<CellTree::Coordinates> rims_of(ProblemAnalysis const& analysis, Chart const& chart);

}  // namespace ekeland::majorant
