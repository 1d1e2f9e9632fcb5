#include <fmt/format.h>

#include <algorithm>

#include "commands.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/runtime.hpp"
#include "ekeland/io/output_folder.hpp"
#include "ekeland/io/points.hpp"
#include "ekeland/method/solve.hpp"
#include "evaluation.hpp"
#include "terminal.hpp"

namespace ekeland {
namespace {

void print_values(Solution const& solution, double time, std::vector<double> const& coordinates,
                  std::size_t dimension) {
  std::string text;
  for (std::size_t axis = 1; axis <= dimension; ++axis) text += fmt::format("x{},", axis);
  text += "u\n";
  for (std::size_t first = 0; first < coordinates.size(); first += points_in_a_batch * dimension) {
    auto const last = std::min(first + points_in_a_batch * dimension, coordinates.size());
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
  // A missing time is reported before the points are read.
  if (!arguments.time) time_of_evaluation(problem, {}, problem.final_time, "--time");
  auto const points = read_points(arguments.points, problem.domain);
  print_messages("note", points.notes);

  Runtime const runtime(kokkos_flags);
  auto const solution = restore_solution(problem, stored.archive);
  double const time =
      time_of_evaluation(problem, arguments.time, solution->reached_time(), "--time");
  print_values(*solution, time, points.coordinates, problem.dimension());
  return ExitStatus::done;
}

}  // namespace ekeland
