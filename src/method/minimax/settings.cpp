// What Minimax makes of a problem and its options, short of solving.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "core/available_memory.hpp"
#include "ekeland/core/ranks.hpp"
#include "geometry/shapes/geometry.hpp"
#include "method/minimax/minimax.hpp"

namespace ekeland::minimax {
namespace {

void require(bool holds, char const* key, std::string const& limit) {
  if (holds) return;
  throw InputError(key, fmt::format("Minimax needs {}; set Solver/Method to Majorant", limit));
}

void check_problem(Problem const& problem) {
  require(geometry_of(problem.domain).is_product(), "Problem/Domain/Shape", "a box");
  require(problem.domain.hole_count() == 0, "Problem/Domain/Holes", "a box without holes");
  require(!problem.domain.has_parts(), "Problem/Boundary", "whole faces");
  require(problem.conductivity.size() == 1 && problem.conductivity[0].is_constant(),
          "Problem/Conductivity", "one constant conductivity");
  require(problem.exponent == 2 && !problem.energy, "Problem/Exponent", "the exponent 2");
  require(!problem.potential, "Problem/Potential", "a problem without a potential");
  require(!problem.is_steady, "Problem/Steady", "a problem in time");
  require(problem.capacity_factor == Expression(1.0), "Problem/Capacity", "a constant capacity");
  require(std::all_of(problem.drift.begin(), problem.drift.end(),
                      [](Expression const& entry) { return entry.is_zero(); }),
          "Problem/Drift", "a problem without drift");
  require(!problem.source.depends_on_solution(), "Problem/Source",
          "a source that does not depend on u");
  for (auto const& condition : problem.boundary) {
    require(condition.type == BoundaryType::dirichlet && condition.value.is_zero(),
            "Problem/Boundary", "zero Dirichlet data on every face");
  }
  require(std::abs(problem.domain.log_volume()) < 600, "Problem/Domain",
          "a volume that a double can hold");
}

void check_network(MinimaxNetworkOptions const& network, std::string const& key) {
  if (network.width < 1 || network.depth < 1 || network.epochs < 0 || !(network.leak >= 0)) {
    throw InputError(key, "give a Width and Depth of at least 1, and no negative Epochs or Leak");
  }
  auto const& schedule = network.learning_rate;
  if (schedule.rates.size() != schedule.last_iterations.size() + 1) {
    throw InputError(key + "/Learning Rate", "give one more rate than Schedule has entries");
  }
  if (1.0 * network.width * network.width * network.depth > 2e8) {
    throw InputError(key + "/Width", "more than 2e8 weights; give a smaller Width or Depth");
  }
}

void check_steps(Problem const& problem, MinimaxOptions const& options) {
  auto const& times = options.step_times;
  if (times.empty() ? options.time_steps >= 1
                    : times.front() > 0 && times.back() <= problem.final_time * (1 + 1e-12) &&
                          std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()) ==
                              times.end()) {
    return;
  }
  throw InputError("Solver/Time Steps",
                   fmt::format("give a count of at least 1, or the ends of the steps, increasing "
                               "from above 0 to at most the Final Time {}",
                               problem.final_time));
}

double memory_estimate(Problem const& problem, MinimaxOptions const& options) {
  double const points = (1.0 * options.interior_points + options.boundary_points) / ranks::count();
  auto const weights = [](MinimaxNetworkOptions const& network) {
    return 1.0 * network.width * network.width * network.depth;
  };
  double const steps = options.step_times.empty() ? options.time_steps : options.step_times.size();
  return 8 * (points * (5 * problem.dimension() + 14) +
              (weights(options.primal) + weights(options.dual)) * (16 + 4 * steps));
}

}  // namespace

void check_solvable(Problem const& problem, SolverOptions const& options) {
  auto const& minimax = options.minimax;
  check_problem(problem);
  check_network(minimax.primal, "Solver/Primal");
  check_network(minimax.dual, "Solver/Dual");
  check_steps(problem, minimax);
  if (minimax.interior_points < 1 || minimax.boundary_points < 1 ||
      minimax.interior_points > 2'000'000'000 - minimax.boundary_points) {
    throw InputError("Solver/Interior Points",
                     "give at least one interior and one boundary point, and at most 2e9 in all");
  }
  if (minimax.outer_iterations < 1 || minimax.stagnation_window < 1) {
    throw InputError("Solver/Outer Iterations", "give at least 1 iteration, and a window of 1");
  }
  check_memory(memory_estimate(problem, minimax), "Solver/Interior Points",
               "take fewer points, fewer steps or smaller networks");
}

std::vector<double> step_times(Problem const& problem, MinimaxOptions const& options) {
  std::vector<double> times{0};
  if (options.step_times.empty()) {
    for (int n = 1; n < options.time_steps; ++n) {
      times.push_back(problem.final_time * n / options.time_steps);
    }
  }
  for (double const time : options.step_times) {
    if (time < problem.final_time * (1 - 1e-12)) times.push_back(time);
  }
  times.push_back(problem.final_time);
  return times;
}

std::vector<std::string> term_names() { return {"gradient", "dual", "inner_product", "penalty"}; }

bool terminates(std::vector<double> const& functionals, MinimaxOptions const& options) {
  auto const done = static_cast<std::ptrdiff_t>(functionals.size());
  std::ptrdiff_t const window = options.stagnation_window;
  if (done >= options.outer_iterations) return true;
  if (options.termination == Termination::count || done < 2 * window) return false;
  auto const end = functionals.end();
  double const recent = std::accumulate(end - window, end, 0.0);
  double const earlier = std::accumulate(end - 2 * window, end - window, 0.0);
  return std::abs(recent - earlier) <= options.stagnation_tolerance * std::abs(earlier);
}

}  // namespace ekeland::minimax
