#pragma once

#include "method/majorant/training/family.hpp"

namespace ekeland::majorant {

// Tensor trains of adaptive splines, solved by sweeps.

// Throws InputError for a problem that it cannot solve.
void check_tensor_family(Problem const& problem);
bool has_tensor_family(Archive const& checkpoint);
// Null if the choice is automatic, there is no checkpoint, and the smooth networks are likely to do
// better. The checkpoint is empty, or has this family.
std::unique_ptr<NetworkFamily> make_tensor_family(ProblemAnalysis& analysis,
                                                  MajorantOptions const& options,
                                                  Archive const& checkpoint);

}  // namespace ekeland::majorant
