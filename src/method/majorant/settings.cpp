#include <fmt/core.h>

#include <cmath>

#include "method/majorant/majorant.hpp"
#include "method/majorant/training/family.hpp"
#include "problem/merged_parts.hpp"

namespace ekeland::majorant {
namespace {

constexpr int most_dimensions = 3000;

}  // namespace

void check_solvable(Problem const& problem, SolverOptions const& options) {
  auto const& majorant = options.majorant;
  if (!(majorant.tolerance > 0)) throw InputError("Solver/Tolerance", "give a positive number");
  if (!(majorant.absolute_tolerance > 0) ||
      (std::isinf(majorant.absolute_tolerance) && std::isinf(majorant.tolerance)))
    throw InputError("Solver/Absolute Tolerance", "give a positive number");
  if (!(majorant.time_budget > 0)) throw InputError("Solver/Time Budget", "give a positive number");
  if (problem.dimension() > most_dimensions) {
    throw InputError("Problem/Dimension",
                     fmt::format("the Sobol points end at {}", most_dimensions));
  }
  check_family(with_merged_parts(problem), majorant);
}

std::vector<std::string> term_names() {
  std::vector<std::string> names;
  for (Term const& term : named({})) names.push_back(term.name);
  return names;
}

}  // namespace ekeland::majorant
