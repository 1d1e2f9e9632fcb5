#include "method/majorant/contest.hpp"

#include <algorithm>
#include <cmath>

#include "ekeland/core/ranks.hpp"
#include "method/memory.hpp"

namespace ekeland::majorant {
namespace {

constexpr double trial_work = 0.08;
constexpr int highest_degree = 10;

}  // namespace

std::vector<Design> designs_for(NetworkType type, Domain const& domain) {
  Design const separable{Architecture::separable, Activation::sine, 1};
  if (type == NetworkType::separable) return {separable};
  std::vector<Design> designs{{Architecture::mlp, Activation::sine, 1},
                              {Architecture::mlp, Activation::sine, 2},
                              {Architecture::mlp, Activation::tanh, 2}};
  if (type == NetworkType::automatic && domain.shape() == Shape::box && domain.dimension() > 1) {
    designs.insert(designs.begin() + 1, separable);
  }
  return designs;
}

Contest::Contest(Stage& stage, Referee& referee, LevenbergMarquardt& optimizer,
                 Confidence& confidence, std::vector<Design> const& designs, int degree)
    : stage_(stage),
      referee_(referee),
      workshop_{stage, Objective(stage.setting()), optimizer},
      certifier_(stage.setting(), stage.plan().start, stage.plan().end, confidence,
                 [this] { referee_.offer_pause_if_overdue(&leader().contender); }) {
  double const target = std::pow(0.6 * referee.rough_allowance(), 2);
  for (auto const& design : designs) entrants_.emplace_back(workshop_, design, degree, target);
}

void Contest::seed(Draft const& draft, bool is_interrupted) {
  double work = 0;
  for (auto& entrant : entrants_) {
    if (!(entrant.contender.design() == draft.design)) continue;
    is_interrupted ? entrant.contender.take_up(draft) : entrant.contender.continue_from(draft);
    work = entrant.contender.work_per_iteration();
  }
  for (auto& entrant : entrants_) {
    if (!entrant.contender.has_started()) entrant.handicap = std::max(2 * trial_work, 10 * work);
  }
}

// The equation is usually met about ten times less well than the starting state; losses are
// squares.
double Contest::score(Contender const& contender) {
  return contender.loss() * (contender.is_fitting_start() ? 100 : 1);
}

Contest::Entrant& Contest::leader() {
  return *std::min_element(entrants_.begin(), entrants_.end(),
                           [](Entrant const& a, Entrant const& b) {
                             return std::pair(score(a.contender), !a.contender.has_started()) <
                                    std::pair(score(b.contender), !b.contender.has_started());
                           });
}

Contest::Entrant& Contest::next_in_turn() {
  Entrant& best = leader();
  double const patience = best.contender.recent_gain() > 8 ? 6 : 2;
  auto const due = [&](Entrant const& entrant) {
    auto const& contender = entrant.contender;
    double const work = contender.work() + contender.work_per_iteration();
    if (&entrant == &best) return work;
    // A rival that is far behind, or has stalled itself, is due less.
    double const decades =
        contender.has_started() ? std::log10(score(contender) / score(best.contender)) : 0;
    double const behind = decades > 0 ? std::min(decades, 6.0) : 0;
    if (work < trial_work) return work * (1 + behind) + patience * entrant.handicap;
    double const lag = 1 + behind * (contender.recent_gain() > 8 ? 0.3 : 1);
    return patience * (entrant.handicap + work * lag);
  };
  return *std::min_element(entrants_.begin(), entrants_.end(),
                           [&](Entrant const& a, Entrant const& b) { return due(a) < due(b); });
}

void Contest::refocus(Slab const& slab) {
  stage_.focus().follow_ridges(slab, stage_.next_stream());
  stage_.focus().follow(
      [&](Sample const& sample) -> Focus::Masses {
        return {stage_.solution_masses(slab, sample), certifier_.interior_masses(slab, sample)};
      },
      stage_.next_stream());
}

// Takes more points while it is the margin, or doubt, that keeps the slab from passing.
std::optional<Certificate> Contest::examine(Entrant& entrant, bool is_final) {
  Slab const& slab = entrant.contender.slab();
  double const allowed = referee_.allowed_bound(slab);
  while (true) {
    Kokkos::Timer const timer;
    auto const certificate =
        certifier_.certify(slab, stage_.focus().sampler(), stage_.next_stream());
    double const excess = referee_.excess(certificate.upper_limits, allowed);
    double const estimate = referee_.excess(certificate.estimates, allowed);
    bool const is_doubtful =
        Certificate::is_doubtful(excess, referee_.excess(certificate.doubtful(), allowed));
    bool const is_loose = excess > 1 && excess > 1.4 * estimate;
    if ((is_doubtful ? is_final || estimate < 1 : is_loose && estimate < 1) &&
        4 * ranks::from_first(timer.seconds()) <
            referee_.seconds_left() + referee_.grace_seconds() &&
        certifier_.refine(certificate)) {
      refocus(slab);
      continue;
    }
    if (is_final || (excess <= 1 && (!is_doubtful || ++doubtful_certificates_ > 2)))
      return certificate;
    entrant.has_failed = true;
    entrant.target = entrant.contender.loss() *
                     (std::isfinite(excess) && excess > 1 ? 0.7 / (excess * excess) : 0.3);
    return std::nullopt;
  }
}

// The clock enters only when the budget could not pay for training a larger network.
bool Contest::may_grow(Contender const& contender) const {
  double const parameters = 1.6 * contender.slab().network().parameter_count();
  double const seconds = 3 * contender.work_per_iteration() * seconds_training_ / work_training_;
  return 20 * seconds < referee_.seconds_left() &&
         64 * parameters * 6000 < ranks::from_first(physical_memory());
}

bool Contest::respond_to_stall(Entrant& entrant, bool may_shorten) {
  Contender& contender = entrant.contender;
  bool const is_leader = &entrant == &leader();
  if (contender.is_fitting_start()) {
    if (is_leader) stage_.focus().follow_ridges(contender.slab(), stage_.next_stream());
    contender.improve(may_grow(contender));
    return true;
  }
  if (is_leader) refocus(contender.slab());
  // Against a singularity, degree and size gain little, and a shorter slab gains for certain.
  bool const is_singular = stage_.plan().is_singular;
  bool const is_near_best = contender.loss() < 4 * score(leader().contender);
  bool const can_shorten = may_shorten && referee_.seconds_left() > seconds_training_;
  if (is_near_best && contender.gain_from_higher_degree() > 0.15) {
    int const limit = !can_shorten  ? highest_degree + 4
                      : is_singular ? highest_degree - 2
                                    : highest_degree;
    if (contender.degree() < limit) {
      int const degree = contender.degree() + 2;
      for (auto& other : entrants_) other.contender.set_degree(degree);
      return true;
    }
    if (can_shorten) return false;
  }
  if (is_singular && can_shorten && is_leader && contender.gain_from_growth() < 3) return false;
  contender.improve(may_grow(contender));
  return true;
}

Outcome Contest::run(bool may_shorten) {
  while (referee_.seconds_left() > 0) {
    Entrant& entrant = next_in_turn();
    Contender& contender = entrant.contender;
    auto const is_ready = [&] {
      return !contender.is_fitting_start() && contender.loss() <= entrant.target;
    };
    // Even a loss of 0 earns no second certificate without an iteration.
    bool const iterates = entrant.has_failed || !is_ready();
    if (iterates) {
      Kokkos::Timer const timer;
      double const work = contender.work();
      contender.iterate();
      seconds_training_ += ranks::from_first(timer.seconds());
      work_training_ += contender.work() - work;
      referee_.on_iteration(contender, &entrant == &leader());
    }
    bool const has_stalled = contender.has_stalled(entrant.target);
    // Before a stalled network grows, a certificate tells whether it needs to.
    if (is_ready() ||
        (has_stalled && !contender.is_fitting_start() && contender.loss() < 30 * entrant.target)) {
      if (auto certificate = examine(entrant, false)) return {contender.draft(), certificate};
    }
    if (has_stalled && contender.has_stalled(entrant.target) &&
        !respond_to_stall(entrant, may_shorten)) {
      return {contender.draft(), std::nullopt};
    }
    if (iterates) referee_.offer_pause(leader().contender);
  }
  Entrant& best = leader();
  best.contender.begin_equation();
  auto const certificate = examine(best, true);
  return {best.contender.draft(), certificate};
}

}  // namespace ekeland::majorant
