#pragma once

#include <vector>

#include "ekeland/geometry/sampler.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland::majorant {

// For each axis, the logarithm of the capacity on the line through its peak, less that at the peak.
std::vector<Expression> capacity_lines(Problem const& problem);

// A density that follows a steep capacity on a box, or none.
TrainDensities capacity_trains(Problem const& given);

}  // namespace ekeland::majorant
