#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "geometry/shapes/geometry.hpp"

namespace ekeland::shapes {
namespace {

// In squared radii: what rounding may add to a box that only touches the ball.
constexpr double clipping_slack = 1e-14;
constexpr double meeting_slack = 1e-10;

double least_square(Interval side) { return std::pow(std::clamp(0.0, side.lower, side.upper), 2); }

class BallGeometry final : public Geometry {
 public:
  using Geometry::Geometry;

  bool is_product() const override { return false; }

  int face_count() const override { return 1; }
  FacePlane plane_of(int /*face*/) const override { return {dimension(), 0, 1}; }
  double outward_normal(int /*face*/, double const* x, int axis) const override {
    return (x[axis] - center(axis)) / radius();
  }
  std::string face_name(int /*face*/) const override { return "All"; }
  std::string face_description(int /*face*/) const override { return "the sphere"; }

  double log_volume() const override {
    double const d = dimension();
    return 0.5 * d * std::log(M_PI) - std::lgamma(0.5 * d + 1) + d * std::log(radius());
  }
  double face_area_over_volume(int /*face*/) const override { return dimension() / radius(); }
  double share_within(double depth) const override { return dimension() * depth / radius(); }
  // (R^2 - r^2) / 2R: smooth, and close to the distance from the sphere where that is small.
  double depth(double const* x) const override {
    double square = 0;
    for (int i = 0; i < dimension(); ++i) square += (x[i] - center(i)) * (x[i] - center(i));
    return (radius() * radius() - square) / (2 * radius());
  }
  double marginal_density(double offset) const override {
    return std::sqrt(2 * (dimension() + 1) / M_PI) *
           std::pow(1 - offset * offset, 0.5 * (dimension() - 1));
  }

  double gauge(Point const& offsets) const override {
    return std::sqrt(std::inner_product(offsets.begin(), offsets.end(), offsets.begin(), 0.0));
  }
  std::string why_outside(double const* x) const override {
    double distance = 0;
    for (int i = 0; i < dimension(); ++i) distance = std::hypot(distance, x[i] - center(i));
    return fmt::format("it is {} from the centre, and the radius is {}", distance, radius());
  }
  Point nearest_on_face(int /*face*/, Point x) const override {
    double square = 0;
    for (int axis = 0; axis < dimension(); ++axis) square += std::pow(offset(axis, x[axis]), 2);
    if (square == 0) x[0] = upper(0);
    for (int axis = 0; square > 0 && axis < dimension(); ++axis)
      x[axis] = center(axis) + (x[axis] - center(axis)) / std::sqrt(square);
    return x;
  }
  bool clip(std::vector<Interval>& sides, std::vector<int> const& axes) const override {
    auto const squared_gap = [&](std::size_t k) {
      return least_square({offset(axes[k], sides[k].lower), offset(axes[k], sides[k].upper)});
    };
    double room = 1 + clipping_slack;
    for (std::size_t k = 0; k < sides.size(); ++k) room -= squared_gap(k);
    if (room < 0) return false;
    for (std::size_t k = 0; k < sides.size(); ++k) {
      double const reach = half_width(axes[k]) * std::sqrt(room + squared_gap(k));
      sides[k] = {std::clamp(center(axes[k]) - reach, sides[k].lower, sides[k].upper),
                  std::clamp(center(axes[k]) + reach, sides[k].lower, sides[k].upper)};
    }
    return true;
  }

  // Normal numbers, by Box and Muller, give the direction.
  Point uniform_point(std::function<double(int)> const& uniform, bool on_surface) const override {
    int const d = dimension();
    Point point(d);
    for (int k = 0; k < d; ++k)
      point[k] = std::sqrt(-std::log(uniform(k))) * std::cos(2 * M_PI * uniform(d + 1 + k));
    double const length = gauge(point);
    double const distance = on_surface ? 1 : std::pow(uniform(2 * d + 1), 1.0 / d);
    for (double& x : point) x = 0.5 + 0.5 * x * distance / length;
    return point;
  }

  void fit(Point& offsets, std::vector<bool> const& is_kept, bool on_surface) const override {
    double kept_square = 0;
    double free_square = 0;
    int last_free = -1;
    for (int axis = 0; axis < dimension(); ++axis) {
      (is_kept[axis] ? kept_square : free_square) += std::pow(offsets[axis], 2);
      if (!is_kept[axis]) last_free = axis;
    }
    if (!on_surface && kept_square + free_square <= 1) return;
    bool const must_move_kept = kept_square > 1 || last_free < 0;
    double const room = must_move_kept ? 0 : std::sqrt(1 - kept_square);
    for (int axis = 0; axis < dimension(); ++axis) {
      if (is_kept[axis]) {
        offsets[axis] *= must_move_kept ? 1 / std::sqrt(kept_square) : 1;
      } else if (free_square > 0) {
        offsets[axis] *= room / std::sqrt(free_square);
      } else if (axis == last_free) {
        offsets[axis] = room;
      }
    }
  }

  double half_chord(Point const& offsets, int axis) const override {
    double room = 1;
    for (int other = 0; other < dimension(); ++other) {
      if (other != axis) room -= std::pow(offsets[other], 2);
    }
    return std::sqrt(std::max(room, 0.0));
  }

  bool meets(std::vector<Interval> const& offsets, bool on_surface) const override {
    double least = 0;
    double most = 0;
    for (Interval const side : offsets) {
      least += least_square(side);
      most += std::max(side.lower * side.lower, side.upper * side.upper);
    }
    return least <= 1 + meeting_slack && (!on_surface || most >= 1);
  }

 private:
  double radius() const { return half_width(0); }
};

}  // namespace

std::shared_ptr<Geometry const> make_geometry(Ball /*shape*/, Geometry::Point const& lower,
                                              Geometry::Point const& upper, int /*axis*/) {
  return std::make_shared<BallGeometry>(Shape::ball, lower, upper, 0, 0);
}

}  // namespace ekeland::shapes
