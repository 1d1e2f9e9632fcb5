#include "method/majorant/training/tensor/galerkin.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "method/majorant/training/tensor/galerkin_system.hpp"
#include "method/majorant/training/tensor/lagged_terms.hpp"
#include "method/majorant/training/tensor/reaction.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Table;
using tensor::Train;

class GalerkinSolver {
 public:
  GalerkinSolver(SlabGrid const& grid, SlabData& data, std::function<bool()> const& may_go_on)
      : grid_(grid),
        data_(data),
        system_(grid, data),
        settings_{tensor_thresholds::accuracy_of_sweeps * grid.resolution.accuracy,
                  tensor_thresholds::most_core_entries, grid.random, may_go_on},
        rates_(grid.time.times.size()),
        is_lagged_(has_lagged_terms(grid)) {
    if (!data.drift.empty())
      settings_.most_local_iterations = tensor_thresholds::most_iterations_with_drift;
    if (!grid.form.reaction.is_zero() && !grid.form.has_field_of_rates()) reaction_.emplace(grid);
  }

  GalerkinSolution solve() {
    auto solution = reaction_ || is_lagged_ ? iterate() : solve_once();
    lag_at(grid_, solution.coefficients, 1, data_);
    if (!reaction_) return solution;
    reaction_->update(reaction_->at_points(solution.coefficients),
                      std::vector<double>(rates_.size()), reaction_tolerance());
    data_.reaction.values = tensor::mapped({}, reaction_->to_nodes(), reaction_->values());
    return solution;
  }

 private:
  GalerkinSolution solve_once() {
    lag_at(grid_, {}, 1, data_);
    auto equations = system_.equations(rates_);
    equations.right_side = tensor::sum({equations.right_side, system_.lagged_side({})});
    auto const [unknown, error] = solve_by_sweeps(equations, {}, settings_);
    double const hopeless =
        data_.drift.empty() ? HUGE_VAL
                            : tensor_thresholds::hopeless_sweep_error * grid_.resolution.accuracy;
    return result(unknown, error, error < hopeless);
  }

  // The method trades the jump at the start for a residual that is about as many times larger as
  // there are modes.
  GalerkinSolution result(Train const& unknown, double sweep_error, bool has_converged) const {
    if (grid_.analysis.problem.is_steady)
      return {system_.coefficients(unknown), 0, 0, sweep_error, has_converged};
    auto const& axes = system_.axes();
    Table const at_start = transposed(grid_.time.start);
    auto const onto_modes = grid_.for_axes(
        [&](int axis) { return inner(axes[axis].modes.vectors, grid_.axes[axis].mass); });
    Train const jump = tensor::sum(
        {tensor::mapped(at_start, {}, unknown), tensor::scaled(-1, system_.start()),
         tensor::mapped(at_start * grid_.time.from_legendre, onto_modes, system_.lift())});
    auto const discounts =
        grid_.for_axes([&](int axis) { return tensor::column_of(axes[axis].discounts); });
    auto const filters = grid_.for_axes([&](int axis) {
      auto factors = axes[axis].modes.values;
      for (double& factor : factors)
        factor = std::exp(-factor /
                          (tensor_thresholds::stiff_decay * at_start.columns * at_start.columns));
      return tensor::column_of(factors);
    });
    Train const error =
        tensor::scaled(1 + at_start.columns * grid_.residual_weight() / grid_.length(),
                       scaled_axes(discounts, jump));
    return {system_.coefficients(unknown), norm(scaled_axes(filters, error)), norm(error),
            sweep_error, has_converged};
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

  // Sets the rates anew if they are stale, and then returns true.
  bool renew_rates(Train const& values, bool is_first) {
    auto rates = reaction_->middle_rates(values);
    for (double& rate : rates) rate *= share_of_rates_;
    if (!is_first && mean_distance(rates, rates_) * data_.reaction.weight <=
                         tensor_thresholds::stale_rates * gain_)
      return false;
    rates_ = rates;
    gain_ = 1 + mean_distance(rates, std::vector<double>(rates.size())) * data_.reaction.weight;
    return true;
  }

  // The linear equations for the next iterate. Sets whether the ranks of the reaction suffice.
  tensor::TrainSystem linearized_at(Train const& unknown, double looseness, bool is_first) {
    Train const coefficients = system_.coefficients(unknown);
    Train const values = reaction_ ? reaction_->at_points(coefficients) : Train();
    bool const has_new_rates = reaction_ && renew_rates(values, is_first);
    lag_at(grid_, coefficients, looseness, data_);
    if (is_first || has_new_rates ||
        !std::all_of(grid_.form.inflows.begin(), grid_.form.inflows.end(), is_linear_in_solution))
      linear_ = system_.equations(rates_);
    std::vector<Train> sides{linear_.right_side, system_.lagged_side(coefficients)};
    if (reaction_) {
      has_all_ranks_ = reaction_->update(values, rates_, looseness * reaction_tolerance());
      auto const loads = grid_.for_axes(
          [&](int axis) { return system_.axes()[axis].load * reaction_->to_nodes()[axis]; });
      sides.push_back(
          tensor::mapped(-grid_.length() * grid_.time.load, loads, reaction_->values()));
    }
    tensor::TrainSystem equations = linear_;
    equations.right_side = tensor::sum(sides);
    return equations;
  }

  GalerkinSolution iterate() {
    // Where a shorter slab would not help the iteration, shorter steps must.
    bool const relaxes = is_lagged_ || grid_.analysis.problem.is_steady;
    int const most_steps =
        relaxes ? tensor_thresholds::most_lagged_steps : tensor_thresholds::most_reaction_steps;
    Train unknown =
        tensor::mapped(grid_.time.from_legendre.some_columns(0, 1), {}, system_.start());
    double earlier_change = HUGE_VAL;
    double error = 0;
    double stride = 1;
    for (int step = 0, slow_steps = 0;
         step < most_steps && slow_steps < tensor_thresholds::most_slow_steps; ++step) {
      // A step need be no more accurate than the change that it is likely to make.
      double const looseness =
          std::max(1.0, tensor_thresholds::accuracy_of_a_step *
                            std::min(earlier_change, grid_.slab_problem.ansatz().amplitude) /
                            settings_.tolerance);
      auto settings = settings_;
      settings.tolerance *= looseness;
      auto const equations = linearized_at(unknown, looseness, step == 0);
      auto const next = solve_by_sweeps(equations, step == 0 ? Train() : unknown, settings);
      double const change = gain_ * norm(tensor::sum({next.solution, tensor::scaled(-1, unknown)}));
      if (!(change < HUGE_VAL)) break;
      if (relaxes && change > earlier_change) stride /= 2;
      unknown = stride == 1 ? next.solution
                            : tensor::rounded(tensor::sum({tensor::scaled(stride, next.solution),
                                                           tensor::scaled(1 - stride, unknown)}),
                                              0);
      error = next.error;
      if (step > 0 && looseness == 1 && change <= settings_.tolerance)
        return result(unknown, error, true);
      bool const is_slow =
          change > (relaxes ? 1 : tensor_thresholds::slowest_contraction) * earlier_change;
      bool const is_near = change <= tensor_thresholds::pilot_accuracy * norm(unknown);
      // What is left is the noise of a reaction whose ranks are at their limit.
      if (is_slow && is_near && !has_all_ranks_)
        return result(unknown, std::max(error, change), true);
      // Even without time, the iterate must have come near a solution.
      if (!settings_.may_go_on() && is_near) break;
      if (is_slow) ++slow_steps;
      bool const creeps =
          !is_slow &&
          change > (1 - stride * (1 - tensor_thresholds::slowest_contraction)) * earlier_change;
      earlier_change = change;
      // The rate of a narrow sink holds back the whole domain.
      if (creeps && grid_.analysis.problem.is_steady &&
          gain_ > tensor_thresholds::least_lowered_gain) {
        share_of_rates_ /= tensor_thresholds::lowering_of_rates;
        earlier_change = HUGE_VAL;
      }
    }
    return result(unknown, error, earlier_change <= grid_.resolution.accuracy);
  }

  SlabGrid const& grid_;
  SlabData& data_;
  GalerkinSystem system_;
  tensor::SweepSettings settings_;
  // For each time, the linear part of the reaction that the operator has taken over.
  std::vector<double> rates_;
  // How many times as much as its norm a change then adds to the bound.
  double gain_ = 1;
  double share_of_rates_ = 1;
  bool is_lagged_;
  std::optional<Reaction> reaction_;
  bool has_all_ranks_ = true;
  tensor::TrainSystem linear_;
};

}  // namespace

GalerkinSolution solve_galerkin(SlabGrid const& grid, SlabData& data,
                                std::function<bool()> const& may_go_on) {
  return GalerkinSolver(grid, data, may_go_on).solve();
}

}  // namespace ekeland::majorant
