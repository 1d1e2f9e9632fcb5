#pragma once

#include <vector>

#include "method/majorant/training/spline/term_rows.hpp"

namespace ekeland::majorant {

// Where the loss of a slab lies.
struct MeshErrors {
  Defects loss;
  // For each leaf: what finer cells could remove, and the square of its largest mismatch, if that
  // is what the bound takes.
  std::vector<double> of_cells;
  std::vector<double> mismatches;
  // What is left for a higher degree in time.
  double of_time = 0;

  double of_space() const;
  double largest_mismatch() const;
  double total() const { return of_space() + of_time + largest_mismatch(); }
};

MeshErrors errors_on(MeshTerms& terms, Slab const& slab, CellTree const& tree, int order,
                     TermContext const& context);

}  // namespace ekeland::majorant
