#include "method/majorant/training/tensor/slab_data.hpp"

#include <algorithm>
#include <cmath>
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Table;
using tensor::Train;

GridDatum datum_of(SlabGrid const& grid, Expression const& formula,
                   std::vector<double> const& times, std::vector<int> const& faces, double shift,
                   double factor, double weight) {
  if (factor == 0) return {{}, weight, faces};
  // The errors on several faces add up by their squares.
  double const tolerance = tensor_thresholds::accuracy_of_data * grid.resolution.accuracy /
                           (weight * factor * std::sqrt(std::max<std::size_t>(faces.size(), 1)));
  return {tensor::scaled(factor, grid.tabulate(formula, times, faces, shift, tolerance)), weight,
          faces};
}

// The residual beside a face feels an error in its values too.
GridDatum boundary_value_on(SlabGrid const& grid, std::vector<int> const& faces) {
  return datum_of(grid, grid.analysis.problem.condition_on(faces.front()).value, grid.time.times,
                  faces, grid.offset, 1, 1);
}

GridDatum inflow_on(SlabGrid const& grid, std::vector<int> const& faces) {
  auto const& problem = grid.analysis.problem;
  auto const& condition = problem.condition_on(faces.front());
  auto const& context = grid.slab_problem.context();
  double const transfer = transfer_of(problem, faces.front());
  double area = 0;
  for (int const face : faces) area = std::max(area, problem.domain.face_area_over_volume(face));
  double const weight = std::sqrt(context.loss_weights.flux * grid.length() * area /
                                  (1 + transfer * context.norms.robin_discount));
  bool const is_robin = condition.type == BoundaryType::robin;
  return datum_of(grid, condition.value, grid.time.times, faces, is_robin ? grid.offset : 0,
                  is_robin ? transfer : 1 / problem.capacity, weight);
}

// A train for each of many faces would cost the square of the dimension, and their sum its cube.
std::vector<std::vector<int>> face_groups(Problem const& problem, std::vector<int> const& faces) {
  std::vector<std::vector<int>> groups;
  for (int const face : faces) {
    auto const& own = problem.condition_on(face);
    auto const alike = std::find_if(groups.begin(), groups.end(), [&](auto const& group) {
      auto const& other = problem.condition_on(group.front());
      return problem.dimension() >= least_high_dimension && other.type == own.type &&
             other.coefficient == own.coefficient && other.value == own.value;
    });
    (alike == groups.end() ? groups.emplace_back() : *alike).push_back(face);
  }
  return groups;
}

// For each axis, the means of a train over all the others.
std::vector<Table> marginal_means(SlabGrid const& grid, Train const& train) {
  auto const means = grid.for_axes([&](int axis) {
    return mapped_axis(transposed(grid.axes[axis].weights), train[axis]).tall();
  });
  std::vector<Table> after(train.size(), tensor::identity(1));
  for (int axis = grid.dimension() - 1; axis > 0; --axis)
    after[axis - 1] = means[axis] * after[axis];
  Table before = tensor::identity(1);
  return grid.for_axes([&](int axis) {
    Table marginal = mapped_right(mapped_left(before, train[axis]), after[axis]).tall();
    before = before * means[axis];
    return marginal;
  });
}

}  // namespace

std::vector<Table> GridDatum::maps(std::vector<Table> of_nodes,
                                   std::function<Table(int)> const& of_face) const {
  for (int const face : faces) {
    Table& map = of_nodes[Geometry::axis_of_pair(face)];
    map = faces.size() == 1 ? of_face(face) : side_by_side(map, of_face(face));
  }
  return of_nodes;
}

double transfer_of(Problem const& problem, int face) {
  auto const& condition = problem.condition_on(face);
  return condition.type == BoundaryType::robin ? condition.coefficient / problem.capacity : 0;
}

SlabData::SlabData(SlabGrid const& grid) : reaction{{}, grid.residual_weight()} {
  auto const& problem = grid.analysis.problem;
  double const relative = tensor_thresholds::accuracy_of_data * grid.resolution.accuracy /
                          grid.slab_problem.ansatz().amplitude;
  for (int axis = 0; axis < static_cast<int>(problem.conductivity.size()); ++axis) {
    double const tolerance = std::min(relative, tensor_thresholds::accuracy_of_data) *
                             problem.capacity * grid.analysis.least_diffusivity[axis];
    diffusivities.push_back(tensor::scaled(
        1 / problem.capacity, grid.tabulate(problem.conductivity[axis], {0}, {}, 0, tolerance)));
    auto const means = marginal_means(grid, diffusivities.back());
    if (axis == 0) mean_diffusivities = means;
    mean_diffusivities[axis] = means[axis];
  }
  source = datum_of(grid, problem.source, grid.time.times, {}, 0, 1 / problem.capacity,
                    grid.residual_weight());
  bool const is_first = grid.slab_problem.context().previous == nullptr;
  initial = datum_of(grid, problem.initial_condition, {0}, {}, grid.offset, is_first ? 1 : 0, 1);
  auto const keep = [](GridDatum const& datum, std::vector<GridDatum>& data) {
    if (!datum.values.empty()) data.push_back(datum);
  };
  for (auto const& faces : face_groups(problem, grid.analysis.dirichlet_faces))
    keep(boundary_value_on(grid, faces), boundary_values);
  for (auto const& faces : face_groups(problem, grid.analysis.flux_faces))
    keep(inflow_on(grid, faces), inflows);
}

}  // namespace ekeland::majorant
