#include "method/majorant/bound/growth.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "ekeland/problem/curvature.hpp"
#include "expression/algebra.hpp"
#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"
#include "method/majorant/bound/solution_range.hpp"
#include "problem/probes.hpp"
#include "problem/search.hpp"

namespace ekeland::majorant {
namespace {

// Of the range, so that the computed solution seldom meets the kinks at its ends.
constexpr double range_margin = 0.01;
constexpr int margin_trials = 3;
// In sizes of the solution. Further out, an overflow would pass for a pole.
constexpr double farthest_pole = 100;
// A rate is sought to within this over the final time.
constexpr double harmless_growth = 0.01;
// Of the speed: what rounding leaves of a drift along a wall.
constexpr double speed_rounding = 1e-13;

class GrowthSearch {
 public:
  explicit GrowthSearch(Equation& problem)
      : problem_(problem), capacity_(problem.whole_capacity()) {}

  Growth run() {
    if (problem_.potential_curvature) growth_.objection = curvature_objection(problem_);
    bool const has_curvature = problem_.potential_curvature && !problem_.source_has_solution;
    bool const confines_reaction = !has_curvature && !is_linear_in_solution(problem_.reaction);
    if (confines_reaction || problem_.conductivity_has_solution() ||
        !std::all_of(problem_.outflows.begin(), problem_.outflows.end(), is_linear_in_solution))
      growth_.range = with_margin(solution_range(problem_));

    has_curvature ? take_curvature() : examine_reaction();
    examine_drift();
    for (int face = 0; face < problem_.domain.face_count(); ++face) {
      double const least = examine_face(face);
      if (!is_linear_in_solution(problem_.outflows[face]))
        continue_linearly(problem_.outflows[face], Expression(least));
    }
    if (confines_reaction)
      continue_linearly(problem_.reaction, Expression(-growth_.of_reaction) * capacity_);
    for (Expression& entry : problem_.full_conductivity) {
      if (entry.depends_on_solution()) continue_linearly(entry, Expression(0.0));
    }
    return growth_;
  }

 private:
  static Expression slope_of(Expression const& formula) {
    return derivative(formula, Variable::solution());
  }

  SearchRegion region(int face = SearchRegion::inside) const {
    return {problem_.domain, {0, problem_.final_time}, growth_.range, face};
  }
  double least_rate(Expression const& formula) const {
    return least_value(formula, region(), harmless_growth / problem_.final_time).proven;
  }
  double greatest_rate(Expression const& formula) const {
    return greatest_value(formula, region(), harmless_growth / problem_.final_time).proven;
  }
  void object(std::string const& cause) {
    if (!growth_.objection) growth_.objection = cause;
  }
  std::string range_in_words() const {
    return fmt::format("for u from {:.3g} to {:.3g}, which is all that is proven of the solution",
                       growth_.range.lower, growth_.range.upper);
  }

  bool is_tame_between(double end, double u) const {
    auto const box = bounding_box(problem_.domain);
    auto const x = Probes(problem_.domain).inside(0);
    auto const is_tame = [&](Expression const& formula) {
      if (!formula.depends_on_solution()) return true;
      Interval const slopes = slope_of(formula).enclose({0, problem_.final_time}, box.data(),
                                                        {std::min(end, u), std::max(end, u)});
      return !std::isnan(formula(0, x.data(), u)) && std::isfinite(slopes.upper - slopes.lower);
    };
    auto const is_positive = [&](Expression const& formula) {
      return !formula.depends_on_solution() || formula(0, x.data(), u) > 0;
    };
    auto const& conductivity = problem_.full_conductivity;
    // Across 0, a flux such as -u^4 would turn from falling to rising.
    return std::isfinite(u) && (end * u > 0 || !problem_.has_outflows()) &&
           is_tame(problem_.reaction) &&
           std::all_of(problem_.outflows.begin(), problem_.outflows.end(), is_tame) &&
           std::all_of(conductivity.begin(), conductivity.end(), is_positive);
  }

  // Less of one, or none, where a formula has a pole or loses its value.
  Interval with_margin(Interval range) const {
    double spread = range.upper - range.lower;
    if (std::isinf(spread))
      spread =
          std::abs(problem_.typical_value - (std::isinf(range.lower) ? range.upper : range.lower));
    auto const widened = [&](double end, double direction) {
      for (int power = 1; power <= margin_trials; ++power) {
        double const margin = direction * std::pow(range_margin, power) * spread;
        if (is_tame_between(end, end + 2 * margin)) return end + margin;
      }
      return end;
    };
    return {widened(range.lower, -1), widened(range.upper, 1)};
  }

  // Its slope may have the same sign on both sides of a pole.
  bool may_have_pole(Expression const& formula, int face) const {
    if (is_linear_in_solution(formula)) return false;
    double const reach = farthest_pole * std::max(1.0, std::abs(problem_.typical_value));
    SearchRegion near = region(face);
    near.values = {std::max(near.values.lower, std::min(near.values.upper, 0.0) - reach),
                   std::min(near.values.upper, std::max(near.values.lower, 0.0) + reach)};
    return !std::isfinite(greatest_value(formula, near, std::numeric_limits<double>::max()).proven -
                          least_value(formula, near, std::numeric_limits<double>::max()).proven);
  }

  void continue_linearly(Expression& formula, Expression const& slope) const {
    Expression const u = variable_formula(Variable::solution());
    Expression const inside = clamped(u, growth_.range);
    if (inside != u)
      formula = substituted(formula, Variable::solution(), inside) + slope * (u - inside);
  }

  void take_curvature() {
    growth_.of_reaction =
        -least_rate(quotient(Expression(problem_.potential_curvature.value_or(0)), capacity_));
    SearchRegion const everywhere{problem_.domain, {}, {-HUGE_VAL, HUGE_VAL}};
    growth_.damping =
        may_jump_in(problem_.reaction, Variable::solution())
            ? HUGE_VAL
            : greatest_value(quotient(slope_of(problem_.reaction), capacity_), everywhere).proven;
    if (std::isfinite(growth_.of_reaction)) return;
    growth_.of_reaction = 0;
    object("the Potential Curvature over the capacity has no finite bound");
  }

  void examine_reaction() {
    Expression const rate = quotient(slope_of(problem_.reaction), capacity_);
    growth_.of_reaction = -least_rate(rate);
    growth_.damping = greatest_rate(rate);
    if (may_jump_in(problem_.reaction, Variable::solution()) ||
        (problem_.potential && may_jump_in(*problem_.potential, Variable::solution()))) {
      object(
          "the source or the potential's derivative may jump with u; write a kink with min, max or "
          "abs and a step with tanh, or give a potential its Potential Curvature");
    }
    if (std::isinf(growth_.damping) && may_have_pole(problem_.reaction, SearchRegion::inside))
      growth_.of_reaction = HUGE_VAL;
    if (std::isfinite(growth_.of_reaction)) return;
    growth_.of_reaction = 0;
    object("no limit could be proven on how fast the reaction grows with u, " + range_in_words());
  }

  // Half the divergence of the capacity times the drift, over the capacity.
  void examine_drift() {
    if (problem_.drift.empty()) return;
    Expression const exponent = logarithm(problem_.capacity_factor);
    Expression divergence(0.0);
    for (int axis = 0; axis < problem_.dimension(); ++axis) {
      Variable const along = Variable::axis(axis);
      Expression const speed = problem_.drift_along(axis);
      if (may_jump_in(speed, along) || (!speed.is_zero() && may_jump_in(exponent, along)))
        object(fmt::format(
            "the drift along x{0}, or the capacity that it carries, may jump along x{0}",
            axis + 1));
      divergence = divergence + derivative(speed, along) + speed * derivative(exponent, along);
      speed_ = std::max(speed_, arithmetic::abs(speed.enclose({0, problem_.final_time},
                                                              bounding_box(problem_.domain).data()))
                                    .upper);
    }
    growth_.of_drift = std::max(0.0, greatest_rate(Expression(0.5) * divergence));
    if (std::isfinite(growth_.of_drift)) return;
    growth_.of_drift = 0;
    object("the divergence of the drift has no finite bound");
  }

  // At a periodic face, it is what the drift loses on its way from the opposite face.
  Expression outward_speed(int face) const {
    auto const& domain = problem_.domain;
    FacePlane const plane = geometry_of(domain).plane_of(face);
    if (problem_.drift.empty()) return Expression(0.0);
    if (problem_.condition_on(face).type == BoundaryType::periodic) {
      Expression const carried = problem_.drift_along(plane.axis) * problem_.capacity_factor;
      Expression const own = on_face(carried, domain, face);
      Expression const other = on_face(carried, domain, Geometry::opposite_face(face));
      return own == other || plane.inwards < 0 ? Expression(0.0)
                                               : quotient(other - own, problem_.capacity_factor);
    }
    if (geometry_of(domain).is_flat(face))
      return Expression(-plane.inwards) * problem_.drift_along(plane.axis);
    shapes::Solid const solid = owner_of(domain, face).solid();
    Expression speed(0.0);
    for (int axis = 0; axis < problem_.dimension(); ++axis) {
      if (!solid.is_round(axis)) continue;
      speed =
          speed + problem_.drift_along(axis) *
                      (variable_formula(Variable::axis(axis)) - Expression(solid.center(axis))) /
                      Expression(record_of(domain, face).orientation() * solid.half_width(axis));
    }
    return speed;
  }

  // Returns at most the derivative of its outflow.
  double examine_face(int face) {
    auto const& condition = problem_.condition_on(face);
    growth_.transfers.push_back(condition.type == BoundaryType::dirichlet ? HUGE_VAL : 0);
    if (condition.type == BoundaryType::dirichlet || !is_exposed(problem_.domain, face)) return 0;
    Expression const& outflow = problem_.outflows[face];
    Expression slope =
        slope_of(outflow) +
        Expression(condition.type == BoundaryType::robin ? condition.coefficient : 0);
    double const least = least_value(slope, region(face)).proven;
    if (!(least >= 0) || may_have_pole(outflow, face) ||
        may_jump_in(outflow, Variable::solution())) {
      object(fmt::format("the flux through '{}' could not be proven to fall steadily as u rises{}",
                         problem_.domain.face_name(face),
                         is_linear_in_solution(outflow) ? "" : ", " + range_in_words()));
      return 0;
    }
    // Beyond the range, the outflow has the least slope that it has anywhere.
    if (!is_linear_in_solution(outflow)) slope = Expression(least);
    Expression const half_speed = Expression(0.5) * outward_speed(face);
    double const transfer = half_speed.is_zero()
                                ? least
                                : least_value(slope + capacity_ * half_speed, region(face)).proven;
    if (condition.type != BoundaryType::periodic)
      growth_.transfers.back() = std::max(transfer, 0.0);
    if (transfer >= 0) return least;
    double const leak = -least_value(quotient(slope, capacity_) + half_speed, region(face)).proven;
    if (std::isfinite(speed_) && leak <= speed_rounding * speed_) return least;
    growth_.leak = std::max(growth_.leak, leak);
    growth_.leaking_faces.push_back(face);
    return least;
  }

  Equation& problem_;
  Expression capacity_;
  double speed_ = 0;
  Growth growth_;
};

}  // namespace

Growth confine(Equation& problem) { return GrowthSearch(problem).run(); }

}  // namespace ekeland::majorant
