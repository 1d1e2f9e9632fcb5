#include "evaluation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ekeland/core/error.hpp"

namespace ekeland {
namespace {

// Relative to the final time. The end of a step is computed, and so differs from what a user types.
constexpr double time_rounding = 1e-9;

}  // namespace

double time_of_evaluation(Problem const& problem, std::optional<double> time, double reached,
                          std::string const& name) {
  double const final_time = problem.final_time;
  if (problem.is_steady) time = final_time;
  if (!time) {
    throw InputError(
        fmt::format("{} is required, since the problem is not steady; give a time from 0 to {}",
                    name, final_time));
  }
  if (reached < 0) throw InputError("the run ended before it had a solution; repeat it");
  double const slack = time_rounding * final_time;
  if (*time >= -slack && *time <= reached + slack) return std::clamp(*time, 0.0, reached);
  auto const unfinished =
      reached + slack < final_time ? fmt::format("; the run has not reached {}", final_time) : "";
  throw InputError(fmt::format("{} {} is outside [0, {}], where the solution is known{}", name,
                               *time, reached, unfinished));
}

}  // namespace ekeland
