#pragma once

// The method that minimises a bound on its own error; docs/majorant.md describes it.

#include "ekeland/method/solve.hpp"

namespace ekeland::majorant {

void check_solvable(Problem const& problem, SolverOptions const& options);

std::vector<std::string> term_names();

Result solve(Problem const& problem, SolverOptions const& options, Archive const& checkpoint,
             Observer& observer);

std::unique_ptr<Solution> restore_solution(Problem const& problem, Archive const& archive);

}  // namespace ekeland::majorant
