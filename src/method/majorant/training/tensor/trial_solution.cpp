#include "method/majorant/training/tensor/trial_solution.hpp"

#include <fmt/format.h>
#include <algorithm>
#include "geometry/train_density.hpp"
#include "method/majorant/ansatz/tensor_slab.hpp"
#include "method/majorant/training/tensor/equilibrated_flux.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

// It stays for the whole run, so that a slab starts from the train of the one before.
double offset_of(SlabProblem const& slab_problem) {
  auto const& analysis = slab_problem.analysis();
  if (analysis.has_built_in_dirichlet())
    return analysis.problem.condition_on(analysis.dirichlet_faces.front()).value.constant();
  Slab const* const previous = slab_problem.context().previous;
  return (previous != nullptr ? previous->ansatz() : slab_problem.ansatz()).offset;
}

}  // namespace

TrialSolution::TrialSolution(SlabProblem& slab_problem, OrderedProblem const& problem,
                             Resolution const& resolution, std::function<bool()> const& may_go_on)
    : grid_(slab_problem, problem, resolution, offset_of(slab_problem), slab_problem.next_stream(),
            [may_go_on] { may_go_on(); }),
      data_(grid_),
      solution_(solve_galerkin(grid_, data_, may_go_on)),
      cell_errors_(errors_of_solution(grid_, solution_.coefficients)),
      time_error_(std::max(solution_.time_error, time_error_of_data(grid_, data_))) {
  add_errors_of_data(grid_, data_, cell_errors_);
}

std::vector<tensor::Knots> TrialSolution::knots() const {
  std::vector<tensor::Knots> all;
  for (auto const& axis : grid_.axes) all.push_back(axis.knots);
  return all;
}

Slab TrialSolution::slab_with(std::vector<tensor::SplineTrain> const& fluxes) const {
  Ansatz ansatz = grid_.slab_problem.ansatz();
  ansatz.degree = grid_.time.start.rows - 1;
  ansatz.offset = grid_.offset;
  ansatz.flux_scale = 1;

  ansatz.face_widths.assign(ansatz.face_widths.size(), 0);
  std::vector<tensor::SplineTrain> fields{
      {knots(), tensor::scaled(1 / ansatz.amplitude, solution_.coefficients), grid_.order}};
  for (int axis = 0; axis < static_cast<int>(fluxes.size()); ++axis)
    fields.push_back(fluxes[tensor::position_in(grid_.order, axis)]);
  return TensorSlab(grid_.slab_problem.analysis().problem, grid_.slab_problem.context().problem,
                    ansatz, fields);
}

Slab TrialSolution::preview() const {
  if (!grid_.analysis.network_flux) return slab_with({});
  auto const ones =
      grid_.for_axes([&](int axis) { return tensor::filled(grid_.axes[axis].size(), 1, 1); });
  tensor::SplineTrain const zero(
      knots(), tensor::product_train(tensor::filled(grid_.time.start.rows, 1, 0), ones),
      grid_.order);
  return slab_with(std::vector(grid_.axes.size(), zero));
}

Slab TrialSolution::slab(std::function<bool()> const& may_go_on) const {
  if (!grid_.analysis.network_flux) return preview();
  return slab_with(equilibrated_flux(grid_, data_, solution_.coefficients, may_go_on));
}

TrainDensities TrialSolution::densities() const {
  if (grid_.dimension() < least_high_dimension || data_.reaction.values.empty()) return {};
  // Each node stands for a cell as wide as its weight.
  std::vector<std::vector<double>> edges;
  for (SplineSpace const& space : grid_.axes) {
    auto& own = edges.emplace_back(1, space.knots.edges.front());
    for (std::size_t i = 0; i < space.rule.nodes.size(); ++i)
      own.push_back(own.back() + space.rule.weights[i] / space.weight_at(space.rule.nodes[i]) *
                                     space.knots.length());
    own.back() = space.knots.edges.back();
  }
  return {std::make_shared<TrainDensity const>(grid_.order, edges, data_.reaction.values, false)};
}

std::string TrialSolution::description() const {
  std::vector<int> sizes;
  for (auto const& axis : grid_.axes) sizes.push_back(axis.size());
  int const rank = largest_rank(solution_.coefficients);
  if (grid_.dimension() < least_high_dimension)
    return fmt::format("{} splines and rank {}", fmt::join(sizes, "x"), rank);
  return fmt::format("up to {} splines an axis and rank {}",
                     *std::max_element(sizes.begin(), sizes.end()), rank);
}

}  // namespace ekeland::majorant
