// The thin layers that start at curved interfaces. The bound rests on none of this.

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "method/majorant/time/schedule.hpp"
#include "method/majorant/time/thresholds.hpp"
#include "problem/interfaces.hpp"
#include "problem/probes.hpp"

namespace ekeland::majorant {
namespace {

using Point = std::vector<double>;

// Two close points on either side of an interface.
std::pair<Point, Point> crossing(Expression const& level, Point below, Point above) {
  for (int halving = 0; halving < thresholds::interface_halvings; ++halving) {
    Point middle = below;
    for (std::size_t axis = 0; axis < middle.size(); ++axis)
      middle[axis] = 0.5 * (below[axis] + above[axis]);
    (level(0, middle.data()) < 0 ? below : above) = middle;
  }
  return {below, above};
}

ThinLayer::Onset contradiction(Problem const& problem, Expression const& level, Point const& below,
                               Point const& above) {
  double normal_square = 0;
  double flux_jump = 0;
  double conductivities = 0;
  for (int axis = 0; axis < problem.dimension(); ++axis) {
    double const normal = level.jet(Variable::axis(axis), 0, below.data()).first;
    normal_square += normal * normal;
    for (Point const* x : {&below, &above}) {
      double const conductivity = problem.conductivity_along(axis)(0, x->data());
      conductivities += conductivity / problem.dimension();
      flux_jump += (x == &below ? -normal : normal) * conductivity *
                   problem.initial_condition.jet(Variable::axis(axis), 0, x->data()).first;
    }
  }
  auto const jump = [&](Expression const& datum) {
    return std::abs(datum(0, above.data()) - datum(0, below.data()));
  };
  return {0, jump(problem.initial_condition),
          2 * std::abs(flux_jump) / (std::sqrt(normal_square) * conductivities),
          jump(problem.source) / problem.capacity};
}

}  // namespace

std::optional<ThinLayer> curved_layer(ProblemAnalysis const& analysis) {
  auto const& problem = analysis.problem;
  if (analysis.dimension() > thresholds::most_curved_dimension || !analysis.energy->is_quadratic())
    return {};
  auto levels = interface_levels(problem);
  for (auto const& level : interface_levels(problem.initial_condition)) levels.push_back(level);
  Probes const probes(problem.domain);
  ThinLayer::Onset largest{0, 0, 0, 0};
  for (auto const& level : levels) {
    std::vector<Point> sides[2];
    for (int i = 0; i < thresholds::interface_probes; ++i) {
      Point const x = probes.in_closure(i);
      sides[level(0, x.data()) < 0 ? 0 : 1].push_back(x);
    }
    for (int i = 0; i < thresholds::most_layer_probes && !sides[0].empty() && !sides[1].empty();
         ++i) {
      auto const [below, above] =
          crossing(level, sides[0][i % sides[0].size()], sides[1][i % sides[1].size()]);
      auto const found = contradiction(problem, level, below, above);
      for (auto const part :
           {&ThinLayer::Onset::value, &ThinLayer::Onset::slope, &ThinLayer::Onset::rate}) {
        if (std::isfinite(found.*part)) largest.*part = std::max(largest.*part, found.*part);
      }
    }
  }
  if (largest.value + largest.slope + largest.rate == 0) return {};
  return ThinLayer{ThinLayer::Kind::curved,
                   0,
                   0,
                   ThinLayer::inside,
                   thresholds::thinnest_curved_layer * 2 * problem.domain.half_width(0),
                   {largest}};
}

}  // namespace ekeland::majorant
