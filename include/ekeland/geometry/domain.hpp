#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ekeland/geometry/detail/shapes.hpp"

namespace ekeland {

class Geometry;

// A box has 2d faces: face 2i is the lower and face 2i + 1 the upper one along axis i.
// A ball has one.
class Domain {
 public:
  // The unit interval.
  Domain() : Domain(Shape::box, {0.0}, {1.0}) {}
  // Both throw InputError for an empty or unbounded domain.
  static Domain box(std::vector<double> lower, std::vector<double> upper);
  static Domain ball(std::vector<double> const& center, double radius);

  Shape shape() const { return shape_; }
  int dimension() const { return static_cast<int>(lower_.size()); }
  int face_count() const;

  // The bounding box.
  std::vector<double> const& lower() const { return lower_; }
  std::vector<double> const& upper() const { return upper_; }
  double center(int axis) const { return 0.5 * (lower_[axis] + upper_[axis]); }
  double half_width(int axis) const { return 0.5 * (upper_[axis] - lower_[axis]); }

  // True on the boundary too, allowing for rounding.
  bool contains(double const* point) const;

  // Volumes overflow in high dimension; logarithms and ratios of them do not.
  double log_volume() const;
  double face_area_over_volume(int face) const;
  double boundary_area_over_volume() const;

  // As a deck spells it: "x2 Upper", or "All" for a sphere.
  std::string face_name(int face) const;

 private:
  Domain(Shape shape, std::vector<double> lower, std::vector<double> upper);
  friend Geometry const& geometry_of(Domain const& domain);

  Shape shape_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::shared_ptr<Geometry const> geometry_;
};

}  // namespace ekeland
