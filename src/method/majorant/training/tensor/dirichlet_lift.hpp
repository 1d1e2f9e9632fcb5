#pragma once

#include "method/majorant/training/tensor/slab_data.hpp"

namespace ekeland::majorant {

// A function with the Dirichlet data as its boundary values, in Legendre polynomials and B-splines.
// Where they jump, along a face or at an edge, it has a smooth ramp.
tensor::Train dirichlet_lift(SlabGrid const& grid, SlabData const& data);

}  // namespace ekeland::majorant
