#pragma once

#include "ekeland/problem/problem.hpp"

namespace ekeland {

// A constant from which to seek a steady solution: the mean of the Dirichlet values or, without
// any, a value at which about as much leaves the domain as enters it. The problem need not be
// valid.
double first_guess(Problem const& problem);

}  // namespace ekeland
