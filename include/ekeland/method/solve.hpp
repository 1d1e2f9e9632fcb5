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

// A run is stopped only at the request of its observer.
enum class Status { done, tolerance_missed, stopped };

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
// Its checks of the method alone, which are cheap. Once Kokkos has started, they compare the memory
// that the run needs with that of its device.
void check_device(Problem const& problem, SolverOptions const& options);

// Sorted, with the defaults and the final time filled in.
std::vector<double> output_times(Problem const& problem, SolverOptions const& options);

// The names that a method's reports give to the terms of its functional.
std::vector<std::string> term_names(Method method);

// Throws InputError before any work, or RunError if training diverges. Kokkos must be initialised,
// and stay so while the solution lives.
Result solve(Problem const& problem, SolverOptions const& options, Observer& observer);
Result solve(Problem const& problem, SolverOptions const& options);

// Continues from a state given to Observer::on_checkpoint(), or starts if that is empty. The final
// time may have risen, and the output times, the steps and the limits of training may have changed;
// all else must be as it was. The result has the earlier outputs too, but the observer does not.
Result resume(Problem const& problem, SolverOptions const& options, Archive const& checkpoint,
              Observer& observer);

// The same for input that has passed validate() and check_solvable(), as that of a deck has.
Result resume_unchecked(Problem const& problem, SolverOptions const& options,
                        Archive const& checkpoint, Observer& observer);

// Those that a run had reported when it made the checkpoint. Needs no device.
std::vector<OutputReport> stored_outputs(Method method, Archive const& checkpoint);

std::unique_ptr<Solution> restore_solution(Problem const& problem, Archive const& archive);

}  // namespace ekeland
