#pragma once

#include "method/majorant/training/tensor/slab_grid.hpp"

namespace ekeland::majorant {

// Lowers the ranks of a train of Legendre polynomials and B-splines, until the change would add
// about this much to the bound. In low dimension that is not worth its cost, and the train stays as
// it is.
tensor::Train rounded_splines(SlabGrid const& grid, tensor::Train const& coefficients,
                              double tolerance);

}  // namespace ekeland::majorant
