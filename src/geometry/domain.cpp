#include "ekeland/geometry/domain.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <utility>

#include "ekeland/core/error.hpp"
#include "geometry/shapes/geometry.hpp"

namespace ekeland {

Domain::Domain(Shape shape, std::vector<double> lower, std::vector<double> upper)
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
  geometry_ =
      shapes::visit(shape, [&](auto tag) { return shapes::make_geometry(tag, lower_, upper_); });
}

Geometry const& geometry_of(Domain const& domain) { return *domain.geometry_; }

Domain Domain::box(std::vector<double> lower, std::vector<double> upper) {
  return {Shape::box, std::move(lower), std::move(upper)};
}

Domain Domain::ball(std::vector<double> const& center, double radius) {
  if (!(radius > 0) || !std::isfinite(radius)) {
    throw InputError("Problem/Domain/Radius",
                     fmt::format("the radius is {}; give a positive number", radius));
  }
  auto lower = center;
  auto upper = center;
  for (double& bound : lower) bound -= radius;
  for (double& bound : upper) bound += radius;
  return {Shape::ball, std::move(lower), std::move(upper)};
}

bool Domain::contains(double const* point) const {
  std::vector<double> offsets(dimension());
  double slack = 0;
  for (int i = 0; i < dimension(); ++i) {
    double const rounding = 8 * std::numeric_limits<double>::epsilon() * std::abs(center(i));
    slack = std::fmax(slack, 1e-9 + rounding / half_width(i));
    offsets[i] = (point[i] - center(i)) / half_width(i);
    if (!(std::abs(offsets[i]) <= 1 + slack)) return false;
  }
  return geometry_->gauge(offsets) <= 1 + slack;
}

int Domain::face_count() const { return geometry_->face_count(); }

double Domain::log_volume() const { return geometry_->log_volume(); }

double Domain::face_area_over_volume(int face) const {
  return geometry_->face_area_over_volume(face);
}

double Domain::boundary_area_over_volume() const {
  double sum = 0;
  for (int face = 0; face < face_count(); ++face) sum += face_area_over_volume(face);
  return sum;
}

std::string Domain::face_name(int face) const { return geometry_->face_name(face); }

}  // namespace ekeland
