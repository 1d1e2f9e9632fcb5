#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "ekeland/expression/interval.hpp"
#include "ekeland/geometry/detail/solid.hpp"
#include "ekeland/geometry/domain.hpp"

namespace ekeland {

// Where a face lies. A curved face is the level 0 of the depth of its solid, whose axis is the
// dimension plus the number of that solid.
struct FacePlane {
  int axis;
  double position;
  // The direction, 1 or -1, in which the coordinate enters the domain.
  double inwards;
};

// What the host knows of one shape. Offsets are measured from the centre of the bounding box, in
// its half widths; the shape must be star-shaped about that centre.
class Geometry {
 public:
  using Point = std::vector<double>;

  Geometry(Shape shape, Point lower, Point upper, int flat_begin, int flat_end)
      : shape_(shape),
        lower_(std::move(lower)),
        upper_(std::move(upper)),
        flat_begin_(flat_begin),
        flat_end_(flat_end) {}
  virtual ~Geometry() = default;

  int dimension() const { return static_cast<int>(lower_.size()); }
  // It points into this object.
  shapes::Solid solid() const {
    return {shape_, dimension(), flat_begin_, flat_end_, lower_.data(), upper_.data()};
  }
  // A product of intervals fills its bounding box. Its faces across an axis are lower_face(axis)
  // and upper_face(axis). Any other shape has a depth, and a main density that is radial.
  virtual bool is_product() const = 0;
  EKELAND_FORMULA_FUNCTION static int lower_face(int axis) { return 2 * axis; }
  EKELAND_FORMULA_FUNCTION static int upper_face(int axis) { return 2 * axis + 1; }
  EKELAND_FORMULA_FUNCTION static int axis_of_pair(int face) { return face / 2; }
  static int opposite_face(int face) { return face ^ 1; }

  virtual int face_count() const = 0;
  virtual FacePlane plane_of(int face) const = 0;
  bool is_flat(int face) const { return plane_of(face).axis < dimension(); }
  // The axis whose scales stand for those across the face.
  virtual int axis_across(int face) const {
    return is_flat(face) ? plane_of(face).axis : solid().first_round_axis();
  }
  virtual double outward_normal(int face, double const* x, int axis) const = 0;
  // As a deck spells it, and as a sentence does.
  virtual std::string face_name(int face) const = 0;
  virtual std::string face_description(int face) const = 0;

  virtual double log_volume() const = 0;
  virtual double face_area_over_volume(int face) const = 0;
  // About the share of the volume that lies within a small depth.
  virtual double share_within(double depth) const = 0;
  virtual double depth(double const* x) const = 0;
  // About the density of one offset of a uniform point, over that in the bounding box.
  virtual double marginal_density(double offset) const = 0;

  // 0 at the centre and 1 on the boundary, and proportional to the offsets.
  virtual double gauge(Point const& offsets) const = 0;
  // Continues a sentence about a point that the domain does not contain.
  virtual std::string why_outside(double const* x) const = 0;
  // The point of the face that is nearest to x.
  virtual Point nearest_on_face(int face, Point x) const = 0;
  // Shrinks a box, which has sides along these axes only, to the part that meets the domain. False
  // if there is none.
  virtual bool clip(std::vector<Interval>& sides, std::vector<int> const& axes) const = 0;

  // For searches, in offsets. `on_surface` confines them to the curved face.
  // From streams of uniform numbers, of which there are 2 d + 2, to a uniform point of the unit
  // cube that the bounding box stands for.
  virtual Point uniform_point(std::function<double(int)> const& uniform, bool on_surface) const = 0;
  // Brings a point back, if possible without changing the kept axes.
  virtual void fit(Point& offsets, std::vector<bool> const& is_kept, bool on_surface) const = 0;
  // How far from the centre one offset may go while the others stay.
  virtual double half_chord(Point const& offsets, int axis) const = 0;
  virtual bool meets(std::vector<Interval> const& offsets, bool on_surface) const = 0;

  double lower(int axis) const { return lower_[axis]; }
  double upper(int axis) const { return upper_[axis]; }
  double center(int axis) const { return 0.5 * (lower_[axis] + upper_[axis]); }
  double half_width(int axis) const { return 0.5 * (upper_[axis] - lower_[axis]); }
  double offset(int axis, double x) const { return (x - center(axis)) / half_width(axis); }

 private:
  Shape shape_;
  Point lower_;
  Point upper_;
  int flat_begin_;
  int flat_end_;
};

// With holes, its faces and measures are those of the domain, and the rest is of the outer shape.
Geometry const& geometry_of(Domain const& domain);
// Without holes or parts.
bool is_whole_box(Domain const& domain);

// Multiples of these fill a cube evenly in any dimension, and never hit the round numbers at which
// a formula such as sin(x)/x has a removable gap.
std::vector<double> roots_of_primes(std::size_t count);

namespace shapes {

// From the bounding box, and for a cylinder its axis.
std::shared_ptr<Geometry const> make_geometry(Box shape, Geometry::Point const& lower,
                                              Geometry::Point const& upper, int axis);
std::shared_ptr<Geometry const> make_geometry(Ball shape, Geometry::Point const& lower,
                                              Geometry::Point const& upper, int axis);
std::shared_ptr<Geometry const> make_geometry(Cylinder shape, Geometry::Point const& lower,
                                              Geometry::Point const& upper, int axis);

}  // namespace shapes
}  // namespace ekeland
