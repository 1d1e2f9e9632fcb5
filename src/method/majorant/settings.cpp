#include <fmt/core.h>

#include <algorithm>

#include "method/majorant/majorant.hpp"
#include "method/memory.hpp"

namespace ekeland::majorant {
namespace {

constexpr int most_dimensions = 3000;

// The smallest network of the kind, at the points of a certificate. A network flux has d outputs
// for each mode, with d derivatives each.
double least_memory(Problem const& problem, MajorantOptions const& options) {
  double const d = problem.dimension();
  bool const is_smooth = std::all_of(problem.conductivity.begin(), problem.conductivity.end(),
                                     [](Expression const& entry) { return entry.is_smooth(); });
  double const fields = is_smooth && problem.exponent == 2 && !problem.energy ? 1 : d + 1;
  double const outputs = 6 * fields * (d + 2);
  double const parameters = (options.network == NetworkType::separable ? 26 : 4) * d + 30 * fields;
  return 8 * (outputs * (4096 + 8 * fields + 3 * parameters / fields) + 40000 * 3 * d);
}

}  // namespace

void check_solvable(Problem const& problem, SolverOptions const& options) {
  auto const& majorant = options.majorant;
  if (!(majorant.tolerance > 0)) throw InputError("Solver/Tolerance", "give a positive number");
  if (!(majorant.time_budget > 0)) throw InputError("Solver/Time Budget", "give a positive number");
  if (majorant.network == NetworkType::separable && problem.domain.shape() != Shape::box) {
    throw InputError("Solver/Network/Type", "a Separable network needs a box; write Auto or MLP");
  }
  if (problem.dimension() > most_dimensions) {
    throw InputError("Problem/Dimension",
                     fmt::format("the Sobol points end at {}", most_dimensions));
  }
  check_memory(least_memory(problem, majorant), "Problem/Dimension",
               "lower the dimension, or use the exponent 2 with a smooth conductivity");
}

std::vector<std::string> term_names() { return {"jump", "residual", "gap", "boundary"}; }

}  // namespace ekeland::majorant
