#include "region.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>

namespace ekeland::surveying {
namespace {

constexpr double interior_precision = 1e-13;
// Coarser, so that a value which picks its face by x < 1e-12 leaves no sliver on the others.
constexpr double face_precision = 1e-11;
// Off the middle, to miss the round numbers at which formulas have removable gaps.
constexpr double cut_fraction = 0.4937;

std::vector<double> roots_of_primes(std::size_t count) {
  std::vector<double> roots;
  for (int n = 2; roots.size() < count; ++n) {
    int divisor = 2;
    while (divisor * divisor <= n && n % divisor != 0) ++divisor;
    if (divisor * divisor > n) roots.push_back(std::sqrt(n));
  }
  return roots;
}

}  // namespace

Region::Region(Problem const& problem, int face, Interval times)
    : geometry_(&geometry_of(problem.domain)),
      is_curved_(!geometry_->is_product() && problem.dimension() > 1 &&
                 (face == interior || !geometry_->is_flat(face))),
      is_face_(face != interior),
      precision_(is_face_ ? face_precision : interior_precision) {
  for (int axis = 0; axis < problem.dimension(); ++axis) {
    closure_.push_back({problem.domain.lower()[axis], problem.domain.upper()[axis]});
  }
  closure_.push_back(times);
  if (is_face_ && !is_curved_) {
    // The one face of a ball in one dimension counts as two, like those of an interval.
    Interval& normal = closure_[geometry_->axis_across(face)];
    bool const is_lower = face == Geometry::lower_face(geometry_->axis_across(face));
    normal.lower = normal.upper = is_lower ? normal.lower : normal.upper;
  }
  for (int variable = 0; variable <= time(); ++variable) {
    double const inset = extent(variable) > 0 ? resolution(variable) : 0;
    sides_.push_back({closure_[variable].lower + inset, closure_[variable].upper - inset});
  }
}

double Region::resolution(int variable) const {
  double const size = arithmetic::abs(closure_[variable]).upper;
  return std::max(precision_ * extent(variable), 8 * std::numeric_limits<double>::epsilon() * size);
}

double Region::offset(int axis, double x) const {
  return 2 * (x - middle(sides_[axis])) / length(sides_[axis]);
}

// Unlike Probes, these favour no place, so that counting them estimates a measure.
std::vector<Point> Region::even_points(int count) const {
  int const d = time();
  std::vector<double> const strides = roots_of_primes(2 * d + 2);
  std::vector<Point> points(count, Point(d + 1));
  for (int number = 0; number < count; ++number) {
    auto const uniform = [&](int stream) {
      double const multiple = (number + 1) * strides[stream];
      return multiple - std::floor(multiple);
    };
    Point& point = points[number];
    for (int k = 0; k <= d; ++k) point[k] = uniform(k);
    if (is_curved_) {
      Point const within = geometry_->uniform_point(uniform, is_face_);
      std::copy(within.begin(), within.end(), point.begin());
    }
    for (int k = 0; k <= d; ++k) point[k] = sides_[k].lower + point[k] * length(sides_[k]);
  }
  return points;
}

Point Region::offsets(Point const& point) const {
  Point result(time());
  for (int axis = 0; axis < time(); ++axis) result[axis] = offset(axis, point[axis]);
  return result;
}

void Region::fit(Point& point, std::vector<int> const& kept) const {
  std::vector<bool> is_kept(point.size());
  for (int variable : kept) is_kept[variable] = true;
  Point fitted = offsets(point);
  geometry_->fit(fitted, is_kept, is_face_);
  for (int axis = 0; axis < time(); ++axis) {
    // An axis that stays keeps its last digit too.
    if (fitted[axis] == offset(axis, point[axis])) continue;
    point[axis] = middle(sides_[axis]) + 0.5 * fitted[axis] * length(sides_[axis]);
  }
}

Point Region::moved(Point point, int variable, double value) const {
  point[variable] = std::clamp(value, sides_[variable].lower, sides_[variable].upper);
  if (is_curved_ && variable != time()) fit(point, {variable});
  return point;
}

Point Region::placed(Point point, std::vector<int> const& variables) const {
  if (is_curved_) fit(point, variables);
  return point;
}

Point Region::inwards(Point point, double share) const {
  if (!is_curved_ || is_face_) return point;
  for (int axis = 0; axis < time(); ++axis)
    point[axis] -= share * (point[axis] - middle(sides_[axis]));
  return point;
}

Interval Region::chord(Point const& point, int variable) const {
  Interval const side = sides_[variable];
  if (!is_curved_ || is_face_ || variable == time()) return side;
  double const half = 0.5 * length(side) * geometry_->half_chord(offsets(point), variable);
  return {middle(side) - half, middle(side) + half};
}

bool Region::meets(Box const& box) const {
  if (!is_curved_) return true;
  Box scaled(time());
  for (int axis = 0; axis < time(); ++axis)
    scaled[axis] = {offset(axis, box[axis].lower), offset(axis, box[axis].upper)};
  return geometry_->meets(scaled, is_face_);
}

std::optional<Box> Region::split(Box& box, std::vector<int> const& variables) const {
  int longest = -1;
  double greatest = 0;
  for (int variable : variables) {
    double const size = length(box[variable]);
    if (size > resolution(variable) && size / extent(variable) > greatest) {
      greatest = size / extent(variable);
      longest = variable;
    }
  }
  if (longest < 0) return std::nullopt;
  Box upper = box;
  upper[longest].lower += cut_fraction * length(box[longest]);
  box[longest].upper = upper[longest].lower;
  return upper;
}

}  // namespace ekeland::surveying
