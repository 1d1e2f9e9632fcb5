#pragma once

#include <vector>

#include "ekeland/problem/problem.hpp"
#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"

namespace ekeland::surveying {

// Both list the d axes and then time; together these are the variables.
using Point = std::vector<double>;
using Box = std::vector<Interval>;

inline double length(Interval side) { return side.upper - side.lower; }
inline double middle(Interval side) { return side.lower + 0.5 * length(side); }

// Where a datum lives: the domain or one face of it, times [0, T] or a part of that.
class Region {
 public:
  static constexpr int interior = -1;

  Region(Problem const& problem, int face) : Region(problem, face, {0, problem.final_time}) {}
  Region(Problem const& problem, int face, Interval times);

  int time() const { return static_cast<int>(closure_.size()) - 1; }
  // Whether it is a curved face, and bends along the variable.
  bool bends_along(int variable) const {
    return is_on_surface_ && variable < time() && geometry_->solid().is_round(variable);
  }
  bool is_sphere() const { return is_on_surface_ && geometry_->solid().round_axes() == time(); }
  Box const& closure() const { return closure_; }
  // Keeps one resolution away from the ends, where formulas may be undefined.
  Box const& sides() const { return sides_; }
  // 0 along the normal of a face.
  double extent(int variable) const { return length(closure_[variable]); }
  // The least distance that is told apart.
  double resolution(int variable) const;

  std::vector<Point> even_points(int count) const;
  // Sets one variable. In a ball, on a sphere or at a hole, the other axes give way.
  Point moved(Point point, int variable, double value) const;
  // Brings a point into the ball or onto the sphere, if possible without changing the variables.
  Point placed(Point point, std::vector<int> const& variables) const;
  // In a ball, the point nearer the centre by this share of its distance; elsewhere the point.
  Point inwards(Point point, double share) const;
  // The values of one variable for which, in a ball, the other axes need not give way.
  Interval chord(Point const& point, int variable) const;
  bool meets(Box const& box) const;
  // Halves the box across the relatively longest of the variables and returns the upper part, or
  // nothing if all are down to the resolution.
  std::optional<Box> split(Box& box, std::vector<int> const& variables) const;

 private:
  // From the centre, in half widths.
  double offset(int axis, double x) const;
  Point offsets(Point const& point) const;
  void fit(Point& point, std::vector<int> const& kept) const;

  // Of the outer shape, or of the solid that the face belongs to.
  Geometry const* geometry_;
  // Null unless it has holes that the points must leave.
  Composite const* holes_;
  // Whether it is less than a box, so that its axes limit each other.
  bool is_curved_;
  bool is_face_;
  bool is_on_surface_;
  // Across a flat face, or -1.
  int fixed_axis_ = -1;
  double precision_;
  Box closure_;
  Box sides_;
};

}  // namespace ekeland::surveying
