#pragma once

#include <functional>
#include <vector>
#include "method/majorant/training/tensor/slab_data.hpp"
#include "network/tensor/spline_train.hpp"

namespace ekeland::majorant {

// A flux for the bound, where the gradient of the solution will not do: one field for each axis, in
// Legendre polynomials and B-splines. It starts as the best fit of the conductivity times the
// gradient that meets the Flux and Robin data. A correction then trades the residual for a gap,
// which costs far less where the residual oscillates or is singular.
std::vector<tensor::SplineTrain> equilibrated_flux(SlabGrid const& grid, SlabData const& data,
                                                   tensor::Train const& coefficients,
                                                   std::function<bool()> const& may_go_on);

}  // namespace ekeland::majorant
