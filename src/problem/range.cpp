#include "ekeland/problem/range.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <queue>
#include <utility>

#include "expression/algebra.hpp"
#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"
#include "search.hpp"

namespace ekeland {
namespace {

constexpr double range_tolerance = 0.02;
// Relative to the domain. Next to 0, doubles would otherwise allow a thousand bisections.
constexpr double narrowest_side = 1e-18;
// What an evaluation costs besides its instructions.
constexpr std::int64_t evaluation_overhead = 30;
// With more variables the cells stay too large for the mean value theorem to help.
constexpr std::size_t most_sloped_variables = 4;
// Beyond this many times its finite end, an infinite range of u is one cell.
constexpr double far_values = 1e6;

double middle(Interval side) { return side.lower + 0.5 * (side.upper - side.lower); }

// A box with one side for each axis that the formula depends on.
struct Cell {
  std::vector<Interval> sides;
  double bound = -HUGE_VAL;
  int depth = 0;

  // Lowest bound first. Among equals the deepest, which homes in on a thin layer of a piecewise
  // formula instead of tiling it.
  bool operator<(Cell const& other) const {
    return bound != other.bound ? bound > other.bound : depth < other.depth;
  }
};

// Interval branch and bound for the minimum of sign times a formula.
class Search {
 public:
  Search(Expression const& expression, Domain const& domain, double sign, std::int64_t work)
      : expression_(expression),
        domain_(domain),
        axes_(expression.axes()),
        sign_(sign),
        work_(work),
        box_(domain.dimension()) {
    for (int axis = 0; axis < domain.dimension(); ++axis) point_.push_back(domain.center(axis));
    minimum_ = {-HUGE_VAL, HUGE_VAL, point_};
  }

  // Terms that cancel, as in the divergence of a vortex, then leave the square of a cell's size.
  Search& with_slopes() {
    if (axes_.size() > most_sloped_variables || !expression_.is_smooth()) return *this;
    for (int const axis : axes_) slopes_.push_back(derivative(expression_, Variable::axis(axis)));
    return *this;
  }

  template <class Goal>
  Minimum run(Goal const& is_reached) {
    Cell whole;
    for (int axis : axes_) whole.sides.push_back({domain_.lower()[axis], domain_.upper()[axis]});
    add(std::move(whole));
    walk_to_corner();
    while (true) {
      minimum_.proven = std::min(minimum_.attained, indivisible_bound_);
      if (cells_.empty()) return minimum_;
      minimum_.proven = std::min(minimum_.proven, cells_.top().bound);
      if (work_ <= 0 || is_reached(minimum_)) return minimum_;
      Cell cell = cells_.top();
      cells_.pop();
      bisect(std::move(cell));
    }
  }

 private:
  void spend() {
    work_ -= static_cast<std::int64_t>(expression_.code().size()) + evaluation_overhead;
  }

  double bound_on(std::vector<Interval> const& sides) {
    spend();
    for (std::size_t k = 0; k < axes_.size(); ++k) box_[axes_[k]] = sides[k];
    Interval const range = expression_.enclose({0, HUGE_VAL}, box_.data(), {-HUGE_VAL, HUGE_VAL});
    return sign_ > 0 ? range.lower : -range.upper;
  }

  // By the mean value theorem, after bound_on() has set the box.
  double bound_by_slopes(std::vector<Interval> const& sides) {
    if (slopes_.empty()) return -HUGE_VAL;
    double bound = sign_ * expression_(0, point_.data());
    for (std::size_t k = 0; k < axes_.size(); ++k) {
      work_ -= static_cast<std::int64_t>(slopes_[k].code().size());
      bound -= 0.5 * (sides[k].upper - sides[k].lower) *
               arithmetic::abs(slopes_[k].enclose({}, box_.data())).upper;
    }
    return std::isfinite(bound) ? bound : -HUGE_VAL;
  }

  // A product holds every point of its cells, up to a rounding that must not move one off a face.
  void pull_inside() {
    if (geometry_of(domain_).is_product()) return;
    std::vector<double> offsets(point_.size());
    for (int axis : axes_) offsets[axis] = offset(axis, point_[axis]);
    double const gauge = geometry_of(domain_).gauge(offsets);
    if (gauge <= 1) return;
    for (int axis : axes_) {
      double const center = domain_.center(axis);
      point_[axis] = center + (point_[axis] - center) / gauge;
    }
  }

  void leave_holes() {
    if (domain_.hole_count() == 0) return;
    std::vector<bool> is_kept(point_.size());
    for (int const axis : axes_) is_kept[axis] = true;
    composite_of(domain_)->leave_holes(point_.data(), is_kept);
  }

  void sample() {
    spend();
    pull_inside();
    leave_holes();
    double const value = sign_ * expression_(0, point_.data());
    if (value < minimum_.attained) {
      minimum_.attained = value;
      minimum_.point = point_;
    }
  }

  // A monotone formula is least in a corner, which bisection in many dimensions would never reach.
  void walk_to_corner() {
    for (int axis : axes_) {
      for (double end : {domain_.lower()[axis], domain_.upper()[axis]}) {
        if (work_ <= 0) return;
        point_ = minimum_.point;
        point_[axis] = end;
        sample();
      }
    }
  }

  // From the centre, in half widths.
  double offset(int axis, double x) const {
    return (x - domain_.center(axis)) / domain_.half_width(axis);
  }

  void add(Cell cell) {
    if (!geometry_of(domain_).clip(cell.sides, axes_)) return;
    cell.bound = std::max(cell.bound, bound_on(cell.sides));
    for (std::size_t k = 0; k < axes_.size(); ++k) point_[axes_[k]] = middle(cell.sides[k]);
    if (std::isfinite(cell.bound)) cell.bound = std::max(cell.bound, bound_by_slopes(cell.sides));
    sample();
    if (cell.bound < minimum_.attained) cells_.push(std::move(cell));
  }

  // The side whose collapse would raise the bound most, weighted by its width, or else the widest.
  // Always taking the widest would never find a thin layer across one of a hundred axes.
  std::optional<std::size_t> side_to_bisect(Cell& cell) {
    std::optional<std::size_t> chosen;
    std::pair<double, double> best{0, 0};
    for (std::size_t k = 0; k < axes_.size() && work_ > 0; ++k) {
      Interval const side = cell.sides[k];
      double const width = (side.upper - side.lower) / (2 * domain_.half_width(axes_[k]));
      double const cut = middle(side);
      if (width < narrowest_side || cut == side.lower || cut == side.upper) continue;
      cell.sides[k] = {cut, cut};
      double const raised = bound_on(cell.sides);
      cell.sides[k] = side;
      std::pair const merit{raised > cell.bound ? (raised - cell.bound) * width : 0, width};
      if (merit > best) {
        best = merit;
        chosen = k;
      }
    }
    return chosen;
  }

  void bisect(Cell cell) {
    auto const k = side_to_bisect(cell);
    if (!k) {
      indivisible_bound_ = std::min(indivisible_bound_, cell.bound);
      return;
    }
    ++cell.depth;
    Cell upper_half = cell;
    upper_half.sides[*k].lower = cell.sides[*k].upper = middle(cell.sides[*k]);
    add(std::move(cell));
    add(std::move(upper_half));
  }

  Expression const& expression_;
  Domain const& domain_;
  std::vector<int> const& axes_;
  double sign_;
  std::int64_t work_;
  std::vector<Expression> slopes_;
  std::vector<Interval> box_;
  std::vector<double> point_;
  std::priority_queue<Cell> cells_;
  double indivisible_bound_ = HUGE_VAL;
  Minimum minimum_{};
};

// Time and u become further axes of a box.
Minimum least_of_signed(Expression expression, SearchRegion const& region, double sign,
                        double enough) {
  expression = on_face(expression, region.domain, region.face);
  auto const is_tight = [&](Minimum const& minimum) {
    return minimum.attained - minimum.proven <=
           std::max(range_tolerance * std::abs(minimum.attained), enough);
  };
  if (!expression.depends_on_time() && !expression.depends_on_solution())
    return Search(expression, region.domain, sign, search_work).with_slopes().run(is_tight);

  Interval near = region.values;
  double const reach =
      far_values * std::max({1.0, std::isfinite(near.lower) ? std::abs(near.lower) : 0,
                             std::isfinite(near.upper) ? std::abs(near.upper) : 0});
  near = {std::max(near.lower, -reach), std::min(near.upper, reach)};
  double far_bound = HUGE_VAL;
  for (Interval const far :
       {Interval{region.values.lower, near.lower}, Interval{near.upper, region.values.upper}}) {
    if (!(far.lower < far.upper)) continue;
    Interval const range =
        expression.enclose(region.times, bounding_box(region.domain).data(), far);
    far_bound = std::min(far_bound, sign > 0 ? range.lower : -range.upper);
  }
  auto lower = region.domain.lower();
  auto upper = region.domain.upper();
  for (auto const& [variable, side] :
       {std::pair(Variable::time(), region.times), std::pair(Variable::solution(), near)}) {
    bool const is_point = side.lower == side.upper;
    expression =
        substituted(expression, variable,
                    is_point ? Expression(side.lower)
                             : variable_formula(Variable::axis(static_cast<int>(lower.size()))));
    if (is_point) continue;
    lower.push_back(side.lower);
    upper.push_back(side.upper);
  }
  Minimum minimum =
      Search(expression, Domain::box(lower, upper), sign, search_work).with_slopes().run(is_tight);
  minimum.proven = std::min(minimum.proven, far_bound);
  return minimum;
}

}  // namespace

Expression on_face(Expression const& expression, Domain const& domain, int face) {
  if (face == SearchRegion::inside || !geometry_of(domain).is_flat(face)) return expression;
  FacePlane const plane = geometry_of(domain).plane_of(face);
  if (!expression.depends_on_axis(plane.axis)) return expression;
  return substituted(expression, Variable::axis(plane.axis), Expression(plane.position));
}

std::vector<Interval> bounding_box(Domain const& domain) {
  std::vector<Interval> box(domain.dimension());
  for (int axis = 0; axis < domain.dimension(); ++axis)
    box[axis] = {domain.lower()[axis], domain.upper()[axis]};
  return box;
}

Minimum least_value(Expression const& expression, SearchRegion const& region, double enough) {
  return least_of_signed(expression, region, 1, enough);
}

Minimum greatest_value(Expression const& expression, SearchRegion const& region, double enough) {
  Minimum const least = least_of_signed(expression, region, -1, enough);
  return {-least.proven, -least.attained, least.point};
}

Minimum search_sign(Expression const& expression, Domain const& domain, std::int64_t work) {
  return Search(expression, domain, 1, work).run([](Minimum const& minimum) {
    return minimum.proven > 0 || minimum.attained <= 0;
  });
}

Interval proven_range(Expression const& expression, Domain const& domain) {
  auto const is_tight = [](Minimum const& minimum) {
    return minimum.attained - minimum.proven <= range_tolerance * std::abs(minimum.attained);
  };
  return {Search(expression, domain, 1, search_work).run(is_tight).proven,
          -Search(expression, domain, -1, search_work).run(is_tight).proven};
}

}  // namespace ekeland
