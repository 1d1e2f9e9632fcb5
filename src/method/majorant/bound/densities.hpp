#pragma once

// The densities that put points on each kind of narrow place.

#include <vector>

#include "geometry/mixture.hpp"
#include "network/smooth/sharpness.hpp"
#include "problem/survey/peaks.hpp"

namespace ekeland::majorant {

// On the unit interval that stands for the plane's axis, or for the volume under a sphere. Around a
// hole only its width has a meaning.
Crowd crowd_at(Domain const& domain, SharpPlane const& plane);

// Half of the points within the plane's width, and the others at every larger distance.
Component density_at(Domain const& domain, SharpPlane const& plane, int points);
// Where about `planes_at_once` of the planes meet; if that is all, tightly so.
Component density_at_crossings(Domain const& domain, std::vector<SharpPlane> const& planes,
                               double planes_at_once, int points);

// The same for each cell of a grid, whose edges are given along each axis.
Component density_on_cells(Domain const& domain, std::vector<std::vector<double>> edges,
                           int points);

// Proportional to the square of a product.
Component density_of_square(ProductProfile const& product, int points);

// Most points fall into the spot itself, so that enough do along all its axes at once; the others
// cover its flanks at every scale.
Component density_on_flanks(Domain const& domain, Peak const& peak, int points);
// Follows the square of the peak, exactly if that is a product.
Component density_on_bulk(Domain const& domain, Peak const& peak, int points);
// Within the ellipsoid of its half-widths, which in high dimension the bulk never enters.
Component density_on_top(Domain const& domain, Peak const& peak, int points);

// A spot as a peak of which only the outline is known.
Peak outline_of(Spot const& spot);

}  // namespace ekeland::majorant
