#include "method/majorant/training/tensor/galerkin.hpp"

#include <algorithm>
#include <cmath>
#include "method/majorant/ansatz/tensor_slab.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"
#include "optimize/tensor/sweeps.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Core;
using tensor::Table;
using tensor::Train;
using tensor::TrainOperator;

// One axis in the eigenvectors of its own part of the operator. Stiffnesses have the slab's length
// as a factor.
struct AxisOperator {
  // The diffusivity along it depends on other axes too.
  bool is_coupled;
  Table of_faces;
  Table stiffness;
  // The splines that meet the conditions at its ends.
  Table subspace;
  tensor::Eigenpairs modes;
  // From values at the nodes to the coefficients of the modes.
  Table load;
  // For each mode, the root mean square of Hardy's weight over it.
  std::vector<double> discounts;
};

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

AxisOperator axis_operator(SlabGrid const& grid, SlabData const& data, int axis) {
  SplineSpace const& space = grid.axes[axis];
  auto const& problem = grid.analysis.problem;
  auto const& variables = problem.conductivity_along(axis).axes();
  Table of_faces = tensor::filled(space.size(), space.size(), 0);
  for (int const face : {Geometry::lower_face(axis), Geometry::upper_face(axis)}) {
    Table const end = space.end(face == Geometry::upper_face(axis));
    of_faces = of_faces +
               grid.length() * transfer_of(problem, face) / space.knots.length() * outer(end, end);
  }
  Table const weights =
      grid.length() * scaled_rows(space.weights, mean_diffusivity(grid, data, axis));
  Table const stiffness = inner(space.slopes, scaled_rows(weights, space.slopes)) + of_faces;
  Table const subspace = grid.analysis.is_periodic(axis)
                             ? space.knots.periodic_basis(grid.analysis.network_flux ? 1 : 2)
                             : space.without_ends(grid.is_dirichlet(Geometry::lower_face(axis)),
                                                  grid.is_dirichlet(Geometry::upper_face(axis)));
  auto const modes = eigenbasis(
      [&](Table const& basis) {
        Table const slopes = space.knots.slopes_at(space.nodes, basis);
        return inner(slopes, scaled_rows(weights, slopes)) + inner(basis, of_faces * basis);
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

Core reaction_on(DeviceProblem const& problem, Core const& values, double offset, double rate) {
  DeviceExpression const potential = problem.potential;
  double const inverse_capacity = problem.inverse_capacity;
  Table const all = values.tall();
  return values.with_entries(tensor::tabulated(
      all.rows, all.columns, KOKKOS_LAMBDA(int i, int j) {
        double const* const nowhere = nullptr;
        double const slope =
            potential.jet(Variable::solution(), 0, nowhere, offset + all(i, j)).first;
        return fabs(slope) < HUGE_VAL ? inverse_capacity * slope - rate * all(i, j) : 0.0;
      }));
}

class GalerkinSolver {
 public:
  GalerkinSolver(SlabGrid const& grid, SlabData& data, std::function<bool()> const& may_go_on)
      : grid_(grid),
        data_(data),
        lift_(dirichlet_lift(grid, data)),
        settings_{tensor_thresholds::accuracy_of_sweeps * grid.resolution.accuracy,
                  tensor_thresholds::most_core_entries, grid.random, may_go_on} {
    for (int axis = 0; axis < grid.dimension(); ++axis)
      axes_.push_back(axis_operator(grid, data, axis));
    start_ = starting_state();
  }

  GalerkinSolution solve() {
    if (grid_.analysis.problem.potential) return solve_with_reaction();
    auto const [unknown, error] = solve_by_sweeps(system(), {}, settings_);
    return result(unknown, error, std::isfinite(error));
  }

 private:
  std::vector<Table> loads() const {
    return grid_.for_axes([&](int axis) { return axes_[axis].load; });
  }
  std::vector<Table> modes() const {
    return grid_.for_axes([&](int axis) { return axes_[axis].modes.vectors; });
  }

  std::vector<Table> eigenvalues() const {
    return grid_.for_axes([&](int axis) { return tensor::column_of(axes_[axis].modes.values); });
  }

  // In the modes, with one leading entry.
  Train starting_state() const {
    Slab const* const previous = grid_.slab_problem.context().previous;
    if (previous == nullptr) return tensor::mapped({}, loads(), data_.initial.values);
    auto const& before = TensorSlab::solution_of(*previous);
    auto const maps = grid_.for_axes([&](int axis) {
      return inner(axes_[axis].modes.vectors, grid_.axes[axis].mixed_mass(before.axes()[axis]));
    });
    return tensor::mapped(tensor::filled(1, before.output_count(), previous->ansatz().amplitude),
                          maps, before.coefficients());
  }

  // The diffusion along one axis, between the modes and the given trial functions.
  TrainOperator coupled_diffusion(int along, std::vector<Table> const& trials) const {
    TrainOperator op{{grid_.length() * tensor::identity(grid_.time.start.rows)}, {}};
    for (int axis = 0; axis < grid_.dimension(); ++axis) {
      SplineSpace const& space = grid_.axes[axis];
      Table const& basis = axis == along ? space.slopes : space.values;
      Table const test = scaled_rows(space.weights, basis * axes_[axis].modes.vectors);
      Table const trial = basis * trials[axis];
      Core const& core = data_.diffusivities[along][axis];
      Table const factors = core.fibres();
      op.axes.emplace_back();
      for (int pair = 0; pair < factors.columns; ++pair) {
        op.axes.back().push_back({pair % core.left, pair / core.left,
                                  inner(test, scaled_rows(factors.some_columns(pair, 1), trial))});
      }
    }
    return op;
  }

  Table leading_matrix() const {
    return grid_.time.derivative +
           grid_.length() * data_.reaction_rate * tensor::identity(grid_.time.start.rows);
  }

  TrainOperator operator_on(std::vector<Table> const& trials, bool are_modes) const {
    auto const between = [&](int axis, Table const& matrix) {
      return inner(axes_[axis].modes.vectors, matrix * trials[axis]);
    };
    auto const masses = grid_.for_axes(
        [&](int axis) { return are_modes ? Table() : between(axis, grid_.axes[axis].mass); });
    auto const stiffnesses = grid_.for_axes([&](int axis) {
      return between(axis, axes_[axis].is_coupled ? axes_[axis].of_faces : axes_[axis].stiffness);
    });
    TrainOperator op = tensor::kronecker_sum(leading_matrix(), masses, stiffnesses, false);
    for (int axis = 0; axis < grid_.dimension(); ++axis) {
      if (axes_[axis].is_coupled) add(op, coupled_diffusion(axis, trials));
    }
    return op;
  }

  // The bound feels the gradient of an error if the flux is a field of its own, and otherwise its
  // residual. Hardy's weight for a mode is that of its own axis if it lies at a face, or else those
  // of the others.
  TrainOperator error_norm() const {
    double const weight = grid_.residual_weight() / grid_.length();
    Table const in_time = weight * weight * inner(grid_.time.derivative, grid_.time.derivative);
    if (grid_.analysis.network_flux) return tensor::kronecker_sum(in_time, {}, eigenvalues(), true);
    std::vector<Table> at_faces;
    std::vector<Table> inside;
    std::vector<Table> discount_squares;
    for (AxisOperator const& axis : axes_) {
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
    if (!grid_.analysis.dirichlet_faces.empty())
      add(norm, tensor::kronecker_sum(0.0 * in_time, {}, at_faces, true));
    return norm;
  }

  tensor::TrainSystem system() const {
    Table const in_time = grid_.length() * grid_.time.load;
    std::vector<Train> sides{tensor::mapped(grid_.time.start, {}, start_),
                             tensor::mapped(in_time, loads(), data_.source.values)};
    for (int const face : grid_.analysis.flux_faces) {
      int const across = Geometry::axis_of_pair(face);
      auto maps = loads();
      SplineSpace const& space = grid_.axes[across];
      maps[across] =
          (1 / space.knots.length()) *
          inner(axes_[across].modes.vectors, space.end(face == Geometry::upper_face(across)));
      sides.push_back(tensor::mapped(in_time, maps, data_.faces[face].values));
    }
    if (!lift_.empty()) {
      auto const splines =
          grid_.for_axes([&](int axis) { return tensor::identity(grid_.axes[axis].size()); });
      sides.push_back(applied(operator_on(splines, false),
                              tensor::mapped(-1.0 * grid_.time.from_legendre, {}, lift_)));
    }

    tensor::TrainSystem equations{tensor::kronecker_sum(leading_matrix(), {}, eigenvalues(), true),
                                  {},
                                  tensor::sum(sides),
                                  error_norm()};
    if (std::none_of(axes_.begin(), axes_.end(),
                     [](AxisOperator const& axis) { return axis.is_coupled; }))
      return equations;
    equations.matrix = operator_on(modes(), true);
    if (grid_.dimension() == 2) {
      equations.plane =
          tensor::PlaneSolver::make(*equations.matrix, leading_matrix(),
                                    {strips_of(grid_, axes_[0], 0), strips_of(grid_, axes_[1], 1)},
                                    tensor_thresholds::most_factor_entries);
    }
    return equations;
  }

  Train coefficients(Train const& unknown) const {
    Train whole = tensor::sum({tensor::mapped(grid_.time.to_legendre, modes(), unknown), lift_});
    if (!whole.empty()) return whole;
    return tensor::product_train(
        tensor::filled(grid_.time.start.rows, 1, 0),
        grid_.for_axes([&](int axis) { return tensor::filled(grid_.axes[axis].size(), 1, 1); }));
  }

  // The method trades the jump at the start for a residual that is about as many times larger as
  // there are modes.
  GalerkinSolution result(Train const& unknown, double sweep_error, bool has_converged) const {
    Table const at_start = transposed(grid_.time.start);
    auto const onto_modes = grid_.for_axes(
        [&](int axis) { return inner(axes_[axis].modes.vectors, grid_.axes[axis].mass); });
    Train const jump =
        tensor::sum({tensor::mapped(at_start, {}, unknown), tensor::scaled(-1, start_),
                     tensor::mapped(at_start * grid_.time.from_legendre, onto_modes, lift_)});
    auto const discounts =
        grid_.for_axes([&](int axis) { return tensor::column_of(axes_[axis].discounts); });
    auto const filters = grid_.for_axes([&](int axis) {
      auto factors = axes_[axis].modes.values;
      for (double& factor : factors)
        factor = std::exp(-factor /
                          (tensor_thresholds::stiff_decay * at_start.columns * at_start.columns));
      return tensor::column_of(factors);
    });
    Train const error =
        tensor::scaled(1 + at_start.columns * grid_.residual_weight() / grid_.length(),
                       scaled_axes(discounts, jump));
    return {coefficients(unknown), norm(scaled_axes(filters, error)), norm(error), sweep_error,
            has_converged};
  }

  // The middle of F'' over the values of w on some lines. With it the iteration contracts on any
  // slab if F is convex.
  double middle_rate(Train const& at_nodes) const {
    std::vector<double> indices;
    for (int variable = 0; variable <= grid_.dimension(); ++variable) {
      int const size = variable == 0 ? at_nodes[0].left : at_nodes[variable - 1].size;
      for (int line = 0; line < tensor_thresholds::cross_probes; ++line)
        indices.push_back(std::floor(size * (line + 0.5) / tensor_thresholds::cross_probes));
    }
    Table const lines =
        tensor::table_of(tensor_thresholds::cross_probes, grid_.dimension() + 1, indices);
    auto const values = to_host(tensor::values_on(at_nodes, {lines, 0, lines}).entries);
    auto const [lowest, highest] = std::minmax_element(values.begin(), values.end());
    auto const& problem = grid_.analysis.problem;
    Interval rates{HUGE_VAL, -HUGE_VAL};
    for (int i = 0; i <= tensor_thresholds::curvature_samples; ++i) {
      double const u =
          grid_.offset + *lowest + (*highest - *lowest) * i / tensor_thresholds::curvature_samples;
      double const rate =
          problem.potential->jet(Variable::solution(), 0, nullptr, u).second / problem.capacity;
      if (std::isfinite(rate)) rates = {std::min(rates.lower, rate), std::max(rates.upper, rate)};
    }
    return rates.lower + rates.upper > 0 ? 0.5 * (rates.lower + rates.upper) : 0;
  }

  GalerkinSolution solve_with_reaction() {
    auto const at_nodes = [&](Train const& unknown) {
      return tensor::mapped(grid_.time.values,
                            grid_.for_axes([&](int axis) { return grid_.axes[axis].values; }),
                            coefficients(unknown));
    };
    Train unknown = tensor::mapped(grid_.time.from_legendre.some_columns(0, 1), {}, start_);
    tensor::TrainSystem linear;
    double earlier_change = HUGE_VAL;
    double error = 0;
    for (int step = 0, slow_steps = 0; step < tensor_thresholds::most_reaction_steps &&
                                       slow_steps < tensor_thresholds::most_slow_steps;
         ++step) {
      Train const values = at_nodes(unknown);
      // The first step shows where the data take the solution.
      if (step < 2) {
        data_.reaction_rate = middle_rate(values);
        linear = system();
      }
      data_.reaction.values = grid_.tabulate(
          [&](tensor::Fibres const& fibres) {
            return reaction_on(grid_.slab_problem.context().problem,
                               tensor::values_on(values, fibres), grid_.offset,
                               data_.reaction_rate);
          },
          tensor_thresholds::accuracy_of_data * grid_.resolution.accuracy / data_.reaction.weight);
      tensor::TrainSystem equations = linear;
      equations.right_side =
          tensor::sum({linear.right_side, tensor::mapped(-grid_.length() * grid_.time.load, loads(),
                                                         data_.reaction.values)});
      auto const next = solve_by_sweeps(equations, step == 0 ? Train() : unknown, settings_);
      double const change = (1 + data_.reaction_rate * data_.reaction.weight) *
                            norm(tensor::sum({next.solution, tensor::scaled(-1, unknown)}));
      if (!(change < HUGE_VAL)) break;
      unknown = next.solution;
      error = next.error;
      if (step > 0 && change <= settings_.tolerance) return result(unknown, error, true);
      // Even without time, the iterate must have come near a solution.
      if (!settings_.may_go_on() && change <= tensor_thresholds::pilot_accuracy * norm(unknown))
        break;
      if (change > tensor_thresholds::slowest_contraction * earlier_change) ++slow_steps;
      earlier_change = change;
    }
    return result(unknown, error, earlier_change <= grid_.resolution.accuracy);
  }

  SlabGrid const& grid_;
  SlabData& data_;
  Train lift_;
  tensor::SweepSettings settings_;
  std::vector<AxisOperator> axes_;
  Train start_;
};

}  // namespace

GalerkinSolution solve_galerkin(SlabGrid const& grid, SlabData& data,
                                std::function<bool()> const& may_go_on) {
  return GalerkinSolver(grid, data, may_go_on).solve();
}

}  // namespace ekeland::majorant
