#pragma once

#include <vector>

#include "ekeland/io/deck.hpp"

namespace ekeland {

// The part of a plane slice that lies in the domain, as convex polygons.
struct CutSurface {
  // With all d coordinates, one after another.
  std::vector<double> points;
  std::vector<std::vector<int>> polygons;
};

// Whether the slice is a plane that the domain may not fill.
bool needs_cut(Slice const& slice, Domain const& domain);

// The cells of the slice's grid. Those at the boundary are divided, and then cut off there.
CutSurface cut_surface(Slice const& slice, Domain const& domain);

}  // namespace ekeland
