#include "ekeland/method/solve.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "method/majorant/majorant.hpp"
#include "method/minimax/minimax.hpp"

namespace ekeland {

void check_solvable(Problem const& problem, SolverOptions const& options) {
  for (double const time : options.output_times) {
    if (time >= 0 && time <= problem.final_time * (1 + 1e-12)) continue;
    throw InputError("Output/Times", fmt::format("the time {} is not between 0 and the Final Time "
                                                 "{}; remove it, or raise Final Time",
                                                 time, problem.final_time));
  }
  check_device(problem, options);
}

void check_device(Problem const& problem, SolverOptions const& options) {
  if (options.method == Method::minimax) return minimax::check_solvable(problem, options);
  majorant::check_solvable(problem, options);
}

std::vector<double> output_times(Problem const& problem, SolverOptions const& options) {
  if (problem.is_steady) return {problem.final_time};
  auto times = options.output_times;
  if (times.empty() && options.method == Method::minimax) {
    times = minimax::step_times(problem, options.minimax);
  }
  for (int i = 0; options.output_times.empty() && options.method == Method::majorant && i < 10;
       ++i) {
    times.push_back(problem.final_time * i / 10);
  }
  auto const is_final = [&](double time) { return time >= problem.final_time * (1 - 1e-12); };
  times.erase(std::remove_if(times.begin(), times.end(), is_final), times.end());
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  times.push_back(problem.final_time);
  return times;
}

std::vector<std::string> term_names(Method method) {
  return method == Method::minimax ? minimax::term_names() : majorant::term_names();
}

Result resume(Problem const& problem, SolverOptions const& options, Archive const& checkpoint,
              Observer& observer) {
  validate(problem);
  check_solvable(problem, options);
  return resume_unchecked(problem, options, checkpoint, observer);
}

Result resume_unchecked(Problem const& problem, SolverOptions const& options,
                        Archive const& checkpoint, Observer& observer) {
  auto* const method = options.method == Method::minimax ? minimax::solve : majorant::solve;
  return method(problem, options, checkpoint, observer);
}

Result solve(Problem const& problem, SolverOptions const& options, Observer& observer) {
  return resume(problem, options, {}, observer);
}

Result solve(Problem const& problem, SolverOptions const& options) {
  Observer silent;
  return solve(problem, options, silent);
}

std::unique_ptr<Solution> restore_solution(Problem const& problem, Archive const& archive) {
  if (archive.count("minimax/times") > 0) return minimax::restore_solution(problem, archive);
  return majorant::restore_solution(problem, archive);
}

}  // namespace ekeland
