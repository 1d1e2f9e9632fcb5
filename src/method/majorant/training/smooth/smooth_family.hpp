#pragma once

// MLPs and Separable networks, trained by Levenberg-Marquardt.

#include "method/majorant/training/family.hpp"

namespace ekeland::majorant {

void check_smooth_family(Problem const& problem, MajorantOptions const& options);
std::unique_ptr<NetworkFamily> make_smooth_family(ProblemAnalysis& analysis,
                                                  MajorantOptions const& options);

}  // namespace ekeland::majorant
