#pragma once

// The terms that the operator holds only in part. Their rest is taken at the last iterate.

#include "method/majorant/training/tensor/slab_data.hpp"

namespace ekeland::majorant {

// Whether those terms need more than one step, apart from the reaction.
bool has_lagged_terms(SlabGrid const& grid);

// Sets the lagged inflows and fluxes of the data for a solution, and the transfers of the faces
// that are not linear. The coefficients may be empty, for w = offset. The accuracy is loosened by a
// factor.
void lag_at(SlabGrid const& grid, tensor::Train const& coefficients, double looseness,
            SlabData& data);

}  // namespace ekeland::majorant
