#pragma once

#include "ekeland/geometry/sampler.hpp"

namespace ekeland {

// The points from `begin` to `end` of a sample. They are those from `first` on of the `count`
// points that one density has in all.
struct PointRange {
  int begin;
  int end;
  int first;
  int count;
};

// A density of a mixture that places its points by its own means.
class PointDensity {
 public:
  virtual ~PointDensity() = default;

  // Where it is not, a mixture takes uniform points in its place.
  virtual bool is_for(bool faces) const = 0;
  // Sets the coordinates, the face, and a weight of 1, or of 0 for a point that missed.
  virtual void place(Sample const& sample, PointRange range, RandomStream random) const = 0;
  // Over the density of uniform points in the outer shape, or on the whole face of a solid.
  virtual void add_densities(Sample const& sample, double factor,
                             Vector<double> const& sums) const = 0;
};

}  // namespace ekeland
