#include "method/majorant/training/spline/mesh_solution.hpp"

#include <algorithm>
#include <cmath>

#include "method/majorant/training/spline/linearization.hpp"
#include "method/majorant/training/spline/thresholds.hpp"

namespace ekeland::majorant {
namespace {

namespace limits = spline_thresholds;

// Along a single coordinate, points cost nothing.
int order_for(CellTree const& tree, int degree, bool has_flux) {
  if (tree.coordinate_count() == 1) return degree + 1;
  return std::max(has_flux ? degree : degree - 1, limits::least_order);
}

double bytes_of(sparse::EvolutionProblem const& problem, sparse::Dissection const& dissection) {
  double numbers = dissection.entries() * problem.times.modes;
  for (auto const& rows : problem.rows)
    numbers += static_cast<double>(rows.plain.size() + rows.pairs.size() + rows.targets.size());
  return sizeof(double) * numbers;
}

}  // namespace

MeshErrors errors_of(Slab const& slab, CellTree const& tree, SlabProblem const& slab_problem,
                     SplineDegrees degrees) {
  MeshTerms terms(slab_problem.context());
  return errors_on(terms, slab, tree,
                   order_for(tree, degrees.in_space, slab.ansatz().network_flux) + 1,
                   slab_problem.context());
}

MeshSolution solve_on(std::shared_ptr<CellTree const> const& tree, SlabProblem const& slab_problem,
                      SplineDegrees degrees, double enough,
                      std::function<bool()> const& may_go_on) {
  auto const& analysis = slab_problem.analysis();
  auto const& on_device = slab_problem.context().problem;
  bool const is_steady = analysis.problem.is_steady;
  Ansatz ansatz = slab_problem.ansatz();
  ansatz.degree = is_steady ? 0 : degrees.in_time;
  HierarchicalBasis const basis(*tree, degrees.in_space, ansatz.network_flux);
  int const order = order_for(*tree, degrees.in_space, ansatz.network_flux);
  auto const has_time = [](Expression const& entry) { return entry.depends_on_time(); };
  bool const is_exact =
      analysis.is_linear() && !analysis.problem.conductivity_changes() &&
      std::none_of(analysis.problem.drift.begin(), analysis.problem.drift.end(), has_time);

  MeshTerms terms(slab_problem.context());
  std::vector<double> coefficients(static_cast<std::size_t>(basis.unit_count()) * ansatz.modes());
  SplineSlab slab(on_device, ansatz, tree, basis, {});
  std::optional<sparse::Dissection> dissection;
  double bytes = 0;
  for (int step = 0; step < limits::most_newton_steps; ++step) {
    auto const problem = linearized(terms, slab, basis, order, is_steady);
    if (!dissection) dissection.emplace(problem.patterns, problem.unknown_count);
    bytes = bytes_of(problem, *dissection);
    auto const change = sparse::solve(problem, *dissection, enough, may_go_on);
    auto const start = coefficients;
    double loss = change.loss;
    for (int halving = 0; halving <= limits::most_step_halvings; ++halving) {
      for (std::size_t i = 0; i < start.size(); ++i)
        coefficients[i] = start[i] + std::ldexp(change.coefficients[i], -halving);
      slab = SplineSlab(on_device, ansatz, tree, basis, coefficients);
      if (!is_exact)
        loss = errors_on(terms, slab, *tree, order, slab_problem.context()).loss.total();
      if (is_exact || loss <= change.first_loss) break;
    }
    if (loss <= std::max(limits::converged_ratio * change.loss, enough) ||
        !(loss < change.first_loss) || !may_go_on())
      break;
  }
  return {slab, errors_of(slab, *tree, slab_problem, degrees), bytes};
}

}  // namespace ekeland::majorant
