#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "ekeland/problem/problem.hpp"

namespace ekeland {

constexpr std::size_t points_in_a_batch = 8192;

// The time at which to evaluate a solution that has reached another. A steady one needs none.
// Throws InputError, which calls the time by that name.
double time_of_evaluation(Problem const& problem, std::optional<double> time, double reached,
                          std::string const& name);

}  // namespace ekeland
