#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ekeland/expression/expression.hpp"
#include "ekeland/geometry/detail/shapes.hpp"

namespace ekeland {

class Composite;
class Geometry;
struct FacePart;
struct Hole;

// A box has 2d faces: face 2i is the lower and face 2i + 1 the upper one along axis i.
// A ball has one. A cylinder has its side, and then its lower and upper end. The faces of holes and
// the parts of faces follow those.
class Domain {
 public:
  // The unit interval.
  Domain() : Domain(Shape::box, {0.0}, {1.0}) {}
  // These throw InputError for an empty or unbounded domain.
  static Domain box(std::vector<double> lower, std::vector<double> upper);
  static Domain ball(std::vector<double> const& center, double radius);
  // The coordinate of the centre along the axis is not used.
  static Domain cylinder(int axis, std::vector<double> const& center, double radius, double lower,
                         double upper);

  // The outer shape less the holes, with its faces divided into the parts. Throws InputError, with
  // the deck key, for a hole that takes away nothing or all, and for parts that are empty or
  // overlap.
  Domain with(std::vector<Hole> const& holes, std::vector<FacePart> const& parts) const;
  Domain outer() const;
  int hole_count() const;
  bool has_parts() const;

  // Of the outer shape.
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

  // As a deck spells it: "x2 Upper", "Side", the name of a hole or a part, or "All" for a sphere.
  std::string face_name(int face) const;

 private:
  Domain(Shape shape, std::vector<double> lower, std::vector<double> upper, int axis = 0);
  friend Geometry const& geometry_of(Domain const& domain);
  friend Composite const* composite_of(Domain const& domain);

  Shape shape_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::shared_ptr<Geometry const> outer_;
  // Null for a whole box or ball.
  std::shared_ptr<Composite const> composite_;
};

// Several holes may share a name, and then a boundary condition.
struct Hole {
  std::string name;
  // Without holes of its own. It may cut or touch the boundary.
  Domain shape;
};

struct FacePart {
  std::string name;
  // As a deck spells it, such as "x2 Upper", "x2" for both ends, or the name of a hole.
  std::string face;
  // In x. The part is where it is not 0.
  Expression where;
};

}  // namespace ekeland
