#pragma once

#include "ekeland/problem/problem.hpp"

namespace ekeland {

// The same problem on whole faces, if it has no holes and each part differs from its face in the
// value alone. A box then keeps the Tensor network and its sharper bound. Otherwise it is as given.
Problem with_merged_parts(Problem problem);

}  // namespace ekeland
