#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "ekeland/geometry/sampler.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland::majorant {

// The weights of the sample in a mean that the capacity weighs.
inline std::vector<double> capacity_weights(Problem const& problem, Sample const& sample) {
  auto weights = to_host(sample.weights);
  if (problem.capacity_factor.is_constant()) return weights;
  auto const factors =
      problem.capacity_factor.tabulate(0, points_to_host(sample.points), problem.dimension());
  std::transform(weights.begin(), weights.end(), factors.begin(), weights.begin(),
                 std::multiplies<>());
  return weights;
}

}  // namespace ekeland::majorant
