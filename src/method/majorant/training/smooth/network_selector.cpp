#include "method/majorant/training/smooth/network_selector.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "core/available_memory.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland::majorant {
namespace {

double score(Trainer const& trainer) {
  return trainer.loss() * (trainer.is_fitting_start() ? thresholds::start_loss_factor : 1);
}

bool is_doing_well(Trainer const& trainer) { return trainer.recent_gain() > thresholds::good_gain; }

}  // namespace

NetworkSelector::NetworkSelector(SlabProblem& slab_problem, SlabSupervisor& supervisor,
                                 LevenbergMarquardt& optimizer, std::vector<Design> const& designs,
                                 int degree)
    : supervisor_(supervisor),
      workspace_{slab_problem, Objective(slab_problem.context()), optimizer} {
  assert(!designs.empty());
  double const target = std::pow(thresholds::first_target_share * supervisor.rough_allowance(), 2);
  for (auto const& design : designs) candidates_.emplace_back(workspace_, design, degree, target);
}

void NetworkSelector::seed(TrainingState const& state, bool is_interrupted) {
  double work = 0;
  for (auto& candidate : candidates_) {
    Trainer& trainer = candidate.trainer;
    if (!(trainer.design() == state.design)) continue;
    is_interrupted ? trainer.take_up(state) : trainer.continue_from(state);
    work = trainer.work_per_iteration();
  }
  for (auto& candidate : candidates_) {
    if (candidate.trainer.has_started()) continue;
    candidate.handicap =
        std::max(2 * thresholds::trial_work, thresholds::head_start_iterations * work);
  }
}

std::size_t NetworkSelector::best_index() const {
  auto const rank = [](Candidate const& candidate) {
    return std::pair(score(candidate.trainer), !candidate.trainer.has_started());
  };
  return std::min_element(
             candidates_.begin(), candidates_.end(),
             [&](Candidate const& a, Candidate const& b) { return rank(a) < rank(b); }) -
         candidates_.begin();
}

// Each candidate's work is weighted, and the one with the least goes next.
NetworkSelector::Candidate& NetworkSelector::next_in_turn() {
  double const lead = is_doing_well(best()) ? thresholds::lead_when_doing_well : thresholds::lead;
  auto const weighted_work = [&](Candidate const& candidate) {
    auto const& trainer = candidate.trainer;
    double const work = trainer.work() + trainer.work_per_iteration();
    if (is_best(candidate)) return work;
    double const decades = trainer.has_started() ? std::log10(score(trainer) / score(best())) : 0;
    double const behind = decades > 0 ? std::min(decades, thresholds::most_decades_behind) : 0;
    if (work < thresholds::trial_work) return work * (1 + behind) + lead * candidate.handicap;
    double const lag = 1 + behind * (is_doing_well(trainer) ? thresholds::lag_when_doing_well : 1);
    return lead * (candidate.handicap + work * lag);
  };
  return *std::min_element(
      candidates_.begin(), candidates_.end(),
      [&](Candidate const& a, Candidate const& b) { return weighted_work(a) < weighted_work(b); });
}

void NetworkSelector::iterate(Candidate& candidate) {
  Trainer& trainer = candidate.trainer;
  Kokkos::Timer const timer;
  double const work = trainer.work();
  trainer.iterate();
  seconds_training_ += ranks::from_first(timer.seconds());
  work_training_ += trainer.work() - work;
  supervisor_.count_iteration();
  if (is_best(candidate)) supervisor_.report(trainer.slab(), trainer.defects());
}

bool NetworkSelector::passes(Candidate& candidate) {
  Verdict const verdict = supervisor_.certify(candidate.trainer.slab(), false);
  if (verdict.passes) return true;
  double const excess = verdict.excess;
  candidate.has_failed = true;
  candidate.target = candidate.trainer.loss() * (std::isfinite(excess) && excess > 1
                                                     ? thresholds::target_margin / (excess * excess)
                                                     : thresholds::target_after_doubt);
  return false;
}

// The clock enters only when the budget could not pay for training a larger network.
bool NetworkSelector::may_grow(Trainer const& trainer) const {
  double const parameters =
      thresholds::growth_of_parameters * trainer.slab().kernels().parameter_count();
  double const seconds = thresholds::growth_of_work * trainer.work_per_iteration() *
                         seconds_training_ / work_training_;
  double const bytes = thresholds::bytes_of_a_parameter * parameters +
                       thresholds::growth_of_parameters *
                           trainer.slab().kernels().scratch_memory(trainer.slab().interior_order());
  return thresholds::iterations_after_growth * seconds < supervisor_.seconds_left() &&
         bytes < ranks::from_first(available_memory());
}

bool NetworkSelector::respond_to_stall(Candidate& candidate, bool may_shorten) {
  SlabProblem& slab_problem = workspace_.slab_problem;
  Trainer& trainer = candidate.trainer;
  bool const is_leader = is_best(candidate);
  if (trainer.is_fitting_start()) {
    if (is_leader) slab_problem.adapt_points_to_ridges(trainer.slab());
    trainer.improve(may_grow(trainer));
    return true;
  }
  if (is_leader) slab_problem.adapt_points_to(trainer.slab());
  // Against a singularity, degree and size gain little, and a shorter slab gains for certain.
  bool const is_singular = slab_problem.plan().is_singular;
  bool const is_near_best = trainer.loss() < thresholds::near_best * score(best());
  bool const can_shorten = may_shorten && supervisor_.seconds_left() > seconds_training_;
  if (is_near_best && !slab_problem.analysis().problem.is_steady &&
      trainer.gain_from_higher_degree() > thresholds::least_gain_of_degree) {
    int const limit = !can_shorten  ? thresholds::highest_degree_without_time
                      : is_singular ? thresholds::highest_singular_degree
                                    : thresholds::highest_degree;
    if (trainer.degree() < limit) {
      int const degree = trainer.degree() + thresholds::degree_step;
      for (auto& other : candidates_) other.trainer.set_degree(degree);
      return true;
    }
    if (can_shorten) return false;
  }
  if (is_singular && can_shorten && is_leader &&
      trainer.gain_from_growth() < thresholds::least_singular_gain)
    return false;
  trainer.improve(may_grow(trainer));
  return true;
}

TrainingState NetworkSelector::run(bool may_shorten) {
  while (supervisor_.seconds_left() > 0) {
    Candidate& candidate = next_in_turn();
    Trainer const& trainer = candidate.trainer;
    auto const is_ready = [&] {
      return !trainer.is_fitting_start() && trainer.loss() <= candidate.target;
    };
    // Even a loss of 0 earns no second certificate without an iteration.
    bool const iterates = candidate.has_failed || !is_ready();
    if (iterates) iterate(candidate);
    bool const has_stalled = trainer.has_stalled(candidate.target);
    bool const is_near = has_stalled && !trainer.is_fitting_start() &&
                         trainer.loss() < thresholds::near_target * candidate.target;
    if ((is_ready() || is_near) && passes(candidate)) return trainer.state();
    if (has_stalled && trainer.has_stalled(candidate.target) &&
        !respond_to_stall(candidate, may_shorten)) {
      return trainer.state();
    }
    if (iterates) supervisor_.offer_pause();
  }
  Trainer& last = candidates_[best_index()].trainer;
  last.begin_equation();
  supervisor_.certify(last.slab(), true);
  return last.state();
}

}  // namespace ekeland::majorant
