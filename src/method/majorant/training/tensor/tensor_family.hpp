#pragma once

#include "method/majorant/training/family.hpp"

namespace ekeland::majorant {

// Tensor trains of adaptive splines, solved by sweeps.

// Throws InputError for a problem that it cannot solve.
void check_tensor_family(Problem const& problem);
// Whether it is likely to do better than the smooth networks.
bool tensor_family_suits(ProblemAnalysis const& analysis);
bool has_tensor_family(Archive const& checkpoint);
std::unique_ptr<NetworkFamily> make_tensor_family(ProblemAnalysis& analysis,
                                                  MajorantOptions const& options);

}  // namespace ekeland::majorant
