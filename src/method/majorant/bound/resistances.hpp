#pragma once

#include <vector>

#include "ekeland/problem/problem.hpp"

namespace ekeland::majorant {

// At most the smallest eigenvalue on a box, from the resistance between each point and a face.
// Unlike the extremes of the coefficients, it sees layers and barriers. The transfers are in the
// units of the problem.
double eigenvalue_by_resistances(Problem const& problem, std::vector<double> const& transfers);

}  // namespace ekeland::majorant
