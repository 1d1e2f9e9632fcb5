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
    : is_round_(problem.domain.shape() == Shape::ball && problem.dimension() > 1),
      is_face_(face != interior),
      precision_(is_face_ ? face_precision : interior_precision) {
  for (int axis = 0; axis < problem.dimension(); ++axis) {
    closure_.push_back({problem.domain.lower()[axis], problem.domain.upper()[axis]});
  }
  closure_.push_back(times);
  if (is_face_ && !is_round_) {
    Interval& normal = closure_[face / 2];
    normal.lower = normal.upper = face % 2 == 0 ? normal.lower : normal.upper;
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
    if (is_round_) {
      double squared = 0;
      for (int k = 0; k < d; ++k) {
        point[k] = std::sqrt(-std::log(point[k])) * std::cos(2 * M_PI * uniform(d + 1 + k));
        squared += point[k] * point[k];
      }
      double const radius = is_face_ ? 1 : std::pow(uniform(2 * d + 1), 1.0 / d);
      for (int k = 0; k < d; ++k) point[k] = 0.5 + 0.5 * point[k] * radius / std::sqrt(squared);
    }
    for (int k = 0; k <= d; ++k) point[k] = sides_[k].lower + point[k] * length(sides_[k]);
  }
  return points;
}

void Region::fit(Point& point, std::vector<int> const& kept) const {
  std::vector<bool> is_kept(point.size());
  for (int variable : kept) is_kept[variable] = true;
  double kept_square = 0;
  double free_square = 0;
  int last_free = -1;
  for (int axis = 0; axis < time(); ++axis) {
    (is_kept[axis] ? kept_square : free_square) += std::pow(offset(axis, point[axis]), 2);
    if (!is_kept[axis]) last_free = axis;
  }
  if (!is_face_ && kept_square + free_square <= 1) return;
  bool const must_move_kept = kept_square > 1 || last_free < 0;
  double const room = must_move_kept ? 0 : std::sqrt(1 - kept_square);
  double const kept_factor = must_move_kept ? 1 / std::sqrt(kept_square) : 1;
  for (int axis = 0; axis < time(); ++axis) {
    if (is_kept[axis] && !must_move_kept) continue;
    double scaled = offset(axis, point[axis]);
    if (is_kept[axis]) {
      scaled *= kept_factor;
    } else if (free_square > 0) {
      scaled *= room / std::sqrt(free_square);
    } else if (axis == last_free) {
      scaled = room;
    }
    point[axis] = middle(sides_[axis]) + 0.5 * scaled * length(sides_[axis]);
  }
}

Point Region::moved(Point point, int variable, double value) const {
  point[variable] = std::clamp(value, sides_[variable].lower, sides_[variable].upper);
  if (is_round_ && variable != time()) fit(point, {variable});
  return point;
}

Point Region::placed(Point point, std::vector<int> const& variables) const {
  if (is_round_) fit(point, variables);
  return point;
}

Point Region::inwards(Point point, double share) const {
  if (!is_round_ || is_face_) return point;
  for (int axis = 0; axis < time(); ++axis)
    point[axis] -= share * (point[axis] - middle(sides_[axis]));
  return point;
}

Interval Region::chord(Point const& point, int variable) const {
  Interval const side = sides_[variable];
  if (!is_round_ || is_face_ || variable == time()) return side;
  double room = 1;
  for (int axis = 0; axis < time(); ++axis) {
    if (axis != variable) room -= std::pow(offset(axis, point[axis]), 2);
  }
  double const half = 0.5 * length(side) * std::sqrt(std::max(room, 0.0));
  return {middle(side) - half, middle(side) + half};
}

bool Region::meets(Box const& box) const {
  if (!is_round_) return true;
  Interval squared{0, 0};
  for (int axis = 0; axis < time(); ++axis) {
    squared =
        squared + square(Interval{offset(axis, box[axis].lower), offset(axis, box[axis].upper)});
  }
  return squared.lower <= 1 + 1e-10 && (!is_face_ || squared.upper >= 1);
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
