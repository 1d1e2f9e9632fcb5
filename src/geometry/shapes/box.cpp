#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/shapes/geometry.hpp"

namespace ekeland::shapes {
namespace {

class BoxGeometry final : public Geometry {
 public:
  using Geometry::Geometry;

  bool is_product() const override { return true; }

  int face_count() const override { return 2 * dimension(); }
  FacePlane plane_of(int face) const override {
    int const axis = face / 2;
    return face % 2 == 0 ? FacePlane{axis, lower(axis), 1} : FacePlane{axis, upper(axis), -1};
  }
  double outward_normal(int face, double const* /*x*/, int axis) const override {
    return axis == face / 2 ? -plane_of(face).inwards : 0;
  }
  std::string face_name(int face) const override {
    return fmt::format("x{} {}", face / 2 + 1, face % 2 == 0 ? "Lower" : "Upper");
  }
  std::string face_description(int face) const override { return face_name(face); }

  double log_volume() const override {
    double sum = 0;
    for (int i = 0; i < dimension(); ++i) sum += std::log(2 * half_width(i));
    return sum;
  }
  double face_area_over_volume(int face) const override { return 0.5 / half_width(face / 2); }
  double share_within(double /*depth*/) const override { return 0; }
  double depth(double const* /*x*/) const override { return 0; }
  double marginal_density(double /*offset*/) const override { return 1; }

  double gauge(Point const& offsets) const override {
    double largest = 0;
    for (double const offset : offsets) largest = std::max(largest, std::abs(offset));
    return largest;
  }
  std::string why_outside(double const* x) const override {
    int worst = 0;
    for (int i = 1; i < dimension(); ++i) {
      if (std::abs(offset(i, x[i])) > std::abs(offset(worst, x[worst]))) worst = i;
    }
    return fmt::format("x{} = {} is not in [{}, {}]", worst + 1, x[worst], lower(worst),
                       upper(worst));
  }
  Point nearest_on_face(int face, Point x) const override {
    for (int axis = 0; axis < dimension(); ++axis)
      x[axis] = std::clamp(x[axis], lower(axis), upper(axis));
    x[face / 2] = plane_of(face).position;
    return x;
  }
  bool clip(std::vector<Interval>& /*sides*/, std::vector<int> const& /*axes*/) const override {
    return true;
  }

  Point uniform_point(std::function<double(int)> const& uniform,
                      bool /*on_surface*/) const override {
    Point point(dimension());
    for (int axis = 0; axis < dimension(); ++axis) point[axis] = uniform(axis);
    return point;
  }
  void fit(Point& /*offsets*/, std::vector<bool> const& /*is_kept*/,
           bool /*on_surface*/) const override {}
  double half_chord(Point const& /*offsets*/, int /*axis*/) const override { return 1; }
  bool meets(std::vector<Interval> const& /*offsets*/, bool /*on_surface*/) const override {
    return true;
  }
};

}  // namespace

std::shared_ptr<Geometry const> make_geometry(Box /*shape*/, Geometry::Point const& lower,
                                              Geometry::Point const& upper, int /*axis*/) {
  return std::make_shared<BoxGeometry>(Shape::box, lower, upper, 0, lower.size());
}

}  // namespace ekeland::shapes
