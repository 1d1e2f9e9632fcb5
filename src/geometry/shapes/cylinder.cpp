#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/shapes/geometry.hpp"

namespace ekeland::shapes {
namespace {

// A ball in the section, times an interval along the axis.
class CylinderGeometry final : public Geometry {
 public:
  CylinderGeometry(Point const& lower, Point const& upper, int axis)
      : Geometry(Shape::cylinder, lower, upper, axis, axis + 1),
        axis_(axis),
        section_(make_geometry(Ball{}, across(lower), across(upper), 0)) {}

  bool is_product() const override { return false; }

  int face_count() const override { return solid().face_count(); }
  FacePlane plane_of(int face) const override {
    if (face == side) return {dimension(), 0, 1};
    return {axis_, solid().position_of(face), -solid().side_of(face)};
  }
  double outward_normal(int face, double const* x, int axis) const override {
    return solid().outward_normal(face, x, axis);
  }
  std::string face_name(int face) const override {
    if (face == side) return "Side";
    return fmt::format("x{} {}", axis_ + 1, solid().side_of(face) < 0 ? "Lower" : "Upper");
  }
  std::string face_description(int face) const override {
    return face == side ? "the side" : face_name(face);
  }

  double log_volume() const override {
    return section_->log_volume() + std::log(2 * half_width(axis_));
  }
  double face_area_over_volume(int face) const override {
    return face == side ? section_->face_area_over_volume(0) : 0.5 / half_width(axis_);
  }
  double share_within(double depth) const override { return section_->share_within(depth); }
  double depth(double const* x) const override {
    return section_->depth(across(Point(x, x + dimension())).data());
  }
  double marginal_density(double offset) const override {
    return section_->marginal_density(offset);
  }

  double gauge(Point const& offsets) const override {
    return std::max(std::abs(offsets[axis_]), section_->gauge(across(offsets)));
  }
  std::string why_outside(double const* x) const override {
    if (solid().level(side, x) > 0) {
      return fmt::format("it is {} from the axis, and the radius is {}",
                         std::sqrt(solid().squared_radius(x)), solid().radius());
    }
    return fmt::format("x{} = {} is not in [{}, {}]", axis_ + 1, x[axis_], lower(axis_),
                       upper(axis_));
  }
  Point nearest_on_face(int face, Point x) const override {
    if (face == side || solid().level(side, x) > 0)
      x = joined(section_->nearest_on_face(0, across(x)), x[axis_]);
    x[axis_] =
        face == side ? std::clamp(x[axis_], lower(axis_), upper(axis_)) : solid().position_of(face);
    return x;
  }
  bool clip(std::vector<Interval>& sides, std::vector<int> const& axes) const override {
    std::vector<Interval> own_sides;
    std::vector<int> own_axes;
    for (std::size_t k = 0; k < axes.size(); ++k) {
      if (axes[k] == axis_) continue;
      own_sides.push_back(sides[k]);
      own_axes.push_back(axes[k] - (axes[k] > axis_ ? 1 : 0));
    }
    if (!section_->clip(own_sides, own_axes)) return false;
    auto clipped = own_sides.begin();
    for (std::size_t k = 0; k < axes.size(); ++k)
      sides[k] = axes[k] == axis_ ? sides[k] : *clipped++;
    return true;
  }

  Point uniform_point(std::function<double(int)> const& uniform, bool on_surface) const override {
    // The stream with the number of the dimension is kept for the time.
    auto const others = [&](int stream) { return uniform(stream + 1); };
    return joined(section_->uniform_point(others, on_surface), uniform(0));
  }
  void fit(Point& offsets, std::vector<bool> const& is_kept, bool on_surface) const override {
    Point own = across(offsets);
    section_->fit(own, across(is_kept), on_surface);
    offsets = joined(own, offsets[axis_]);
  }
  double half_chord(Point const& offsets, int axis) const override {
    return axis == axis_ ? 1 : section_->half_chord(across(offsets), axis - (axis > axis_ ? 1 : 0));
  }
  bool meets(std::vector<Interval> const& offsets, bool on_surface) const override {
    return section_->meets(across(offsets), on_surface);
  }

 private:
  static constexpr int side = 0;

  template <class Entry>
  std::vector<Entry> across(std::vector<Entry> all) const {
    all.erase(all.begin() + axis_);
    return all;
  }
  Point joined(Point across, double along) const {
    across.insert(across.begin() + axis_, along);
    return across;
  }

  int axis_;
  std::shared_ptr<Geometry const> section_;
};

}  // namespace

std::shared_ptr<Geometry const> make_geometry(Cylinder /*shape*/, Geometry::Point const& lower,
                                              Geometry::Point const& upper, int axis) {
  return std::make_shared<CylinderGeometry>(lower, upper, axis);
}

}  // namespace ekeland::shapes
