#pragma once

#include <string>
#include <vector>

#include "ekeland/method/solve.hpp"

namespace ekeland::testing {

inline Expression formula(std::string const& text, int dimension) {
  Scope scope;
  scope.dimension = dimension;
  scope.has_solution = true;
  return Expression::parse(text, scope);
}

// On the unit cube, with zero Dirichlet data.
inline Problem heat_problem(int dimension, std::string const& initial,
                            std::string const& source = "0", std::string const& exact = "") {
  Problem problem;
  problem.domain = Domain::box(std::vector(dimension, 0.0), std::vector(dimension, 1.0));
  problem.initial_condition = formula(initial, dimension);
  problem.source = formula(source, dimension);
  if (!exact.empty()) problem.exact_solution = formula(exact, dimension);
  return problem;
}

struct Recorder : Observer {
  std::vector<IterationReport> iterations;
  std::vector<OutputReport> outputs;
  std::string notes;

  void on_iteration(IterationReport const& report) override { iterations.push_back(report); }
  void on_output(OutputReport const& report, Solution const& /*solution*/) override {
    outputs.push_back(report);
  }
  void on_note(std::string const& note) override { notes += note + "\n"; }
};

}  // namespace ekeland::testing
