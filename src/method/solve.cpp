#include "ekeland/method/solve.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "method/minimax/minimax.hpp"

namespace ekeland {

void check_solvable(Problem const& problem, SolverOptions const& options) {
  for (double const time : options.output_times) {
    if (time >= 0 && time <= problem.final_time * (1 + 1e-12)) continue;
    throw InputError("Output/Times", fmt::format("the time {} is not between 0 and the Final Time "
                                                 "{}; remove it, or raise Final Time",
                                                 time, problem.final_time));
  }
  if (options.method != Method::minimax) {
    throw InputError("Solver/Method", "this version has only one method; set Method to Minimax");
  }
  minimax::check_solvable(problem, options);
}

std::vector<double> output_times(Problem const& problem, SolverOptions const& options) {
  auto times = options.output_times;
  if (times.empty()) times = minimax::step_times(problem, options.minimax);
  auto const is_final = [&](double time) { return time >= problem.final_time * (1 - 1e-12); };
  times.erase(std::remove_if(times.begin(), times.end(), is_final), times.end());
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  times.push_back(problem.final_time);
  return times;
}

std::vector<std::string> term_names(Method /*method*/) { return minimax::term_names(); }

Result solve(Problem const& problem, SolverOptions const& options, Observer& observer) {
  validate(problem);
  check_solvable(problem, options);
  return minimax::solve(problem, options, observer);
}

Result solve(Problem const& problem, SolverOptions const& options) {
  Observer silent;
  return solve(problem, options, silent);
}

std::unique_ptr<Solution> restore_solution(Problem const& problem, Archive const& archive) {
  return minimax::restore_solution(problem, archive);
}

}  // namespace ekeland
