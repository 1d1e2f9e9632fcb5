#include "method/majorant/training/tensor/slab_data.hpp"

#include <algorithm>
#include <cmath>
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Table;
using tensor::Train;

GridDatum datum_of(SlabGrid const& grid, Expression const& formula,
                   std::vector<double> const& times, int face, double shift, double factor,
                   double weight) {
  if (factor == 0) return {{}, weight, face};
  double const tolerance =
      tensor_thresholds::accuracy_of_data * grid.resolution.accuracy / (weight * factor);
  return {tensor::scaled(factor, grid.tabulate(formula, times, face, shift, tolerance)), weight,
          face};
}

GridDatum face_datum(SlabGrid const& grid, int face) {
  auto const& problem = grid.analysis.problem;
  auto const& condition = problem.condition_on(face);
  auto const& context = grid.slab_problem.context();
  if (condition.type == BoundaryType::periodic) return {{}, 0, face};
  if (condition.type == BoundaryType::dirichlet) {
    // The residual beside the face feels an error in the data too.
    return datum_of(grid, condition.value, grid.time.times, face, grid.offset, 1, 1);
  }
  double const transfer = transfer_of(problem, face);
  double const weight = std::sqrt(context.loss_weights.flux * grid.length() *
                                  problem.domain.face_area_over_volume(face) /
                                  (1 + transfer * context.norms.robin_discount));
  bool const is_robin = condition.type == BoundaryType::robin;
  return datum_of(grid, condition.value, grid.time.times, face, is_robin ? grid.offset : 0,
                  is_robin ? transfer : 1 / problem.capacity, weight);
}

// From values at the nodes to the integrals with the B-splines, with a ramp in place of each jump.
Table ramped_load(SlabGrid const& grid, int axis) {
  SplineSpace const& space = grid.axes[axis];
  auto const& nodes = space.rule.nodes;
  Table load = space.load;
  for (double const jump : grid.features[axis].jumps) {
    std::vector<double> change;
    change.reserve(nodes.size());
    for (double const x : nodes)
      change.push_back(
          std::copysign(0.5 * std::erfc(std::abs(x - jump) / grid.resolution.ramp), jump - x));
    std::vector<double> height(nodes.size());
    auto const above = std::upper_bound(nodes.begin(), nodes.end(), jump) - nodes.begin();
    height[above] = 1;
    height[above - 1] = -1;
    load = load + outer(space.load * tensor::column_of(change), tensor::column_of(height));
  }
  return load;
}

// The spline that falls from 1 at a face to 0 within a ramp.
Table ramp_from(SlabGrid const& grid, int face) {
  FacePlane const plane = grid.analysis.geometry().plane_of(face);
  SplineSpace const& space = grid.axes[plane.axis];
  std::vector<double> ramp;
  for (double const x : space.rule.nodes)
    ramp.push_back(std::erfc(std::abs(x - plane.position) / grid.resolution.ramp));
  Table const end = space.end(plane.inwards < 0);
  return end + fit_within(space.without_ends(true, true), space.mass,
                          space.load * tensor::column_of(ramp) - space.mass * end);
}

}  // namespace

double transfer_of(Problem const& problem, int face) {
  auto const& condition = problem.condition_on(face);
  return condition.type == BoundaryType::robin ? condition.coefficient / problem.capacity : 0;
}

SlabData::SlabData(SlabGrid const& grid) : reaction{{}, grid.residual_weight()} {
  auto const& problem = grid.analysis.problem;
  double const relative = tensor_thresholds::accuracy_of_data * grid.resolution.accuracy /
                          grid.slab_problem.ansatz().amplitude;
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    if (axis > 0 && problem.conductivity.size() == 1) {
      diffusivities.push_back(diffusivities.front());
      continue;
    }
    double const tolerance = std::min(relative, tensor_thresholds::accuracy_of_data) *
                             problem.capacity * grid.analysis.least_diffusivity[axis];
    diffusivities.push_back(tensor::scaled(
        1 / problem.capacity,
        grid.tabulate(problem.conductivity_along(axis), {0}, SlabGrid::inside, 0, tolerance)));
  }
  source = datum_of(grid, problem.source, grid.time.times, SlabGrid::inside, 0,
                    1 / problem.capacity, grid.residual_weight());
  bool const is_first = grid.slab_problem.context().previous == nullptr;
  initial = datum_of(grid, problem.initial_condition, {0}, SlabGrid::inside, grid.offset,
                     is_first ? 1 : 0, 1);
  for (int face = 0; face < problem.domain.face_count(); ++face)
    faces.push_back(face_datum(grid, face));
}

Table mean_diffusivity(SlabGrid const& grid, SlabData const& data, int axis) {
  Train const means = tensor::mapped({}, grid.for_axes([&](int other) {
    return other == axis ? Table() : transposed(grid.axes[other].weights);
  }),
                                     data.diffusivities[axis]);
  Table const first = tensor::filled(1, grid.dimension() + 1, 0);
  return tensor::values_on(means, {first, axis, first}).tall();
}

// A sum over the faces. On an edge the face across the later axis counts, and the other ramps to
// it.
Train dirichlet_lift(SlabGrid const& grid, SlabData const& data) {
  auto const& faces = grid.analysis.dirichlet_faces;
  if (std::all_of(faces.begin(), faces.end(),
                  [&](int face) { return data.faces[face].values.empty(); }))
    return {};
  auto const fits = grid.for_axes([&](int axis) {
    SplineSpace const& space = grid.axes[axis];
    Table const subspace = grid.analysis.is_periodic(axis)
                               ? space.knots.periodic_basis(grid.analysis.network_flux ? 1 : 2)
                               : tensor::identity(space.size());
    return grid.dimension() == 1 ? Table()
                                 : fit_within(subspace, space.mass, ramped_load(grid, axis));
  });
  auto yielding = fits;
  std::vector<Table> ramps(data.faces.size());
  for (int const face : faces) {
    int const axis = Geometry::axis_of_pair(face);
    ramps[face] = ramp_from(grid, face);
    if (axis > 0)
      yielding[axis] =
          yielding[axis] -
          ramps[face] * inner(grid.axes[axis].end(face == Geometry::upper_face(axis)), fits[axis]);
  }
  std::vector<Train> parts;
  for (int const face : faces) {
    int const across = Geometry::axis_of_pair(face);
    auto const maps = grid.for_axes([&](int axis) {
      return axis < across ? fits[axis] : axis == across ? ramps[face] : yielding[axis];
    });
    parts.push_back(tensor::mapped(grid.time.projection, maps, data.faces[face].values));
  }
  return tensor::sum(parts);
}

}  // namespace ekeland::majorant
