#pragma once

#include "ekeland/core/views.hpp"

namespace ekeland {

// Reorders the first `count` points, indexed (axis, point), so that each run of 32, 64, 128 ...
// points that starts at a multiple of its length fills a small box. The work is done on the host.
void cluster_points(Matrix<double> const& points, int count);

}  // namespace ekeland
