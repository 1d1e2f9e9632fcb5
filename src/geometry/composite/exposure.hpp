#pragma once

#include <optional>
#include <vector>

#include "geometry/composite/composite.hpp"

namespace ekeland {

// A piece of one face of a solid: where the parts in `within` hold, and none of those in `without`.
struct SurfacePiece {
  int solid;
  int own_face;
  std::vector<int> within;
  std::vector<int> without;
};

// Evenly spread points, with the same numbers on every machine.
class EvenPoints {
 public:
  explicit EvenPoints(int dimension) : strides_(roots_of_primes(2 * dimension + 2)) {}

  Geometry::Point inside(Geometry const& solid, int number) const {
    return point(solid, number, false);
  }
  Geometry::Point on_face(Geometry const& solid, int face, int number) const;

 private:
  Geometry::Point point(Geometry const& solid, int number, bool on_surface) const;

  std::vector<double> strides_;
};

// From so many probes. If they all miss, bisection still finds a piece that is far smaller.
Composite::Exposure exposure_of(Composite const& composite, SurfacePiece const& piece,
                                EvenPoints const& points, int probes);

}  // namespace ekeland
