#pragma once

#include <vector>

namespace ekeland::majorant {

// Cells of at most this size between two places of an axis.
struct CellDemand {
  double from;
  double to;
  double size;
};
using CellDemands = std::vector<CellDemand>;

// The edges of the cells along each axis.
using Mesh = std::vector<std::vector<double>>;

// Cells that meet the demands, and widen gradually away from them. The fixed edges, which include
// the ends, stay. If that takes too many cells, all demands are eased alike.
std::vector<double> cells_meeting(CellDemands const& demands,
                                  std::vector<double> const& fixed_edges, double finest,
                                  int most_cells);

// The sizes at which each cell would have the same share of the accuracy, if its error falls like
// its size to the given power. The cells grow by the factor `coarsening` at most.
CellDemands equidistributed(std::vector<double> const& edges, std::vector<double> const& errors,
                            std::vector<double> const& fixed_edges, double accuracy, double order,
                            double coarsening);

}  // namespace ekeland::majorant
