#pragma once

#include <vector>

#include "ekeland/geometry/domain.hpp"

namespace ekeland {

inline Domain cube(int d) { return Domain::box(std::vector(d, 0.0), std::vector(d, 1.0)); }

}  // namespace ekeland
