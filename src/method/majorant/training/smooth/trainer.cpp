#include "method/majorant/training/smooth/trainer.hpp"

#include <algorithm>
#include <cmath>

#include "network/smooth/architectures.hpp"

namespace ekeland::majorant {

Trainer::Trainer(Workspace& workspace, Design const& design, int degree)
    : workspace_(&workspace),
      design_(design),
      degree_(workspace.slab_problem.analysis().problem.is_steady ? 0 : degree) {}

void Trainer::start() {
  SlabProblem& slab_problem = workspace_->slab_problem;
  int const d = slab_problem.analysis().dimension();
  auto weights = empty_network(design_.architecture, design_.activation, design_.depth,
                               slab_problem.inputs(), d, slab_problem.ansatz().fields(d));
  Slab const lift = slab_problem.lift_alone();
  bool const is_steady = slab_problem.analysis().problem.is_steady;
  bool const has_state =
      !is_steady &&
      slab_problem.start_size() > thresholds::least_fitted_state * slab_problem.ansatz().amplitude;
  grow(weights, has_state ? slab_problem.misfit_of(lift) : slab_problem.residual_of(lift),
       slab_problem.next_stream());
  slab_.emplace(slab_problem.context().problem, slab_problem.ansatz(), weights);
  work_ += thresholds::seconds_of_first_units;
  has_state || is_steady ? restart_history() : begin_equation();
}

void Trainer::continue_from(TrainingState const& earlier) {
  SlabProblem const& slab_problem = workspace_->slab_problem;
  Ansatz ansatz = slab_problem.ansatz();
  ansatz.degree = degree_;
  slab_ = earlier.slab.continued(ansatz.start, ansatz, slab_problem.inputs());
  damping_ = std::min(earlier.damping, thresholds::most_continued_damping);
  restart_history();
}

void Trainer::take_up(TrainingState const& interrupted) {
  slab_ = interrupted.slab;
  damping_ = interrupted.damping;
  rows_per_parameter_ = interrupted.rows_per_parameter;
  recent_losses_ = interrupted.recent_losses;
  auto& [slab_problem, objective, optimizer] = *workspace_;
  objective.draw(*slab_, slab_problem.sampler(), slab_problem.next_stream(), rows());
  loss_ = objective.loss();
  defects_ = objective.first_loss();
}

void Trainer::begin_equation() {
  if (!slab_) start();
  if (!is_fitting_start()) return;
  losses_at_growth_.clear();
  loss_by_work_.clear();
  defects_ = {};
  slab_ = slab_->with_degree(degree_);
  restart_history();
}

void Trainer::set_degree(int degree) {
  degree_ = degree;
  if (is_fitting_start()) return;
  slab_ = slab_->with_degree(degree);
  restart_history();
}

void Trainer::restart_history() {
  auto const fit = fit_outputs(*slab_, workspace_->slab_problem.next_stream());
  slab_ = fit.slab;
  loss_ = fit.loss;
  defects_ = workspace_->objective.first_loss();
  recent_losses_.clear();
  trained_loss_ = 0;
  damping_ = std::clamp(thresholds::damping_after_change * damping_,
                        thresholds::least_restart_damping, thresholds::first_damping);
}

int Trainer::rows() const {
  return static_cast<int>(std::clamp(rows_per_parameter_ * slab_->kernels().parameter_count(),
                                     thresholds::least_parameters * rows_per_parameter_,
                                     thresholds::most_rows));
}

double Trainer::cost(int parameters, int attempts) const {
  double const p = parameters;
  int const d = workspace_->slab_problem.analysis().dimension();
  double const channels = is_fitting_start() ? 1 : d + 2;
  double const in_network = p * std::min(channels, thresholds::most_costly_channels) +
                            thresholds::operations_of_a_channel * channels +
                            thresholds::operations_of_a_row;
  double const per_row =
      p * p / thresholds::update_speed + (1 + attempts) * in_network / thresholds::network_speed;
  return thresholds::seconds_of_an_iteration +
         rows() * (per_row + thresholds::seconds_of_a_coordinate * d) +
         attempts * p * p * p / thresholds::cholesky_speed;
}

double Trainer::work_per_iteration() const {
  if (slab_) return cost(slab_->kernels().parameter_count(), 1);
  double const p = smooth::rules_of(design_.architecture)
                       .first_parameters(workspace_->slab_problem.analysis().dimension());
  return thresholds::first_iterations * thresholds::least_oversampling * p * p * p /
         thresholds::update_speed;
}

Trainer::Fit Trainer::fit_outputs(SmoothSlab const& slab, RandomStream random) {
  auto& [slab_problem, objective, optimizer] = *workspace_;
  int const outputs = slab.kernels().output_parameter_count();
  objective.draw(slab, slab_problem.sampler(), random.fork(0),
                 std::max(rows(), thresholds::rows_for_an_output * outputs), defects_);
  double damping = std::clamp(thresholds::output_damping_share * damping_,
                              thresholds::least_output_damping, thresholds::most_output_damping);
  auto const parameters = slab.parameters();
  int const steps = slab_problem.analysis().is_linear() || is_fitting_start() ? 1 : 2;
  for (int step = 0; step < steps; ++step)
    work_ += cost(outputs, optimizer.step(objective, parameters, outputs, damping, false).attempts);
  SmoothSlab const fitted = slab.with_parameters(parameters);
  objective.draw(fitted, slab_problem.sampler(), random.fork(1), rows(), defects_);
  return {fitted, objective.loss()};
}

void Trainer::adapt_to_overfit(double ratio) {
  ratio = std::clamp(ratio, thresholds::least_overfit_ratio, thresholds::most_overfit_ratio);
  overfit_ =
      std::pow(overfit_, thresholds::overfit_memory) * std::pow(ratio, thresholds::overfit_update);
  if (ratio > thresholds::bold_overfit) damping_ *= thresholds::damping_after_bold_step;
  if (overfit_ > thresholds::large_overfit)
    rows_per_parameter_ =
        std::min(thresholds::rows_growth * rows_per_parameter_, thresholds::most_oversampling);
  if (overfit_ < thresholds::small_overfit)
    rows_per_parameter_ =
        std::max(rows_per_parameter_ / thresholds::rows_shrinkage, thresholds::least_oversampling);
}

void Trainer::iterate() {
  if (!slab_) return start();
  auto& [slab_problem, objective, optimizer] = *workspace_;
  objective.draw(*slab_, slab_problem.sampler(), slab_problem.next_stream(), rows(), defects_);
  auto const parameters = slab_->parameters();
  int const count = parameters.extent_int(0);
  auto const step = optimizer.step(objective, parameters, count, damping_);
  slab_ = slab_->with_parameters(parameters);
  defects_ = objective.first_loss();
  work_ += cost(count, step.attempts);

  if (trained_loss_ > 0) adapt_to_overfit(step.loss_before / trained_loss_);
  trained_loss_ = step.loss_after;
  loss_ = std::isfinite(step.loss_after) ? step.loss_after * std::max(overfit_, 1.0) : HUGE_VAL;
  recent_losses_.push_back(step.loss_before);
  loss_by_work_.emplace_back(work_, loss_);
}

bool Trainer::has_stalled(double target) const {
  if (!slab_) return false;
  if (is_fitting_start() && loss_ < std::pow(thresholds::very_good_share * thresholds::good_start *
                                                 workspace_->slab_problem.start_size(),
                                             2))
    return true;
  if (recent_losses_.size() < thresholds::stall_window + 2) return false;
  auto const end = recent_losses_.end();
  double const now = std::sqrt(end[-1] * end[-2]);
  double const then =
      std::sqrt(end[-1 - thresholds::stall_window] * end[-2 - thresholds::stall_window]);
  double const rate = std::log(then / now) / thresholds::stall_window;
  double const needed = std::clamp(std::log(now / target) / thresholds::iterations_to_target,
                                   thresholds::least_stall_rate, thresholds::most_stall_rate);
  return !(rate > (is_fitting_start() ? thresholds::stall_rate_of_start : needed));
}

void Trainer::improve(bool may_grow) {
  losses_at_growth_.push_back(loss_);
  if (is_fitting_start()) {
    bool const is_good =
        loss_ < std::pow(thresholds::good_start * workspace_->slab_problem.start_size(), 2);
    bool const is_poor =
        loss_ > std::pow(thresholds::poor_start * workspace_->slab_problem.start_size(), 2);
    if (is_good || !may_grow || (gain_from_growth() < thresholds::least_gain_of_start && !is_poor))
      return begin_equation();
  }
  if (may_grow) return add_units();
  rows_per_parameter_ = std::min(thresholds::rows_growth_at_stall * rows_per_parameter_,
                                 thresholds::most_oversampling);
  forgive_stall();
}

void Trainer::add_units() {
  SlabProblem& slab_problem = workspace_->slab_problem;
  auto weights = slab_->weights();
  bool const start_is_worst =
      is_fitting_start() || defects_.jump > defects_.residual + defects_.gap;
  grow(weights, start_is_worst ? slab_problem.misfit_of(*slab_) : slab_problem.residual_of(*slab_),
       slab_problem.next_stream());
  slab_.emplace(slab_problem.context().problem, Ansatz(slab_->ansatz()), weights);
  restart_history();
}

double Trainer::gain_from_higher_degree() {
  RandomStream const random = workspace_->slab_problem.next_stream();
  double const present = fit_outputs(slab_->with_degree(degree_), random).loss;
  return 1 -
         fit_outputs(slab_->with_degree(degree_ + thresholds::degree_step), random).loss / present;
}

double Trainer::recent_gain() const {
  for (auto const& [work, loss] : loss_by_work_) {
    if (work >= 0.5 * work_) return loss / loss_;
  }
  return HUGE_VAL;
}

double Trainer::gain_from_growth() const {
  auto const count = losses_at_growth_.size();
  return count < 3 ? HUGE_VAL : losses_at_growth_[count - 3] / losses_at_growth_.back();
}

}  // namespace ekeland::majorant
