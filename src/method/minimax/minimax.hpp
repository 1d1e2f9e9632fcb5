#pragma once

// The method of Carini, Jensen and Nürnberg.

#include "ekeland/method/solve.hpp"

namespace ekeland::minimax {

void check_solvable(Problem const& problem, SolverOptions const& options);

// 0 and the end of each step.
std::vector<double> step_times(Problem const& problem, MinimaxOptions const& options);

std::vector<std::string> term_names();

// Whether the step ends after the outer iterations whose functionals are given.
bool terminates(std::vector<double> const& functionals, MinimaxOptions const& options);

Result solve(Problem const& problem, SolverOptions const& options, Archive const& checkpoint,
             Observer& observer);

std::unique_ptr<Solution> restore_solution(Problem const& problem, Archive const& archive);

}  // namespace ekeland::minimax
