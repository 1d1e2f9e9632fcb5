#pragma once

#include <functional>
#include <vector>

#include "method/majorant/training/family.hpp"

namespace ekeland::majorant {

// The tolerance is relative to the largest size of the solution, which a forced one reaches late.
// This foretells it, if anything too low, from a coarse solution on one slab for the whole run.
double forecast_scale(SlabProblem& whole_run, NetworkFamily& family,
                      std::vector<double> const& times, std::function<bool()> const& has_time);

// A few of the times, at which to take the size of a solution.
std::vector<double> spread_out(std::vector<double> const& times);

}  // namespace ekeland::majorant
