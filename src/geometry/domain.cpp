#include "ekeland/geometry/domain.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <utility>

#include "ekeland/core/error.hpp"
#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"

namespace ekeland {

namespace {

std::pair<Geometry::Point, Geometry::Point> bounds_of_ball(Geometry::Point const& center,
                                                           double radius) {
  if (!(radius > 0) || !std::isfinite(radius)) {
    throw InputError("Problem/Domain/Radius",
                     fmt::format("the radius is {}; give a positive number", radius));
  }
  std::pair bounds{center, center};
  for (double& bound : bounds.first) bound -= radius;
  for (double& bound : bounds.second) bound += radius;
  return bounds;
}

}  // namespace

Domain::Domain(Shape shape, std::vector<double> lower, std::vector<double> upper, int axis)
    : shape_(shape), lower_(std::move(lower)), upper_(std::move(upper)) {
  if (lower_.empty() || lower_.size() != upper_.size()) {
    throw InputError("Problem/Domain", "Lower and Upper need one value for each dimension");
  }
  for (std::size_t i = 0; i < lower_.size(); ++i) {
    if (!(lower_[i] < upper_[i]) || !std::isfinite(upper_[i] - lower_[i])) {
      throw InputError("Problem/Domain/Upper",
                       fmt::format("along x{} the domain runs from {} to {}; give finite bounds "
                                   "with Upper above Lower",
                                   i + 1, lower_[i], upper_[i]));
    }
  }
  outer_ = shapes::visit(
      shape, [&](auto tag) { return shapes::make_geometry(tag, lower_, upper_, axis); });
  *this = outer();
}

Geometry const& geometry_of(Domain const& domain) {
  return domain.composite_ ? *domain.composite_ : *domain.outer_;
}

Composite const* composite_of(Domain const& domain) { return domain.composite_.get(); }

bool is_whole_box(Domain const& domain) {
  return composite_of(domain) == nullptr && geometry_of(domain).is_product();
}

std::vector<double> roots_of_primes(std::size_t count) {
  std::vector<double> roots;
  for (int n = 2; roots.size() < count; ++n) {
    int divisor = 2;
    while (divisor * divisor <= n && n % divisor != 0) ++divisor;
    if (divisor * divisor > n) roots.push_back(std::sqrt(n));
  }
  return roots;
}

Domain Domain::box(std::vector<double> lower, std::vector<double> upper) {
  return {Shape::box, std::move(lower), std::move(upper)};
}

Domain Domain::ball(std::vector<double> const& center, double radius) {
  auto [lower, upper] = bounds_of_ball(center, radius);
  return {Shape::ball, std::move(lower), std::move(upper)};
}

Domain Domain::cylinder(int axis, std::vector<double> const& center, double radius, double lower,
                        double upper) {
  if (center.size() < 2)
    throw InputError("Problem/Domain/Shape", "a cylinder needs two dimensions or more; write Box");
  if (axis < 0 || axis >= static_cast<int>(center.size()))
    throw InputError("Problem/Domain/Axis", fmt::format("there is no axis x{}", axis + 1));
  auto bounds = bounds_of_ball(center, radius);
  bounds.first[axis] = lower;
  bounds.second[axis] = upper;
  return {Shape::cylinder, std::move(bounds.first), std::move(bounds.second), axis};
}

// A shape with flat and curved faces is treated like one with holes.
Domain Domain::with(std::vector<Hole> const& holes, std::vector<FacePart> const& parts) const {
  int const round_axes = outer_->solid().round_axes();
  bool const is_whole = holes.empty() && parts.empty();
  // The two ends of a ball in one dimension are one face, which nothing could divide.
  if (!is_whole && dimension() == 1 && round_axes > 0)
    return box(lower_, upper_).with(holes, parts);
  Domain domain = *this;
  domain.composite_ = is_whole && round_axes % dimension() == 0
                          ? nullptr
                          : std::make_shared<Composite const>(outer_, holes, parts);
  return domain;
}

Domain Domain::outer() const { return with({}, {}); }

int Domain::hole_count() const { return composite_ ? composite_->solid_count() - 1 : 0; }

bool Domain::has_parts() const { return composite_ && !composite_->parts().empty(); }

bool Domain::contains(double const* point) const {
  std::vector<double> offsets(dimension());
  double slack = 0;
  for (int i = 0; i < dimension(); ++i) {
    double const rounding = 8 * std::numeric_limits<double>::epsilon() * std::abs(center(i));
    slack = std::fmax(slack, 1e-9 + rounding / half_width(i));
    offsets[i] = (point[i] - center(i)) / half_width(i);
    if (!(std::abs(offsets[i]) <= 1 + slack)) return false;
  }
  return outer_->gauge(offsets) <= 1 + slack && (!composite_ || composite_->hole_at(point) == 0);
}

int Domain::face_count() const { return geometry_of(*this).face_count(); }

double Domain::log_volume() const { return geometry_of(*this).log_volume(); }

double Domain::face_area_over_volume(int face) const {
  return geometry_of(*this).face_area_over_volume(face);
}

double Domain::boundary_area_over_volume() const {
  double sum = 0;
  for (int face = 0; face < face_count(); ++face) sum += face_area_over_volume(face);
  return sum;
}

std::string Domain::face_name(int face) const { return geometry_of(*this).face_name(face); }

}  // namespace ekeland
