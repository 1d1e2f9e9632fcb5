#pragma once

// A linear problem whose data are tiny or huge is solved in another unit of u, so that the squares
// and fourth powers of its defects stay within the range of doubles. A product of 1,000 sines has a
// root mean square of 3e-151.

#include "ekeland/core/archive.hpp"
#include "ekeland/method/observer.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland::majorant {

// The problem for u / unit. The unit is 1, or a power of 2 for a linear problem.
Problem in_unit(Problem const& problem, double unit);

// Throws InputError if the array is damaged.
double stored_unit(Archive const& archive);
void store_unit(double unit, Archive& archive);

// Back to the user's unit.
// The mean of the capacity factor that the stored fluxes are divided by.
double stored_mean_factor(Archive const& archive);
void store_mean_factor(double mean, Archive& archive);

void leave_unit(double unit, IterationReport& report);
void leave_unit(double unit, OutputReport& report);

}  // namespace ekeland::majorant
