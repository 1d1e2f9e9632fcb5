#include "problem/first_guess.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/composite/composite.hpp"
#include "problem/probes.hpp"

namespace ekeland {
namespace {

// In interpreted instructions, for one mean.
constexpr int work_of_a_mean = 20000;
// The balance is sought from this size on, in so many doublings and then halvings.
constexpr double least_guess = 1e-12;
constexpr int guess_doublings = 80;
constexpr int guess_halvings = 10;

template <class Value>
double probed_mean(int cost, Value const& value_at) {
  int const count = std::max(1, work_of_a_mean / (cost + 10));
  double sum = 0;
  for (int k = 0; k < count; ++k) {
    if (double const value = value_at(k); std::isfinite(value)) sum += value;
  }
  return sum / count;
}

double net_inflow(Problem const& problem, Probes const& probes, double u) {
  int const faces = problem.domain.face_count();
  auto const cost_of = [&](Expression const& formula) {
    return static_cast<int>(formula.code().size()) + problem.dimension();
  };
  double net = probed_mean(cost_of(problem.source),
                           [&](int k) { return problem.source(0, probes.inside(k).data(), u); });
  if (problem.potential) net -= problem.potential->jet(Variable::solution(), 0, nullptr, u).first;
  for (int face = 0; face < faces; ++face) {
    auto const& condition = problem.condition_on(face);
    if (condition.type == BoundaryType::periodic) continue;
    net += problem.domain.face_area_over_volume(face) *
           probed_mean(faces * cost_of(condition.value), [&](int k) {
             auto const x = probes.on_face(face, k);
             double const value = condition.value(0, x.data(), u);
             return condition.type == BoundaryType::flux
                        ? value
                        : condition.coefficient * condition.coefficient_factor(0, x.data()) *
                              (value - u);
           });
  }
  return net;
}

}  // namespace

double first_guess(Problem const& problem) {
  Probes const probes(problem.domain);
  double sum = 0;
  int count = 0;
  for (int face = 0; face < problem.domain.face_count(); ++face) {
    auto const& condition = problem.condition_on(face);
    if (condition.type != BoundaryType::dirichlet || !is_exposed(problem.domain, face)) continue;
    double const value = condition.value(0, probes.on_face(face, 0).data());
    sum += std::isfinite(value) ? value : 0;
    ++count;
  }
  if (count > 0) return sum / count;

  double const sign = net_inflow(problem, probes, 0) < 0 ? -1 : 1;
  auto const pushes_on = [&](double size) {
    return sign * net_inflow(problem, probes, sign * size) > 0;
  };
  double below = 0;
  double above = least_guess;
  for (int doubling = 0; pushes_on(above); ++doubling) {
    if (doubling == guess_doublings) return 0;
    below = above;
    above *= 2;
  }
  for (int halving = 0; halving < guess_halvings; ++halving) {
    double const middle = 0.5 * (below + above);
    (pushes_on(middle) ? below : above) = middle;
  }
  return sign * below;
}

}  // namespace ekeland
