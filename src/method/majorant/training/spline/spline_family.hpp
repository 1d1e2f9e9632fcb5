#pragma once

#include "method/majorant/training/family.hpp"

namespace ekeland::majorant {

// Hierarchical splines on a mesh that ignores the boundary, fitted by sparse least squares.

// Throws InputError for a problem that it cannot solve.
void check_spline_family(Problem const& problem);
bool has_spline_family(Archive const& checkpoint);
// Null for such a problem.
std::unique_ptr<NetworkFamily> make_spline_family(ProblemAnalysis& analysis,
                                                  MajorantOptions const& options);

}  // namespace ekeland::majorant
