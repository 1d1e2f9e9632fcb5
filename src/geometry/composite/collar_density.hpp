#pragma once

#include <vector>

#include "geometry/point_density.hpp"

namespace ekeland {

// Points inside the domain around the round faces of holes, equally many at every scale of the
// distance from a width on.
class CollarDensity final : public PointDensity {
 public:
  CollarDensity(Domain const& domain, std::vector<Collar> const& collars);

  bool is_for(bool faces) const override { return !faces; }
  void place(Sample const& sample, PointRange range, RandomStream random) const override;
  void add_densities(Sample const& sample, double factor,
                     Vector<double> const& sums) const override;

  // Public because nvcc allows no private type in a kernel.
  struct Entry {
    int hole;
    double width;
    // The logarithm of the largest distance, plus the width, over the width.
    double scales;
    // The logarithm of the volume of the outer shape over the area of the hole's round face.
    double log_depth;
  };

 private:
  DeviceDomain domain_;
  Vector<Entry> entries_;
};

}  // namespace ekeland
