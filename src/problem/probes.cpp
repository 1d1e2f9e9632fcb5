#include "probes.hpp"

#include <cmath>
#include <cstddef>
#include <utility>

#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"

namespace ekeland {
namespace {

// From the boundary, in half widths.
constexpr double clearance = 1e-6;

// On a face that holes or parts have left little of.
constexpr int tries_on_a_face = 16;

void scale_to_gauge(Domain const& domain, Probes::Point& offsets, double wanted) {
  double const gauge = geometry_of(domain).gauge(offsets);
  for (double& x : offsets) x = x / gauge * wanted;
}

}  // namespace

// There are streams for the radius and the time too.
Probes::Probes(Domain const& domain)
    : domain_(domain), strides_(roots_of_primes(domain.dimension() + 2)) {}

double Probes::uniform(int number, int stream) const {
  double const multiple = (number + 1) * strides_[stream];
  return multiple - std::floor(multiple);
}

Probes::Point Probes::offsets(int number) const {
  int const d = domain_.dimension();
  Point point(d);
  for (int axis = 0; axis < d; ++axis) point[axis] = 2 * uniform(number, axis) - 1;
  // Of every eight points, one goes to a face and one to a corner.
  int const round = number / 8;
  bool const at_face = number % 8 == 3;
  bool const at_corner = number % 8 == 6;
  if (!geometry_of(domain_).is_product()) {
    scale_to_gauge(domain_, point, at_face || at_corner ? 1.0 : uniform(number, d));
  } else if (at_face) {
    point[round / 2 % d] = round % 2 == 0 ? -1.0 : 1.0;
  } else if (at_corner && round < 2) {
    point.assign(d, round == 0 ? -1.0 : 1.0);
  } else if (at_corner) {
    for (double& x : point) x = std::copysign(1.0, x);
  }
  return point;
}

Probes::Point Probes::placed(Point offsets) const {
  for (int axis = 0; axis < domain_.dimension(); ++axis) {
    // Written so that the faces are hit exactly.
    double const weight = 0.5 * (offsets[axis] + 1);
    offsets[axis] = (1 - weight) * domain_.lower()[axis] + weight * domain_.upper()[axis];
  }
  if (domain_.hole_count() > 0)
    composite_of(domain_)->leave_holes(offsets.data(), std::vector<bool>(offsets.size()));
  return offsets;
}

Probes::Point Probes::inside(int number) const {
  Point point = offsets(number);
  // By a different amount along each axis, to keep corners off the diagonal.
  for (int axis = 0; axis < domain_.dimension(); ++axis) {
    point[axis] *= 1 - clearance * (1 + uniform(number, axis));
  }
  return placed(std::move(point));
}

Probes::Point Probes::in_closure(int number) const {
  return placed(number == 0 ? Point(domain_.dimension(), 0.0) : offsets(number));
}

Probes::Point Probes::on_composite_face(int face, int number) const {
  Composite const& composite = *composite_of(domain_);
  Geometry const& owner = owner_of(domain_, face);
  Point point(domain_.dimension());
  for (int tried = number * tries_on_a_face; tried < (number + 1) * tries_on_a_face; ++tried) {
    for (int axis = 0; axis < domain_.dimension(); ++axis)
      point[axis] = owner.lower(axis) + 2 * owner.half_width(axis) * uniform(tried, axis);
    point = composite.nearest_on_face(face, std::move(point));
    if (composite.is_on_face(face, point.data())) return point;
  }
  return composite.exposure(face).point.value_or(composite.inner_point());
}

Probes::Point Probes::on_face(int face, int number) const {
  if (composite_of(domain_) != nullptr) return on_composite_face(face, number);
  if (!geometry_of(domain_).is_flat(face)) {
    Point direction = offsets(number);
    scale_to_gauge(domain_, direction, 1);
    return placed(std::move(direction));
  }
  Point point = inside(number);
  FacePlane const plane = geometry_of(domain_).plane_of(face);
  point[plane.axis] = plane.position;
  return point;
}

double Probes::time_fraction(int number) const {
  // Seven is prime to the eight above, so that both ends meet every kind of point.
  if (number % 7 == 0) return 0;
  return number % 7 == 1 ? 1 : uniform(number, domain_.dimension() + 1);
}

}  // namespace ekeland
