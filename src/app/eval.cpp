#include <fmt/format.h>

#include <algorithm>

#include "commands.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/runtime.hpp"
#include "ekeland/io/output_folder.hpp"
#include "ekeland/io/points.hpp"
#include "ekeland/method/solve.hpp"
#include "terminal.hpp"

namespace ekeland {
namespace {

constexpr std::size_t batch_size = 8192;
// Relative to the final time. The end of a step is computed, and so differs from what a user types.
constexpr double time_rounding = 1e-9;

double time_within(double time, double reached, double final_time) {
  if (reached < 0) throw InputError("the run ended before it had a solution; repeat it");
  double const slack = time_rounding * final_time;
  if (time >= -slack && time <= reached + slack) return std::clamp(time, 0.0, reached);
  auto const unfinished =
      reached + slack < final_time ? fmt::format("; the run has not reached {}", final_time) : "";
  throw InputError(fmt::format("--time {} is outside [0, {}], where the solution is known{}", time,
                               reached, unfinished));
}

void print_values(Solution const& solution, double time, std::vector<double> const& coordinates,
                  std::size_t dimension) {
  std::string text;
  for (std::size_t axis = 1; axis <= dimension; ++axis) text += fmt::format("x{},", axis);
  text += "u\n";
  for (std::size_t first = 0; first < coordinates.size(); first += batch_size * dimension) {
    auto const last = std::min(first + batch_size * dimension, coordinates.size());
    std::vector<double> const batch(coordinates.data() + first, coordinates.data() + last);
    double const* point = batch.data();
    for (double const value : solution.values(time, batch)) {
      text += fmt::format("{},{}\n", fmt::join(point, point + dimension, ","), value);
      point += dimension;
    }
    print_result(text);
    text.clear();
  }
}

}  // namespace

ExitStatus eval_command(EvalArguments const& arguments,
                        std::vector<std::string> const& kokkos_flags) {
  auto const stored = read_output_folder(arguments.folder);
  auto const& problem = stored.deck.problem;
  if (!arguments.time && !problem.is_steady)
    throw InputError(
        fmt::format("--time is required, since the problem is not steady; give a time from 0 to {}",
                    problem.final_time));
  auto const points = read_points(arguments.points, problem.domain);
  print_messages("note", points.notes);

  Runtime const runtime(kokkos_flags);
  auto const solution = restore_solution(problem, stored.archive);
  double const time =
      time_within(problem.is_steady ? problem.final_time : arguments.time.value_or(0),
                  solution->reached_time(), problem.final_time);
  print_values(*solution, time, points.coordinates, problem.dimension());
  return ExitStatus::done;
}

}  // namespace ekeland
