#pragma once

#include <vector>

#include "ekeland/geometry/domain.hpp"

namespace ekeland {

// Fixed points, numbered from 0, at which the data of a problem are tried. They are there to find
// faults, not to integrate, so they favour the places where formulas break.
class Probes {
 public:
  using Point = std::vector<double>;

  explicit Probes(Domain const& domain);

  // Strictly inside, though some are very near faces and corners.
  Point inside(int number) const;
  // The centre comes first, or the nearest point if that is in a hole. Some lie on faces and
  // corners.
  Point in_closure(int number) const;
  Point on_face(int face, int number) const;
  // In [0, 1], both ends included.
  double time_fraction(int number) const;

 private:
  double uniform(int number, int stream) const;
  // In half widths from the centre.
  Point offsets(int number) const;
  Point placed(Point offsets) const;
  Point on_composite_face(int face, int number) const;

  Domain const& domain_;
  std::vector<double> strides_;
};

}  // namespace ekeland
