#pragma once

#include <string>

#include "ekeland/core/random.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland::testing {

struct RandomProblem {
  // "heat", "layered", "rough", "potential" or "p-Laplace".
  std::string kind;
  Problem problem;
  std::string description;
};

// With a known solution, in 1 to 5 dimensions, at a random scale of length, time and value.
RandomProblem random_problem(RandomStream random);
// Likewise in 1 to 4 dimensions, with one of the further terms, or "mixed" with several.
RandomProblem random_problem_with_terms(RandomStream random);
// Likewise in 1 to 8 dimensions, with cylinders, holes and parts of faces.
RandomProblem random_problem_with_shapes(RandomStream random);

}  // namespace ekeland::testing
