#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"
#include "ekeland/method/observer.hpp"
#include "ekeland/method/options.hpp"
#include "ekeland/method/solution.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland {

enum class Status { done, tolerance_missed };

struct Result {
  Status status = Status::done;
  // The largest root mean square of the solution over the output times, 0 included.
  double scale = 0;
  std::vector<OutputReport> outputs;
  std::unique_ptr<Solution> solution;
};

// Throws InputError if the chosen method cannot solve this problem with these options.
// Needs no device.
void check_solvable(Problem const& problem, SolverOptions const& options);

// Sorted, with the defaults and the final time filled in.
std::vector<double> output_times(Problem const& problem, SolverOptions const& options);

// The names that a method's reports give to the terms of its functional.
std::vector<std::string> term_names(Method method);

// Throws InputError before any work, or RunError if training diverges. Kokkos must be initialised,
// and stay so while the solution lives.
Result solve(Problem const& problem, SolverOptions const& options, Observer& observer);
Result solve(Problem const& problem, SolverOptions const& options);

std::unique_ptr<Solution> restore_solution(Problem const& problem, Archive const& archive);

}  // namespace ekeland
