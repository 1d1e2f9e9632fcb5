#pragma once

// A judge of the solutions of rough problems that shares no code with the solver's sampling.

#include "ekeland/method/solution.hpp"
#include "method/rough_problems.hpp"

namespace ekeland::testing {

// The root mean square error, or its part along the modes, less four standard errors.
double least_error(RoughProblem const& rough, Solution const& solution, double time);

}  // namespace ekeland::testing
