#pragma once

#include <vector>

#include "core/tensor/table.hpp"

namespace ekeland::tensor {

// Some rows of a matrix, and how all rows follow from them.
struct Interpolation {
  std::vector<int> rows;
  // Column j is 1 in rows[j] and 0 in the other chosen rows.
  Table cardinals;
  // Whether the limit on the rank ended the search.
  bool is_cut_short;
};

// Gaussian elimination, each time at the largest entry of the longest column, until the rest has a
// norm below the tolerance. It takes at least one row.
Interpolation interpolation_of(Table const& matrix, double tolerance, int most_rank);

}  // namespace ekeland::tensor
