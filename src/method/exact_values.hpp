#pragma once

#include <vector>

#include "ekeland/problem/problem.hpp"

namespace ekeland {

// For the frames: the exact solution at points that lie one after another, for each time. Empty
// lists if there is none. It runs as kernels if Kokkos has started.
std::vector<std::vector<double>> exact_values(Problem const& problem,
                                              std::vector<double> const& times,
                                              std::vector<double> const& points);

}  // namespace ekeland
