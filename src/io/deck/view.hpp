#pragma once

#include <vector>

#include "ekeland/problem/problem.hpp"

namespace ekeland::deck {

// Where a slice shows something. The centre will not do: a product of sines vanishes there.
struct View {
  std::vector<double> through;
  // The one axis of an interval, or else two, in rising order.
  std::vector<int> axes;
};

// Looks at the initial condition, or else the source, or else the boundary data. It never looks at
// the exact solution, which must not affect any result.
View choose_view(Problem const& problem);

}  // namespace ekeland::deck
