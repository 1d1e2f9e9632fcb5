#include "method/majorant/contender.hpp"

#include <algorithm>
#include <cmath>

namespace ekeland::majorant {
namespace {

constexpr int stall_window = 8;
// The fit of the starting state hands over at this relative error.
constexpr double good_start = 0.02;

}  // namespace

Contender::Contender(Workshop& workshop, Design const& design, int degree)
    : workshop_(&workshop), design_(design), degree_(degree) {}

void Contender::start() {
  Stage& stage = workshop_->stage;
  int const d = stage.model().dimension();
  auto weights = empty_network(design_.architecture, design_.activation, design_.depth,
                               stage.inputs(), d, stage.ansatz().fields(d));
  Slab const lift = stage.lift_alone();
  bool const has_state = stage.start_size() > 0.05 * stage.ansatz().amplitude;
  grow(weights, has_state ? stage.misfit_of(lift) : stage.residual_of(lift), stage.next_stream());
  slab_.emplace(stage.setting().problem, stage.ansatz(), weights);
  work_ += 0.01;
  has_state ? restart_history() : begin_equation();
}

void Contender::continue_from(Draft const& earlier) {
  Stage const& stage = workshop_->stage;
  Ansatz ansatz = stage.ansatz();
  ansatz.degree = degree_;
  slab_ = earlier.slab.continued(ansatz.start, ansatz, stage.inputs());
  damping_ = std::min(earlier.damping, 1e-6);
  restart_history();
}

void Contender::take_up(Draft const& interrupted) {
  slab_ = interrupted.slab;
  damping_ = interrupted.damping;
  rows_per_parameter_ = interrupted.rows_per_parameter;
  recent_losses_ = interrupted.recent_losses;
  auto& [stage, objective, optimizer] = *workshop_;
  objective.draw(*slab_, stage.focus().sampler(), stage.next_stream(), rows());
  loss_ = objective.loss();
  defects_ = objective.first_loss();
}

void Contender::begin_equation() {
  if (!slab_) start();
  if (!is_fitting_start()) return;
  losses_at_growth_.clear();
  loss_by_work_.clear();
  defects_ = {};
  slab_ = slab_->with_degree(degree_);
  restart_history();
}

void Contender::set_degree(int degree) {
  degree_ = degree;
  if (is_fitting_start()) return;
  slab_ = slab_->with_degree(degree);
  restart_history();
}

void Contender::restart_history() {
  loss_ = fit_outputs(*slab_, workshop_->stage.next_stream());
  defects_ = workshop_->objective.first_loss();
  recent_losses_.clear();
  trained_loss_ = 0;
  damping_ = std::clamp(10 * damping_, 1e-11, 1e-3);
}

int Contender::rows() const {
  constexpr double most = 65536;
  return static_cast<int>(std::clamp(rows_per_parameter_ * slab_->network().parameter_count(),
                                     192 * rows_per_parameter_, most));
}

double Contender::cost(int parameters, int attempts) const {
  double const p = parameters;
  double const channels = is_fitting_start() ? 1 : workshop_->stage.model().dimension() + 2;
  double const per_row =
      p * p / 8e10 + (1 + attempts) * (p * std::min(channels, 6.0) + 100 * channels + 1000) / 3e9;
  return 1e-3 + rows() * (per_row + 5e-8 * workshop_->stage.model().dimension()) +
         attempts * p * p * p / 1e11;
}

double Contender::work_per_iteration() const {
  if (slab_) return cost(slab_->network().parameter_count(), 1);
  // Only a separable network starts large, and only in high dimension.
  double const p = design_.architecture == Architecture::separable
                       ? 26.0 * workshop_->stage.model().dimension()
                       : 0;
  return 10 * 4 * p * p * p / 8e10;
}

double Contender::fit_outputs(Slab const& slab, RandomStream random) {
  auto& [stage, objective, optimizer] = *workshop_;
  int const outputs = slab.network().output_parameter_count();
  objective.draw(slab, stage.focus().sampler(), random.fork(0), std::max(rows(), 5 * outputs),
                 defects_);
  double damping = std::clamp(0.01 * damping_, 1e-13, 1e-7);
  for (int step = 0; step < (stage.model().is_linear() || is_fitting_start() ? 1 : 2); ++step) {
    work_ += cost(
        outputs,
        optimizer.step(objective, slab.network().parameters(), outputs, damping, false).attempts);
  }
  objective.draw(slab, stage.focus().sampler(), random.fork(1), rows(), defects_);
  return objective.loss();
}

void Contender::iterate() {
  if (!slab_) return start();
  auto& [stage, objective, optimizer] = *workshop_;
  auto const& network = slab_->network();
  objective.draw(*slab_, stage.focus().sampler(), stage.next_stream(), rows(), defects_);
  auto const step =
      optimizer.step(objective, network.parameters(), network.parameter_count(), damping_);
  defects_ = objective.first_loss();
  work_ += cost(network.parameter_count(), step.attempts);

  if (trained_loss_ > 0) {
    double const ratio = std::clamp(step.loss_before / trained_loss_, 0.5, 100.0);
    overfit_ = std::pow(overfit_, 0.7) * std::pow(ratio, 0.3);
    // A step that suits its own points alone was too bold for their number.
    if (ratio > 4) damping_ *= 3;
    if (overfit_ > 2) rows_per_parameter_ = std::min(1.15 * rows_per_parameter_, 32.0);
    if (overfit_ < 1.3) rows_per_parameter_ = std::max(rows_per_parameter_ / 1.05, 4.0);
  }
  trained_loss_ = step.loss_after;
  loss_ = std::isfinite(step.loss_after) ? step.loss_after * std::max(overfit_, 1.0) : HUGE_VAL;
  recent_losses_.push_back(step.loss_before);
  loss_by_work_.emplace_back(work_, loss_);
}

bool Contender::has_stalled(double target) const {
  if (!slab_) return false;
  if (is_fitting_start() && loss_ < std::pow(0.2 * good_start * workshop_->stage.start_size(), 2))
    return true;
  if (recent_losses_.size() < stall_window + 2) return false;
  auto const end = recent_losses_.end();
  double const now = std::sqrt(end[-1] * end[-2]);
  double const then = std::sqrt(end[-1 - stall_window] * end[-2 - stall_window]);
  double const rate = std::log(then / now) / stall_window;
  return !(rate >
           (is_fitting_start() ? 0.1 : std::clamp(std::log(now / target) / 60, 0.005, 0.07)));
}

void Contender::improve(bool may_grow) {
  losses_at_growth_.push_back(loss_);
  if (is_fitting_start()) {
    bool const is_good = loss_ < std::pow(good_start * workshop_->stage.start_size(), 2);
    bool const is_poor = loss_ > std::pow(0.3 * workshop_->stage.start_size(), 2);
    if (is_good || !may_grow || (gain_from_growth() < 2 && !is_poor)) return begin_equation();
  }
  if (may_grow) return add_units();
  // With the size fixed, what is left to gain is in the noise of the points.
  rows_per_parameter_ = std::min(1.3 * rows_per_parameter_, 32.0);
  forgive_stall();
}

void Contender::add_units() {
  Stage& stage = workshop_->stage;
  auto weights = slab_->weights();
  bool const start_is_worst =
      is_fitting_start() || defects_.jump > defects_.residual + defects_.gap;
  grow(weights, start_is_worst ? stage.misfit_of(*slab_) : stage.residual_of(*slab_),
       stage.next_stream());
  slab_.emplace(stage.setting().problem, Ansatz(slab_->ansatz()), weights);
  restart_history();
}

double Contender::gain_from_higher_degree() {
  RandomStream const random = workshop_->stage.next_stream();
  double const present = fit_outputs(slab_->with_degree(degree_), random);
  return 1 - fit_outputs(slab_->with_degree(degree_ + 2), random) / present;
}

double Contender::recent_gain() const {
  for (auto const& [work, loss] : loss_by_work_) {
    if (work >= 0.5 * work_) return loss / loss_;
  }
  return HUGE_VAL;
}

double Contender::gain_from_growth() const {
  auto const count = losses_at_growth_.size();
  return count < 3 ? HUGE_VAL : losses_at_growth_[count - 3] / losses_at_growth_.back();
}

}  // namespace ekeland::majorant
