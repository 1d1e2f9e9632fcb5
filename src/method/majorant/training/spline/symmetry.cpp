#include "method/majorant/training/spline/symmetry.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/composite/composite.hpp"
#include "method/majorant/training/spline/thresholds.hpp"
#include "problem/interfaces.hpp"
#include "problem/probes.hpp"

namespace ekeland::majorant {
namespace {

using Point = std::vector<double>;

class SymmetrySearch {
 public:
  SymmetrySearch(Problem const& problem, std::vector<Point> const& landmarks)
      : problem_(problem),
        composite_(*composite_of(problem.domain)),
        probes_(problem.domain),
        landmarks_(landmarks) {
    for (auto const* const list : {&problem.conductivity, &problem.drift}) {
      for (Expression const& entry : *list) add(entry, inside);
    }
    for (auto const* const formula : {&problem.source, &problem.capacity_factor})
      add(*formula, inside);
    if (!problem.is_steady) add(problem.initial_condition, inside);
    for (int face = 0; face < composite_.face_count(); ++face) {
      if (!is_exposed(problem.domain, face)) continue;
      add(problem.condition_on(face).value, face);
      add(problem.condition_on(face).coefficient_factor, face);
    }
    for (FacePart const& part : composite_.parts()) add(part.where, inside);
  }

  bool is_extruded(int axis) const {
    for (int solid = 0; solid < composite_.solid_count(); ++solid) {
      if (!composite_.spans(solid, axis)) return false;
    }
    return std::none_of(data_.begin(), data_.end(),
                        [&](auto const& datum) { return datum.first.depends_on_axis(axis); });
  }

  bool is_idle(int axis) const {
    for (int face = 0; face < composite_.face_count(); ++face) {
      auto const& condition = problem_.condition_on(face);
      if (composite_.plane_of(face).axis == axis && !condition.is_insulated() &&
          condition.type != BoundaryType::periodic)
        return false;
    }
    return is_extruded(axis);
  }

  // The most axes about which all is round.
  std::vector<int> round_axes() const {
    std::vector<int> candidates;
    for (int axis = 0; axis < problem_.dimension(); ++axis) {
      if (is_shape_round(axis) && problem_.drift_along(axis).is_zero()) candidates.push_back(axis);
    }
    std::vector<int> most;
    for (int k = 0;
         k < std::min<int>(spline_thresholds::tried_axes, static_cast<int>(candidates.size()));
         ++k) {
      if (std::find(most.begin(), most.end(), candidates[k]) != most.end()) continue;
      std::vector<int> alike;
      std::copy_if(
          candidates.begin() + k, candidates.end(), std::back_inserter(alike),
          [&](int axis) { return axis == candidates[k] || are_data_round(candidates[k], axis); });
      if (alike.size() > std::max<std::size_t>(most.size(), 1)) most = alike;
    }
    return most;
  }

 private:
  static constexpr int inside = -1;

  void add(Expression const& formula, int face) {
    if (!formula.axes().empty()) data_.emplace_back(formula, face);
  }

  bool is_shape_round(int axis) const {
    for (int number = 0; number < composite_.solid_count(); ++number) {
      shapes::Solid const& solid = composite_.view().solid(number);
      if (!solid.is_round(axis) ||
          std::abs(solid.center(axis) - composite_.center(axis)) > composite_.view().tolerance)
        return false;
    }
    return true;
  }

  bool are_data_round(int first, int second) const {
    if (problem_.conductivity_along(first) != problem_.conductivity_along(second)) return false;
    auto const is_round_at = [&](Expression const& formula, Point x, double time) {
      double const u = problem_.initial_condition(0, probes_.inside(0).data()) + 1;
      double const before = formula(time, x.data(), u);
      double const a = x[first] - composite_.center(first);
      double const b = x[second] - composite_.center(second);
      x[first] = composite_.center(first) + std::cos(1) * a - std::sin(1) * b;
      x[second] = composite_.center(second) + std::sin(1) * a + std::cos(1) * b;
      return !(std::abs(formula(time, x.data(), u) - before) >
               spline_thresholds::symmetry_rounding * std::abs(before));
    };
    for (auto const& [formula, face] : data_) {
      if (formula.depends_on_axis(first) != formula.depends_on_axis(second)) return false;
      for (int k = 0; formula.depends_on_axis(first) && k < spline_thresholds::symmetry_probes;
           ++k) {
        double const time = probes_.time_fraction(k) * problem_.final_time;
        if (!is_round_at(formula, face == inside ? probes_.inside(k) : probes_.on_face(face, k),
                         time))
          return false;
        if (k < static_cast<int>(landmarks_.size()) && !is_round_at(formula, landmarks_[k], time))
          return false;
      }
    }
    return true;
  }

  Problem const& problem_;
  Composite const& composite_;
  Probes probes_;
  std::vector<Point> const& landmarks_;
  // The formulas in x, each with its face.
  std::vector<std::pair<Expression, int>> data_;
};

}  // namespace

std::optional<Chart> symmetric_chart(Problem const& problem, std::vector<Point> const& landmarks) {
  SymmetrySearch const search(problem, landmarks);
  auto const round = search.round_axes();
  Chart chart{std::vector<int>(problem.dimension(), ChartView::none), Point(problem.dimension())};
  int count = 0;
  if (!round.empty()) chart.radial = count++;
  for (int axis = 0; axis < problem.dimension(); ++axis) {
    bool const is_round = std::find(round.begin(), round.end(), axis) != round.end();
    if (is_round || (search.is_idle(axis) && (count > 0 || axis + 1 < problem.dimension()))) {
      chart.origin[axis] = problem.domain.center(axis);
      if (is_round) chart.coordinate_of[axis] = chart.radial;
    } else {
      chart.coordinate_of[axis] = count++;
    }
  }
  return count <= ChartView::most_coordinates ? std::optional(chart) : std::nullopt;
}

std::optional<int> extruded_axis(Problem const& problem, Chart const& chart) {
  std::vector<Point> const no_landmarks;
  SymmetrySearch const search(problem, no_landmarks);
  for (int axis = problem.dimension() - 1; axis >= 0; --axis) {
    if (chart.coordinate_of[axis] != ChartView::none && search.is_extruded(axis)) return axis;
  }
  return std::nullopt;
}

std::vector<double> radial_breaks(Expression const& formula, Domain const& domain,
                                  Chart const& chart) {
  double const step = geometry_of(domain).solid().radius() / spline_thresholds::radial_steps;
  auto const is_radial = [&](int axis) { return chart.coordinate_of[axis] == chart.radial; };
  std::vector<double> radii;
  for (Expression const& level : interface_levels(formula)) {
    if (!std::all_of(level.axes().begin(), level.axes().end(), is_radial)) continue;
    auto const is_below = [&](double radius) {
      Point x = chart.origin;
      x[chart.view().axes[chart.radial]] += radius;
      return level(0, x.data()) < 0;
    };
    for (int k = 0; k < spline_thresholds::radial_steps; ++k) {
      Interval between{k * step, (k + 1) * step};
      if (is_below(between.lower) == is_below(between.upper)) continue;
      for (int halving = 0; halving < spline_thresholds::radial_halvings; ++halving) {
        double const middle = 0.5 * (between.lower + between.upper);
        (is_below(middle) == is_below(between.lower) ? between.lower : between.upper) = middle;
      }
      radii.push_back(between.upper);
    }
  }
  return radii;
}

}  // namespace ekeland::majorant
