#pragma once

#include <functional>
#include <vector>

#include "method/majorant/contender.hpp"

namespace ekeland::majorant {

// The tolerance is relative to the largest size of the solution, which a forced one reaches late.
// This foretells it, if anything too low, from a coarse solution on a single slab.
double forecast_scale(Setting const& setting, Schedule schedule, Focus& focus, Design const& design,
                      std::vector<double> const& times, RandomStream random,
                      std::function<bool()> const& has_time);

}  // namespace ekeland::majorant
