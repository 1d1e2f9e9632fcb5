#pragma once

// Curved and oblique surfaces across which the conductivity or the source jumps.

#include <vector>

#include "ekeland/problem/problem.hpp"

namespace ekeland {

// For each comparison of the formula that depends on several axes and not on time, the difference
// of its two sides. That level is 0 on the interface. Each comes once, and only the first few
// count.
std::vector<Expression> interface_levels(Expression const& formula);
// Those of the conductivity, and then of the source. Stored solutions rely on this order.
std::vector<Expression> interface_levels(Problem const& problem);

// A function of s = level / height that stays of size 1. Its positive part is the kink function.
EKELAND_FORMULA_FUNCTION inline double saturated(double s) { return s > 0 ? s / (1 + s) : s; }
EKELAND_FORMULA_FUNCTION inline double saturated_slope(double s) {
  return s > 0 ? 1 / ((1 + s) * (1 + s)) : 1;
}

// A height for each level, with which that function is proven to be continuous, and so gradual that
// evenly spread points see all of it. Where none is found, the height is 0.
std::vector<double> kink_heights(Problem const& problem);

}  // namespace ekeland
