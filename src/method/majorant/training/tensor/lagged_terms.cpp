#include "method/majorant/training/tensor/lagged_terms.hpp"

#include <algorithm>
#include <cmath>

#include "expression/algebra.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Core;
using tensor::Table;
using tensor::Train;

// At the times and the nodes of a face or of the domain, with slopes along one axis unless that is
// -1.
Train at_nodes(SlabGrid const& grid, Train const& coefficients, int face, int sloped_axis) {
  return tensor::mapped(grid.time.values, grid.for_axes([&](int axis) {
    SplineSpace const& space = grid.axes[axis];
    if (face >= 0 && axis == Geometry::axis_of_pair(face))
      return transposed(space.end(face == Geometry::upper_face(axis)));
    return axis == sloped_axis ? space.slopes : space.values;
  }),
                        coefficients);
}

Train on_face_at(SlabGrid const& grid, Expression const& formula, int face,
                 Train const& coefficients, double tolerance) {
  if (coefficients.empty() || !formula.depends_on_solution())
    return grid.tabulate(substituted(formula, Variable::solution(), Expression(grid.offset)),
                         grid.time.times, {face}, 0, tolerance);
  NodeGrid const nodes = grid.nodes_on(face);
  FormulaOfValues const of_values(formula, nodes, grid.offset);
  auto const values = tensor::fibre_values(at_nodes(grid, coefficients, face, -1));
  return grid
      .tabulate([&](tensor::Fibres const& fibres) { return of_values(fibres, values(fibres)); },
                nodes, {}, tolerance, true)
      .train;
}

Core times_entries(Core const& a, Core const& b) {
  Table const first = a.tall();
  Table const second = b.tall();
  return a.with_entries(tensor::tabulated(
      first.rows, first.columns,
      KOKKOS_LAMBDA(int i, int j) { return first(i, j) * second(i, j); }));
}

Train missed_flux(SlabGrid const& grid, Expression const& missed_diffusivity, int axis,
                  Train const& coefficients, Train const& guess, double tolerance) {
  NodeGrid const nodes = grid.nodes_on(-1);
  FormulaOfValues const of_values(missed_diffusivity, nodes, grid.offset);
  auto const values = tensor::fibre_values(at_nodes(grid, coefficients, -1, -1));
  auto const slopes = tensor::fibre_values(at_nodes(grid, coefficients, -1, axis));
  return grid
      .tabulate(
          [&](tensor::Fibres const& fibres) {
            return times_entries(of_values(fibres, values(fibres)), slopes(fibres));
          },
          nodes, guess, tolerance, true)
      .train;
}

}  // namespace

bool has_lagged_terms(SlabGrid const& grid) {
  return grid.analysis.problem.conductivity_changes() ||
         !std::all_of(grid.form.inflows.begin(), grid.form.inflows.end(), is_linear_in_solution);
}

void lag_at(SlabGrid const& grid, Train const& coefficients, double looseness, SlabData& data) {
  double const accuracy =
      looseness * tensor_thresholds::accuracy_of_data * grid.resolution.accuracy;
  data.lagged_inflows.clear();
  for (int const face : grid.analysis.flux_faces) {
    Expression const& inflow = grid.form.inflows[face];
    if (inflow.is_zero()) continue;
    double const weight = weight_of_inflow(grid, {face});
    GridDatum const datum{
        on_face_at(grid, inflow, face, coefficients, accuracy / weight), weight, {face}};
    if (!datum.values.empty()) data.lagged_inflows.push_back(datum);
    if (is_linear_in_solution(inflow) || coefficients.empty()) continue;
    double const size = std::max(std::abs(mean_over(grid, data.transfers[face])),
                                 accuracy / (weight * grid.slab_problem.ansatz().amplitude));
    data.transfers[face] =
        on_face_at(grid, Expression(-1.0) * derivative(inflow, Variable::solution()), face,
                   coefficients, tensor_thresholds::accuracy_of_slopes * size);
  }
  if (!grid.analysis.problem.conductivity_changes() || coefficients.empty()) return;
  data.lagged_fluxes.resize(grid.dimension());
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    std::size_t const entry = data.diffusivities.size() == 1 ? 0 : axis;
    if (grid.form.diffusivities[entry] == data.frozen_diffusivities[entry]) continue;
    data.lagged_fluxes[axis] = missed_flux(
        grid, grid.form.diffusivities[entry] - data.frozen_diffusivities[entry], axis, coefficients,
        data.lagged_fluxes[axis],
        accuracy * grid.analysis.typical_diffusivity[axis] / grid.gradient_weight(axis));
  }
}

}  // namespace ekeland::majorant
