#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geometry/composite/composite_view.hpp"
#include "geometry/shapes/geometry.hpp"

namespace ekeland {

// Limits on the input, which keep the set-up to seconds.
constexpr int most_holes = 1000;
constexpr int most_parts = 100;
// Of the faces of all holes, times the dimension.
constexpr int most_hole_coordinates = 40000;
// With more holes, none has a depth, since the inputs of a network would be too many.
constexpr int most_holes_with_depth = 8;

// An outer shape less its holes, with faces that may be divided into parts. It also serves a shape
// that has both flat and curved faces.
class Composite final : public Geometry {
 public:
  using Box = std::vector<Interval>;

  // How much of a face bounds the domain, and one point of that. Only a face of the outer shape can
  // be without one.
  struct Exposure {
    double share = 0;
    std::optional<Point> point{};
  };

  // As Domain::with.
  Composite(std::shared_ptr<Geometry const> outer, std::vector<Hole> const& holes,
            std::vector<FacePart> parts);
  // The view points into it.
  Composite(Composite const&) = delete;
  Composite& operator=(Composite const&) = delete;
  ~Composite() override = default;

  CompositeView const& view() const { return view_; }
  int solid_count() const { return static_cast<int>(solids_.size()); }
  Geometry const& geometry_of_solid(int number) const { return *solids_[number]; }
  std::vector<FacePart> const& parts() const { return parts_; }
  FaceRecord const& record(int face) const { return faces_[face]; }
  Exposure const& exposure(int face) const { return exposures_[face]; }
  // The share of the outer shape that the holes leave, and a point of it.
  double fill() const { return fill_; }
  Point const& inner_point() const { return inner_point_; }
  // Whether a hole touches neither the outer shape nor another hole, as far as probes can tell.
  bool is_isolated(int hole) const;
  // Whether the solid reaches through the outer shape along a flat axis.
  bool spans(int number, int axis) const;

  // For a point that the outer shape contains: the hole that it lies in, or 0.
  int hole_at(double const* x) const;
  // For a point on the surface of the face's solid.
  bool is_on_face(int face, double const* x) const;
  // The parts of the line through x along an axis that lie in the domain, as values of that
  // coordinate. Only these holes are taken away.
  std::vector<Interval> stretches(double const* x, int axis, std::vector<int> const& holes) const;
  // Moves a point that lies in a hole to just outside it, if possible along an axis that is not
  // kept, and never along the fixed one.
  void leave_holes(double* x, std::vector<bool> const& is_kept, int fixed_axis = -1) const;

  // The holes that a box may meet.
  std::vector<int> holes_near(Box const& box) const;
  // Whether one hole holds all of the box, and more than this margin around it.
  bool is_in_a_hole(Box const& box, double margin) const;
  // Whether the box has no inner point of the domain, for a plain reason.
  bool misses(Box const& box) const;
  // Those that may pass through the box, its surface included.
  std::vector<int> faces_meeting(Box const& box) const;

  bool is_product() const override { return outer().is_product(); }
  int face_count() const override { return static_cast<int>(faces_.size()); }
  FacePlane plane_of(int face) const override;
  int axis_across(int face) const override {
    return owner(face).axis_across(faces_[face].own_face);
  }
  double outward_normal(int face, double const* x, int axis) const override {
    return faces_[face].orientation() * owner(face).outward_normal(faces_[face].own_face, x, axis);
  }
  std::string face_name(int face) const override;
  std::string face_description(int face) const override;
  double log_volume() const override { return outer().log_volume() + std::log(fill_); }
  double face_area_over_volume(int face) const override;
  std::string why_outside(double const* x) const override;
  // On the surface of its solid, and so perhaps not on the face.
  Point nearest_on_face(int face, Point x) const override {
    return owner(face).nearest_on_face(faces_[face].own_face, std::move(x));
  }
  bool clip(std::vector<Interval>& sides, std::vector<int> const& axes) const override;

  double share_within(double depth) const override { return outer().share_within(depth); }
  double depth(double const* x) const override { return outer().depth(x); }
  double marginal_density(double offset) const override { return outer().marginal_density(offset); }
  double gauge(Point const& offsets) const override { return outer().gauge(offsets); }
  Point uniform_point(std::function<double(int)> const& uniform, bool on_surface) const override {
    return outer().uniform_point(uniform, on_surface);
  }
  void fit(Point& offsets, std::vector<bool> const& is_kept, bool on_surface) const override {
    outer().fit(offsets, is_kept, on_surface);
  }
  double half_chord(Point const& offsets, int axis) const override {
    return outer().half_chord(offsets, axis);
  }
  bool meets(std::vector<Interval> const& offsets, bool on_surface) const override {
    return outer().meets(offsets, on_surface);
  }

 private:
  friend class CompositeBuilder;
  friend struct DeviceComposite;

  Geometry const& outer() const { return *solids_.front(); }
  Geometry const& owner(int face) const { return *solids_[faces_[face].solid]; }

  // The outer shape first, which has no name.
  std::vector<std::shared_ptr<Geometry const>> solids_;
  std::vector<std::string> names_;
  std::vector<FacePart> parts_;
  std::vector<Exposure> exposures_;
  double fill_ = 1;
  Point inner_point_;
  std::vector<int> all_holes_;
  // What the view points into.
  std::vector<shapes::Solid> holes_;
  std::vector<FaceRecord> faces_;
  std::vector<int> first_surfaces_;
  std::vector<int> first_faces_;
  std::vector<int> bucket_firsts_;
  std::vector<int> bucket_holes_;
  CompositeView view_{};
};

// Null for a whole box or ball.
Composite const* composite_of(Domain const& domain);
// Whether any of a face bounds the domain.
bool is_exposed(Domain const& domain, int face);
FaceRecord record_of(Domain const& domain, int face);
// The primitive shape that a face belongs to.
Geometry const& owner_of(Domain const& domain, int face);
// A domain with the bounding box of that.
Domain bounds_of(Domain const& domain, int face);
// One for the outer shape, and one for each hole unless they are many.
int depth_count(Domain const& domain);
// As shapes::Depth.
double depth_of_hole(Domain const& domain, int hole, double const* x);

// Of Solid::level for one face.
Interval level_range(shapes::Solid const& solid, int face, Composite::Box const& box);

}  // namespace ekeland
