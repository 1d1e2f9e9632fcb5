#include "ekeland/geometry/domain.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <utility>

#include "ekeland/core/error.hpp"

namespace ekeland {

Domain Domain::box(std::vector<double> lower, std::vector<double> upper) {
  if (lower.empty() || lower.size() != upper.size()) {
    throw InputError("Problem/Domain", "Lower and Upper need one value for each dimension");
  }
  for (std::size_t i = 0; i < lower.size(); ++i) {
    if (!(lower[i] < upper[i]) || !std::isfinite(upper[i] - lower[i])) {
      throw InputError("Problem/Domain/Upper",
                       fmt::format("along x{} the domain runs from {} to {}; give finite bounds "
                                   "with Upper above Lower",
                                   i + 1, lower[i], upper[i]));
    }
  }
  Domain domain;
  domain.lower_ = std::move(lower);
  domain.upper_ = std::move(upper);
  return domain;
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
  Domain domain = box(std::move(lower), std::move(upper));
  domain.shape_ = Shape::ball;
  return domain;
}

bool Domain::contains(double const* point) const {
  double squared_radius = 0;
  double slack = 0;
  for (int i = 0; i < dimension(); ++i) {
    double const rounding = 8 * std::numeric_limits<double>::epsilon() * std::abs(center(i));
    slack = std::fmax(slack, 1e-9 + rounding / half_width(i));
    double const offset = (point[i] - center(i)) / half_width(i);
    if (!(std::abs(offset) <= 1 + slack)) return false;
    squared_radius += offset * offset;
  }
  return shape_ == Shape::box || std::sqrt(squared_radius) <= 1 + slack;
}

double Domain::log_volume() const {
  double const d = dimension();
  if (shape_ == Shape::ball) {
    return 0.5 * d * std::log(M_PI) - std::lgamma(0.5 * d + 1) + d * std::log(half_width(0));
  }
  double sum = 0;
  for (int i = 0; i < dimension(); ++i) sum += std::log(2 * half_width(i));
  return sum;
}

double Domain::face_area_over_volume(int face) const {
  return shape_ == Shape::ball ? dimension() / half_width(0) : 0.5 / half_width(face / 2);
}

double Domain::boundary_area_over_volume() const {
  double sum = 0;
  for (int face = 0; face < face_count(); ++face) sum += face_area_over_volume(face);
  return sum;
}

std::string Domain::face_name(int face) const {
  if (shape_ == Shape::ball) return "All";
  return fmt::format("x{} {}", face / 2 + 1, face % 2 == 0 ? "Lower" : "Upper");
}

}  // namespace ekeland
