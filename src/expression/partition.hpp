#pragma once

#include <vector>

#include "ekeland/expression/expression.hpp"

namespace ekeland {

// A formula in t and x, cut at one axis. On a grid of lines along that axis, its long sums and
// products then cost nothing for each point.
struct Partition {
  // Formulas in the time and the earlier axes, and formulas in the later axes.
  std::vector<Expression> before;
  std::vector<Expression> after;
  // Its coordinates are the axis itself, the values of those before, and the values of those after.
  Expression outer;
};

// Sums and products are regrouped, so the values can differ by rounding.
Partition partition_at(Expression const& formula, int axis);

}  // namespace ekeland
