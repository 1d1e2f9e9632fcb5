#pragma once

#include "method/majorant/training/spline/term_rows.hpp"
#include "network/spline/hierarchical_basis.hpp"

namespace ekeland::majorant {

// The Gauss-Newton step from a slab in this basis, with the Jacobian of the middle of the slab at
// all times. For a linear equation whose coefficients do not change, it is the functional itself.
sparse::EvolutionProblem linearized(MeshTerms& terms, Slab const& slab,
                                    HierarchicalBasis const& basis, int order, bool is_steady);

}  // namespace ekeland::majorant
