#pragma once

#include <cstdint>
#include <vector>

#include "ekeland/expression/expression.hpp"
#include "ekeland/geometry/domain.hpp"

namespace ekeland {

// The minimum lies between proven and attained, which is the value at point.
struct Minimum {
  double proven;
  double attained;
  std::vector<double> point;
};

// In interpreted instructions rather than seconds, so that every machine gives the same answer.
constexpr std::int64_t search_work = 5'000'000;

// Searches the closed domain until the formula is proven positive, a value of at most 0 is found,
// or the work is spent.
Minimum search_sign(Expression const& expression, Domain const& domain, std::int64_t work);

}  // namespace ekeland
