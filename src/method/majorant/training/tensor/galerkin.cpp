#include "method/majorant/training/tensor/galerkin.hpp"

#include <algorithm>
#include <cmath>
#include "method/majorant/ansatz/tensor_slab.hpp"
#include "method/majorant/training/tensor/diffusion_operator.hpp"
#include "method/majorant/training/tensor/dirichlet_lift.hpp"
#include "method/majorant/training/tensor/reaction.hpp"
#include "method/majorant/training/tensor/spline_rounding.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"
#include "optimize/tensor/sweeps.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Table;
using tensor::Train;
using tensor::TrainOperator;

class GalerkinSolver {
 public:
  GalerkinSolver(SlabGrid const& grid, SlabData& data, std::function<bool()> const& may_go_on)
      : grid_(grid),
        data_(data),
        lift_(dirichlet_lift(grid, data)),
        settings_{tensor_thresholds::accuracy_of_sweeps * grid.resolution.accuracy,
                  tensor_thresholds::most_core_entries, grid.random, may_go_on},
        rates_(grid.time.times.size()) {
    for (int axis = 0; axis < grid.dimension(); ++axis)
      axes_.push_back(axis_operator(grid, data, axis));
    start_ = starting_state();
  }

  GalerkinSolution solve() {
    if (grid_.analysis.problem.potential) {
      Reaction reaction(grid_);
      auto solution = iterate_with(reaction);
      reaction.update(reaction.at_points(solution.coefficients), std::vector<double>(rates_.size()),
                      reaction_tolerance());
      data_.reaction.values = tensor::mapped({}, reaction.to_nodes(), reaction.values());
      return solution;
    }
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

  Table leading_matrix() const {
    return grid_.time.derivative +
           grid_.length() * grid_.time.load *
               scaled_rows(tensor::column_of(rates_), grid_.time.values * grid_.time.to_legendre);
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
    for (auto const& term : coupled_diffusion(grid_, data_, axes_, trials)) add(op, term);
    return op;
  }

  tensor::TrainSystem system() const {
    Table const in_time = grid_.length() * grid_.time.load;
    std::vector<Train> sides{tensor::mapped(grid_.time.start, {}, start_),
                             tensor::mapped(in_time, loads(), data_.source.values)};
    auto const face_load = [&](int face) {
      int const across = Geometry::axis_of_pair(face);
      SplineSpace const& space = grid_.axes[across];
      return (1 / space.knots.length()) *
             inner(axes_[across].modes.vectors, space.end(face == Geometry::upper_face(across)));
    };
    for (GridDatum const& inflow : data_.inflows)
      sides.push_back(tensor::mapped(in_time, inflow.maps(loads(), face_load), inflow.values));
    if (!lift_.empty()) {
      auto const splines =
          grid_.for_axes([&](int axis) { return tensor::identity(grid_.axes[axis].size()); });
      sides.push_back(applied(operator_on(splines, false),
                              tensor::mapped(-1.0 * grid_.time.from_legendre, {}, lift_)));
    }

    tensor::TrainSystem equations{tensor::kronecker_sum(leading_matrix(), {}, eigenvalues(), true),
                                  {},
                                  tensor::sum(sides),
                                  error_norm(grid_, axes_)};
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
    if (!lift_.empty())
      return rounded_splines(grid_, whole,
                             tensor_thresholds::accuracy_of_rounding * grid_.resolution.accuracy);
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

  double reaction_tolerance() const {
    return tensor_thresholds::accuracy_of_reaction * grid_.resolution.accuracy /
           data_.reaction.weight;
  }

  // The mean over the slab of the distance between two rates.
  double mean_distance(std::vector<double> rates, std::vector<double> const& others) const {
    for (std::size_t i = 0; i < rates.size(); ++i) rates[i] = std::abs(rates[i] - others[i]);
    return to_host((grid_.time.projection * tensor::column_of(rates)).entries)[0];
  }

  GalerkinSolution iterate_with(Reaction& reaction) {
    auto const reaction_loads =
        grid_.for_axes([&](int axis) { return axes_[axis].load * reaction.to_nodes()[axis]; });
    Train unknown = tensor::mapped(grid_.time.from_legendre.some_columns(0, 1), {}, start_);
    tensor::TrainSystem linear;
    double earlier_change = HUGE_VAL;
    double error = 0;
    double gain = 1;
    for (int step = 0, slow_steps = 0; step < tensor_thresholds::most_reaction_steps &&
                                       slow_steps < tensor_thresholds::most_slow_steps;
         ++step) {
      Train const values = reaction.at_points(coefficients(unknown));
      auto const rates = reaction.middle_rates(values);
      if (step == 0 || mean_distance(rates, rates_) * data_.reaction.weight >
                           tensor_thresholds::stale_rates * gain) {
        rates_ = rates;
        gain = 1 + mean_distance(rates, std::vector<double>(rates.size())) * data_.reaction.weight;
        linear = system();
      }
      // A step need be no more accurate than the change that it is likely to make.
      double const looseness =
          std::max(1.0, tensor_thresholds::accuracy_of_a_step *
                            std::min(earlier_change, grid_.slab_problem.ansatz().amplitude) /
                            settings_.tolerance);
      bool const has_all_ranks = reaction.update(values, rates_, looseness * reaction_tolerance());
      auto settings = settings_;
      settings.tolerance *= looseness;
      tensor::TrainSystem equations = linear;
      equations.right_side =
          tensor::sum({linear.right_side, tensor::mapped(-grid_.length() * grid_.time.load,
                                                         reaction_loads, reaction.values())});
      auto const next = solve_by_sweeps(equations, step == 0 ? Train() : unknown, settings);
      double const change = gain * norm(tensor::sum({next.solution, tensor::scaled(-1, unknown)}));
      if (!(change < HUGE_VAL)) break;
      unknown = next.solution;
      error = next.error;
      if (step > 0 && looseness == 1 && change <= settings_.tolerance)
        return result(unknown, error, true);
      bool const is_slow = change > tensor_thresholds::slowest_contraction * earlier_change;
      bool const is_near = change <= tensor_thresholds::pilot_accuracy * norm(unknown);
      // What is left is the noise of a reaction whose ranks are at their limit.
      if (is_slow && is_near && !has_all_ranks)
        return result(unknown, std::max(error, change), true);
      // Even without time, the iterate must have come near a solution.
      if (!settings_.may_go_on() && is_near) break;
      if (is_slow) ++slow_steps;
      earlier_change = change;
    }
    return result(unknown, error, earlier_change <= grid_.resolution.accuracy);
  }

  SlabGrid const& grid_;
  SlabData& data_;
  Train lift_;
  tensor::SweepSettings settings_;
  // For each time, the linear part of the reaction that the operator has taken over.
  std::vector<double> rates_;
  std::vector<AxisOperator> axes_;
  Train start_;
};

}  // namespace

GalerkinSolution solve_galerkin(SlabGrid const& grid, SlabData& data,
                                std::function<bool()> const& may_go_on) {
  return GalerkinSolver(grid, data, may_go_on).solve();
}

}  // namespace ekeland::majorant
