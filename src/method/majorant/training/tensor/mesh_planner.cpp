#include "method/majorant/training/tensor/mesh_planner.hpp"

#include <algorithm>
#include <cmath>
#include "method/majorant/ansatz/tensor_slab.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {

std::vector<std::vector<double>> MeshPlanner::ramps(SlabProblem const& slab_problem,
                                                    Resolution const& resolution) const {
  return ramp_places(analysis_, features_, slab_problem.plan(),
                     tensor_thresholds::harmless_conflict * resolution.accuracy);
}

bool MeshPlanner::has_ramps(SlabProblem const& slab_problem, Resolution const& resolution) const {
  auto const places = ramps(slab_problem, resolution);
  return std::any_of(places.begin(), places.end(),
                     [](auto const& of_axis) { return !of_axis.empty(); });
}

CellDemands MeshPlanner::demands_of_errors(SlabGrid const& grid, CellErrors const& errors, int axis,
                                           double accuracy, bool may_coarsen) const {
  // The error of a cell has the root of its width as a factor, and each derivative costs an order.
  double const order = grid.resolution.spline_degree + (analysis_.network_flux ? 0.5 : -0.5);
  return equidistributed(grid.resolution.mesh[axis], errors[axis], features_[axis].fixed_edges,
                         tensor_thresholds::mesh_margin * accuracy / std::sqrt(grid.dimension()),
                         order, may_coarsen ? tensor_thresholds::most_coarsening : 1);
}

int MeshPlanner::most_cells(SlabProblem const& slab_problem, Resolution const& resolution) const {
  int const d = analysis_.dimension();
  int most = d == 1 ? tensor_thresholds::most_cells_of_a_line : tensor_thresholds::most_cells;
  if (has_curved_jumps(analysis_.problem, slab_problem.plan().start == 0))
    most = d == 2 ? tensor_thresholds::most_staircase_cells_in_a_plane
                  : tensor_thresholds::most_staircase_cells;
  return static_cast<int>(std::min<double>(most, resolution.affordable_cells));
}

bool MeshPlanner::is_full(SlabProblem const& slab_problem, Resolution const& resolution) const {
  int const most = most_cells(slab_problem, resolution);
  return std::any_of(resolution.mesh.begin(), resolution.mesh.end(),
                     [&](auto const& edges) { return static_cast<int>(edges.size()) >= most; });
}

Mesh MeshPlanner::mesh_meeting(std::vector<CellDemands> demands, SlabProblem const& slab_problem,
                               Resolution const& resolution) const {
  auto const places = ramps(slab_problem, resolution);
  Mesh mesh;
  for (int axis = 0; axis < analysis_.dimension(); ++axis) {
    for (double const place : places[axis])
      demands[axis].push_back(demand_of_layer(place, resolution.ramp));
    auto const& fixed = features_[axis].fixed_edges;
    double const reach =
        std::sqrt(analysis_.typical_diffusivity[axis] * slab_problem.ansatz().length());
    double const finest = std::max(
        tensor_thresholds::finest_cell * std::min(reach, fixed.back() - fixed.front()),
        tensor_thresholds::finest_cell_for_doubles * std::max(-fixed.front(), fixed.back()));
    mesh.push_back(
        cells_meeting(demands[axis], fixed, finest, most_cells(slab_problem, resolution)));
  }
  return mesh;
}

Mesh MeshPlanner::first_mesh(SlabProblem const& slab_problem, Resolution const& resolution) const {
  Slab const* const previous = slab_problem.context().previous;
  auto const inputs = problem_.reordered(slab_problem.inputs());
  std::vector<CellDemands> demands(analysis_.dimension());
  for (int axis = 0; axis < analysis_.dimension(); ++axis)
    demands[axis] =
        demands_of_layers(analysis_, inputs, features_[axis], axis, previous == nullptr);
  if (previous == nullptr) return mesh_meeting(demands, slab_problem, resolution);

  auto const& before = TensorSlab::solution_of(*previous);
  Resolution earlier = resolution;
  earlier.mesh.clear();
  for (auto const& knots : before.axes()) earlier.mesh.push_back(knots.edges);
  earlier.spline_degree = before.axes()[0].degree;
  SlabGrid grid(slab_problem, problem_, earlier, 0, {});
  for (int axis = 0; axis < analysis_.dimension(); ++axis) {
    if (grid.axes[axis].knots.multiplicities != before.axes()[axis].multiplicities)
      grid.axes[axis] =
          SplineSpace(before.axes()[axis], earlier.spline_degree + tensor_thresholds::spare_nodes,
                      grid.form.weights[axis], axis);
  }
  auto const errors = errors_of_solution(
      grid, tensor::mapped(tensor::filled(1, before.output_count(), previous->ansatz().amplitude),
                           {}, before.coefficients()));
  for (int axis = 0; axis < analysis_.dimension(); ++axis) {
    auto const more = demands_of_errors(grid, errors, axis, resolution.accuracy, true);
    demands[axis].insert(demands[axis].end(), more.begin(), more.end());
  }
  return mesh_meeting(demands, slab_problem, resolution);
}

Mesh MeshPlanner::next_mesh(TrialSolution const& trial, Resolution const& resolution,
                            double accuracy, bool may_coarsen) const {
  std::vector<CellDemands> demands(analysis_.dimension());
  for (int axis = 0; axis < analysis_.dimension(); ++axis)
    demands[axis] =
        demands_of_errors(trial.grid(), trial.cell_errors(), axis, accuracy, may_coarsen);
  return mesh_meeting(demands, trial.grid().slab_problem, resolution);
}

}  // namespace ekeland::majorant
