#include "method/majorant/bound/solution_range.hpp"

#include <algorithm>
#include <cmath>

#include "expression/algebra.hpp"
#include "problem/search.hpp"

namespace ekeland::majorant {
namespace {

// The levels that are tried lie ever further apart, from this share of the data's size on.
constexpr double first_level_step = 1e-12;
constexpr double level_step_growth = 1.12;
constexpr int level_steps = 480;
// With more, each face gets one enclosure in place of a search.
constexpr int most_searched_faces = 8;

// Bounds sign * u from above. Levels and rates have that sign as a factor.
class Comparison {
 public:
  Comparison(Equation const& problem, double sign)
      : problem_(problem),
        sign_(sign),
        times_{0, problem.final_time},
        box_(bounding_box(problem.domain)),
        heating_(quotient(problem.heating, problem.whole_capacity())) {
    for (int face = 0; face < problem.domain.face_count(); ++face) {
      Expression const inflow = on_face(problem.inflows[face], problem.domain, face);
      if (inflows_.empty() || inflows_.back() != inflow) inflows_.push_back(inflow);
    }
  }

  // Of the initial condition and the Dirichlet data; -infinity without either.
  double highest_datum() const {
    double level =
        problem_.is_steady ? -HUGE_VAL : searched(problem_.initial_condition, SearchRegion::inside);
    for (int face = 0; face < problem_.domain.face_count(); ++face) {
      auto const& condition = problem_.condition_on(face);
      if (condition.type != BoundaryType::dirichlet) continue;
      level =
          std::max(level, problem_.domain.face_count() <= most_searched_faces
                              ? searched(condition.value, face)
                              : enclosed(on_face(condition.value, problem_.domain, face), 0, 0));
    }
    return level;
  }

  // Either nothing pushes u beyond the result, or the push is too weak to get there in time.
  double limit_from(double level, double size) const {
    double step = first_level_step * size;
    double elapsed = 0;
    for (int count = 0; count < level_steps && std::isfinite(level); ++count) {
      if (is_barrier(level)) return level;
      // For radiation, 0 may be the only barrier.
      double const next = level < 0 ? std::min(level + step, 0.0) : level + step;
      double const rate = enclosed(heating_, level, next);
      elapsed = faces_hold(level, next) ? elapsed + (rate > 0 ? (next - level) / rate : 0) : 0;
      level = next;
      if (!problem_.is_steady && elapsed >= problem_.final_time) return level;
      step *= level_step_growth;
    }
    return HUGE_VAL;
  }

  // Without data to enclose, any barrier will do. This is the last of an unbroken row of them.
  double tightened(double level, double floor, double size) const {
    double step = first_level_step * size;
    for (int count = 0; count < level_steps && level - step > floor && is_barrier(level - step);
         ++count) {
      level -= step;
      step *= level_step_growth;
    }
    return level;
  }

 private:
  double searched(Expression const& formula, int face) const {
    SearchRegion const region{problem_.domain, times_, {}, face};
    return sign_ > 0 ? greatest_value(formula, region).proven
                     : -least_value(formula, region).proven;
  }
  double enclosed(Expression const& formula, double low, double high) const {
    Interval const range = formula.enclose(times_, box_.data(),
                                           sign_ > 0 ? Interval{low, high} : Interval{-high, -low});
    return sign_ > 0 ? range.upper : -range.lower;
  }
  bool faces_hold(double low, double high) const {
    return std::all_of(inflows_.begin(), inflows_.end(),
                       [&](Expression const& inflow) { return enclosed(inflow, low, high) <= 0; });
  }
  bool is_barrier(double level) const {
    return enclosed(heating_, level, level) <= 0 && faces_hold(level, level);
  }

  Equation const& problem_;
  double sign_;
  Interval times_;
  std::vector<Interval> box_;
  Expression heating_;
  std::vector<Expression> inflows_;
};

}  // namespace

Interval solution_range(Equation const& problem) {
  Comparison const above(problem, 1);
  Comparison const below(problem, -1);
  double top = above.highest_datum();
  double bottom = -below.highest_datum();
  bool const has_data = bottom <= top;
  if (!has_data) top = bottom = problem.typical_value;
  double size = std::abs(problem.typical_value);
  for (double const end : {top, bottom})
    size = std::isfinite(end) ? std::max(size, std::abs(end)) : size;
  if (size == 0) size = 1;
  Interval range{-below.limit_from(-bottom, size), above.limit_from(top, size)};
  if (has_data) return range;
  if (std::isfinite(range.lower)) range.lower = -below.tightened(-range.lower, -range.upper, size);
  if (std::isfinite(range.upper)) range.upper = above.tightened(range.upper, range.lower, size);
  return range;
}

}  // namespace ekeland::majorant
