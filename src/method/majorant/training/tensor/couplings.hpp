#pragma once

#include "core/tensor/axis_order.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland::majorant {

// An order in which axes that the data couple lie close together, so that few couplings pass each
// place of a train. It is the natural one unless that is clearly worse.
tensor::AxisOrder order_by_couplings(Problem const& problem);

}  // namespace ekeland::majorant
