#pragma once

#include "ekeland/core/random.hpp"
#include "ekeland/core/views.hpp"
#include "ekeland/geometry/domain.hpp"

namespace ekeland {

// Reorders the first `count` points, indexed (axis, point), so that each run of 32, 64, 128 ...
// points that starts at a multiple of its length fills a small box. The work is done on the host.
void cluster_points(Matrix<double> const& points, int count);

struct OwnPoints {
  // The interior ones first.
  Matrix<double> points;
  int interior_count;
};

// This rank's share of uniform_points(). On a CPU the interior ones are in such runs of up to 64.
OwnPoints own_clustered_points(Domain const& domain, int interior_count, int boundary_count,
                               RandomStream random);

}  // namespace ekeland
