#pragma once

#include "ekeland/geometry/sampler.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland::majorant {

// A lower confidence limit on the mean of the capacity factor. Every integral of the bound is
// divided by it, so a value that is too low only widens the bound. The densities add points.
double mean_capacity_factor(Problem const& problem, TrainDensities const& densities);

}  // namespace ekeland::majorant
