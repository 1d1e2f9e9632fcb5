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

// Beyond so many for each that is wanted, points in holes are moved instead of skipped.
constexpr int tries_of_a_point = 64;

}  // namespace

Region::Region(Problem const& problem, int face, Interval times)
    : geometry_(&geometry_of(problem.domain)),
      holes_(problem.domain.hole_count() > 0 ? composite_of(problem.domain) : nullptr),
      is_face_(face != interior),
      precision_(is_face_ ? face_precision : interior_precision) {
  FaceRecord const record = is_face_ ? record_of(problem.domain, face) : FaceRecord{0, 0};
  if (is_face_) geometry_ = &owner_of(problem.domain, face);
  is_curved_ = !geometry_->is_product() && problem.dimension() > 1;
  is_on_surface_ = is_curved_ && is_face_ && !geometry_->is_flat(record.own_face);
  if (is_on_surface_ || record.solid > 0) holes_ = nullptr;
  for (int axis = 0; axis < problem.dimension(); ++axis)
    closure_.push_back({geometry_->lower(axis), geometry_->upper(axis)});
  closure_.push_back(times);
  if (is_face_ && !is_on_surface_) {
    fixed_axis_ = geometry_->axis_across(record.own_face);
    Interval& normal = closure_[fixed_axis_];
    // The one face of a ball in one dimension counts as two, like those of an interval.
    bool const is_lower = problem.dimension() == 1
                              ? record.own_face == 0
                              : geometry_->plane_of(record.own_face).inwards > 0;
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
  return axis == fixed_axis_ ? 0 : 2 * (x - middle(sides_[axis])) / length(sides_[axis]);
}

// Unlike Probes, these favour no place, so that counting them estimates a measure.
std::vector<Point> Region::even_points(int count) const {
  int const d = time();
  std::vector<double> const strides = roots_of_primes(2 * d + 2);
  std::vector<Point> points;
  for (int number = 0; static_cast<int>(points.size()) < count; ++number) {
    auto const uniform = [&](int stream) {
      double const multiple = (number + 1) * strides[stream];
      return multiple - std::floor(multiple);
    };
    Point point(d + 1);
    for (int k = 0; k <= d; ++k) point[k] = uniform(k);
    if (is_curved_) {
      Point const within = geometry_->uniform_point(uniform, is_on_surface_);
      std::copy(within.begin(), within.end(), point.begin());
    }
    for (int k = 0; k <= d; ++k) point[k] = sides_[k].lower + point[k] * length(sides_[k]);
    if (holes_ != nullptr && holes_->view().hole_below(0, point) != 0) {
      if (number < tries_of_a_point * count) continue;
      fit(point, {});
    }
    points.push_back(std::move(point));
  }
  return points;
}

Point Region::offsets(Point const& point) const {
  Point result(time());
  for (int axis = 0; axis < time(); ++axis) result[axis] = offset(axis, point[axis]);
  return result;
}

void Region::fit(Point& point, std::vector<int> const& kept) const {
  if (!is_curved_ && holes_ == nullptr) return;
  std::vector<bool> is_kept(point.size());
  for (int variable : kept) is_kept[variable] = true;
  Point fitted = offsets(point);
  if (is_curved_) geometry_->fit(fitted, is_kept, is_on_surface_);
  for (int axis = 0; axis < time(); ++axis) {
    // An axis that stays keeps its last digit too.
    if (fitted[axis] == offset(axis, point[axis])) continue;
    point[axis] = middle(sides_[axis]) + 0.5 * fitted[axis] * length(sides_[axis]);
  }
  if (holes_ != nullptr) holes_->leave_holes(point.data(), is_kept, fixed_axis_);
}

Point Region::moved(Point point, int variable, double value) const {
  point[variable] = std::clamp(value, sides_[variable].lower, sides_[variable].upper);
  if (variable != time()) fit(point, {variable});
  return point;
}

Point Region::placed(Point point, std::vector<int> const& variables) const {
  fit(point, variables);
  return point;
}

Point Region::inwards(Point point, double share) const {
  if (!is_curved_ || is_on_surface_) return point;
  for (int axis = 0; axis < time(); ++axis)
    point[axis] -= share * (point[axis] - middle(sides_[axis]));
  return point;
}

Interval Region::chord(Point const& point, int variable) const {
  Interval const side = sides_[variable];
  if (!is_curved_ || is_on_surface_ || variable == time()) return side;
  double const half = 0.5 * length(side) * geometry_->half_chord(offsets(point), variable);
  return {middle(side) - half, middle(side) + half};
}

bool Region::meets(Box const& box) const {
  if (holes_ != nullptr && holes_->is_in_a_hole(box, 0)) return false;
  if (!is_curved_) return true;
  Box scaled(time());
  for (int axis = 0; axis < time(); ++axis)
    scaled[axis] = {offset(axis, box[axis].lower), offset(axis, box[axis].upper)};
  return geometry_->meets(scaled, is_on_surface_);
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
