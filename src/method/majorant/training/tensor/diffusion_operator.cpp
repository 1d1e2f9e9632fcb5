#include "method/majorant/training/tensor/diffusion_operator.hpp"

#include <algorithm>
#include <cmath>
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Table;
using tensor::TrainOperator;

std::vector<double> discounts_of_modes(SlabGrid const& grid, int axis, Table const& modes) {
  SplineSpace const& space = grid.axes[axis];
  double const discount = grid.slab_problem.context().norms.residual_discount;
  std::vector<double> factors;
  for (std::size_t i = 0; i < space.rule.nodes.size(); ++i)
    factors.push_back(std::sqrt(space.rule.weights[i]) *
                      grid.discount_at(axis, space.rule.nodes[i], discount));
  auto discounts =
      to_host(row_squares(transposed(scaled_rows(tensor::column_of(factors), space.values * modes)))
                  .entries);
  for (double& square : discounts) square = std::sqrt(square);
  return discounts;
}

// The diffusion along some axes, increasing, with one diffusivity. Each of its ranks has a channel
// that has passed the derivatives, and after those one that has not.
TrainOperator diffusion_along(std::vector<int> const& along, SlabGrid const& grid,
                              tensor::Train const& diffusivity,
                              std::vector<AxisOperator> const& axes,
                              std::vector<Table> const& trials) {
  TrainOperator op{{grid.length() * tensor::identity(grid.time.start.rows)}, {}};
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    SplineSpace const& space = grid.axes[axis];
    tensor::Core const& core = diffusivity[axis];
    Table const factors = core.fibres();
    int const waiting_before = axis > along.front() ? core.left : 0;
    int const waiting_after = axis >= along.front() ? core.right : 0;
    auto& blocks = op.axes.emplace_back();
    for (bool const has_derivatives : {false, true}) {
      if (has_derivatives && !std::binary_search(along.begin(), along.end(), axis)) continue;
      Table const& basis = has_derivatives ? space.slopes : space.values;
      Table const test = scaled_rows(space.weights, basis * axes[axis].modes.vectors);
      Table const trial = basis * trials[axis];
      for (int pair = 0; pair < factors.columns; ++pair) {
        Table const matrix = inner(test, scaled_rows(factors.some_columns(pair, 1), trial));
        int const from = pair % core.left;
        int const to = pair / core.left;
        if (has_derivatives) blocks.push_back({waiting_before + from, to, matrix});
        if (!has_derivatives && axis > along.front()) blocks.push_back({from, to, matrix});
        if (!has_derivatives && axis < along.back())
          blocks.push_back({waiting_before + from, waiting_after + to, matrix});
      }
    }
  }
  return op;
}

}  // namespace

AxisOperator axis_operator(SlabGrid const& grid, SlabData const& data, int axis) {
  SplineSpace const& space = grid.axes[axis];
  auto const& variables =
      data.frozen_diffusivities[data.diffusivities.size() == 1 ? 0 : axis].axes();
  Table of_faces = tensor::filled(space.size(), space.size(), 0);
  Table of_mean_faces = of_faces;
  for (int const face : {Geometry::lower_face(axis), Geometry::upper_face(axis)}) {
    bool const is_upper = face == Geometry::upper_face(axis);
    Table const trace = grid.length() * space.end_weight(is_upper) *
                        outer(space.end(is_upper), space.end(is_upper));
    double const transfer = transfer_of(grid, face);
    of_faces = of_faces + transfer * trace;
    of_mean_faces =
        of_mean_faces + (transfer + std::max(mean_over(grid, data.transfers[face]), 0.0)) * trace;
  }
  Table const weights = grid.length() * scaled_rows(space.weights, data.mean_diffusivities[axis]);
  Table const stiffness = inner(space.slopes, scaled_rows(weights, space.slopes)) + of_faces;
  Table const subspace = grid.analysis.is_periodic(axis)
                             ? space.knots.periodic_basis(grid.analysis.network_flux ? 1 : 2)
                             : space.without_ends(grid.is_dirichlet(Geometry::lower_face(axis)),
                                                  grid.is_dirichlet(Geometry::upper_face(axis)));
  auto const modes = eigenbasis(
      [&](Table const& basis) {
        Table const slopes = space.knots.slopes_at(space.nodes, basis);
        return inner(slopes, scaled_rows(weights, slopes)) + inner(basis, of_mean_faces * basis);
      },
      space.mass, subspace);
  return {!variables.empty() && variables != std::vector{axis},
          of_faces,
          stiffness,
          subspace,
          modes,
          inner(modes.vectors, space.load),
          discounts_of_modes(grid, axis, modes.vectors)};
}

// A spline overlaps as many neighbours as its degree. A periodic axis is folded in the middle, so
// that its ends lie in one strip.
tensor::PlaneSolver::Strips strips_of(SlabGrid const& grid, AxisOperator const& own, int axis) {
  Table const splines = inner(own.modes.vectors, grid.axes[axis].mass * own.subspace);
  int const width = grid.axes[axis].knots.degree;
  tensor::PlaneSolver::Strips strips;
  for (int first = 0, end = splines.columns; first < end;) {
    int const count = std::min(width, end - first);
    strips.push_back(splines.some_columns(first, count));
    first += count;
    int const folded = grid.analysis.is_periodic(axis) ? std::min(width, end - first) : 0;
    end -= folded;
    if (folded > 0) strips.back() = side_by_side(strips.back(), splines.some_columns(end, folded));
  }
  return strips;
}

std::vector<TrainOperator> coupled_diffusion(SlabGrid const& grid, SlabData const& data,
                                             std::vector<AxisOperator> const& axes,
                                             std::vector<Table> const& trials) {
  std::vector<std::vector<int>> groups;
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    if (!axes[axis].is_coupled) continue;
    if (groups.empty() || data.diffusivities.size() > 1) groups.emplace_back();
    groups.back().push_back(axis);
  }
  std::vector<TrainOperator> terms;
  terms.reserve(groups.size());
  for (auto const& along : groups)
    terms.push_back(
        diffusion_along(along, grid, data.diffusivity_along(along.front()), axes, trials));
  return terms;
}

// The bound feels the gradient of an error if the flux is a field of its own, and otherwise its
// residual. Hardy's weight for a mode is that of its own axis if it lies at a face, or else those
// of the others.
TrainOperator error_norm(SlabGrid const& grid, std::vector<AxisOperator> const& axes) {
  double const weight = grid.residual_weight() / grid.length();
  bool const is_steady = grid.analysis.problem.is_steady;
  Table const in_time = is_steady
                            ? tensor::identity(1)
                            : weight * weight * inner(grid.time.derivative, grid.time.derivative);
  double const gap = is_steady ? grid.slab_problem.context().loss_weights.gap : 1;
  if (grid.analysis.network_flux)
    return tensor::kronecker_sum(in_time, {}, grid.for_axes([&](int axis) {
      return gap * tensor::column_of(axes[axis].modes.values);
    }),
                                 true);
  std::vector<Table> at_faces;
  std::vector<Table> inside;
  std::vector<Table> discount_squares;
  for (AxisOperator const& axis : axes) {
    std::vector<double> near;
    std::vector<double> far;
    for (std::size_t i = 0; i < axis.discounts.size(); ++i) {
      double const square = std::pow(axis.modes.values[i] * axis.discounts[i] * weight, 2);
      bool const is_near = axis.discounts[i] < tensor_thresholds::discount_at_a_face;
      near.push_back(is_near ? square : 0);
      far.push_back(is_near ? 0 : square);
    }
    at_faces.push_back(tensor::column_of(near));
    inside.push_back(tensor::column_of(far));
    discount_squares.push_back(
        scaled_rows(tensor::column_of(axis.discounts), tensor::column_of(axis.discounts)));
  }
  TrainOperator norm = tensor::kronecker_sum(in_time, discount_squares, inside, true);
  if (!grid.analysis.dirichlet_faces.empty())
    add(norm, tensor::kronecker_sum(0.0 * in_time, {}, at_faces, true));
  return norm;
}

}  // namespace ekeland::majorant
