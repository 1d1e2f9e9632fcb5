#pragma once

#include <cmath>
#include <numeric>
#include <vector>

namespace ekeland::testing {

inline double unit_ball_volume(int dimension) {
  return std::pow(M_PI, 0.5 * dimension) / std::tgamma(0.5 * dimension + 1);
}

inline double squared_length(std::vector<double> const& y) {
  return std::inner_product(y.begin(), y.end(), y.begin(), 0.0);
}

}  // namespace ekeland::testing
