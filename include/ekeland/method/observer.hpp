#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ekeland/method/solution.hpp"

namespace ekeland {

// The paper's three measures, against the exact solution.
struct Errors {
  double mse = 0;
  double max_error = 0;
  // Absent where the exact solution vanishes.
  std::optional<double> relative_error;
};

struct Term {
  std::string name;
  double value = 0;
};

inline std::optional<double> term_value(std::vector<Term> const& terms, std::string const& name) {
  for (auto const& term : terms) {
    if (term.name == name) return term.value;
  }
  return std::nullopt;
}

// One outer iteration. Step 0 is the fit of the initial condition.
struct IterationReport {
  int step = 0;
  // 0 if the method chooses its steps as it goes.
  int step_count = 0;
  int iteration = 0;
  // The end of the step.
  double time = 0;
  // The estimated share of the whole run that is done.
  double progress = 0;
  std::optional<double> functional;
  // Those of term_names(method) that exist in this iteration.
  std::vector<Term> terms;
  std::optional<Errors> errors;
  // The energy phi of the solution at `time`.
  std::optional<double> energy{};
};

struct OutputReport {
  double time = 0;
  std::optional<double> functional;
  std::vector<Term> terms;
  // Bounds the root mean square error over the domain.
  std::optional<double> error_bound;
  // The root mean square of the computed solution.
  double rms = 0;
  std::optional<Errors> errors;
  std::optional<double> energy{};
};

// What the caller wants of a running method. A stop writes a checkpoint first.
enum class Request { proceed, checkpoint, stop };

// A method reports here, and touches no file or terminal itself.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual void on_iteration(IterationReport const& /*report*/) {}
  // Called in order of time, once the solution up to report.time is final.
  virtual void on_output(OutputReport const& /*report*/, Solution const& /*solution*/) {}
  // A decision of the method or a caveat that the user should hear of.
  virtual void on_note(std::string const& /*note*/) {}

  // Asked after each epoch or iteration, and after each step.
  virtual Request poll() { return Request::proceed; }
  // All that resume() needs besides the problem and the options; restore_solution() takes it too.
  // Called on request, and when the run is complete.
  virtual void on_checkpoint(Archive const& /*state*/) {}
};

}  // namespace ekeland
