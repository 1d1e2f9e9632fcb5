#pragma once

#include <vector>

#include "ekeland/geometry/density.hpp"
#include "ekeland/geometry/domain.hpp"

namespace ekeland {

// In a box, a sum of many coordinates is nearly normal, so uniform points seldom reach the ends of
// a diagonal. A function that varies along one is then unconstrained there. These densities cover
// the tails of the main directions of such a function; there are none if it has no such direction.
// The gradients, one after another, are multiplied by the roots of the weights of their points.
std::vector<ProductDensity> tail_densities(Domain const& domain, std::vector<double> gradients);

}  // namespace ekeland
