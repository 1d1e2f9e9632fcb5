#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ekeland/core/ranks.hpp"
#include "method/checkpoint.hpp"
#include "method/majorant/accounts.hpp"
#include "method/majorant/contest.hpp"
#include "method/majorant/forecast.hpp"
#include "method/majorant/majorant.hpp"

namespace ekeland::majorant {
namespace {

// The scale is itself an estimate, so the slabs aim a little below the tolerance.
constexpr double aim = 0.92;
// A polynomial follows a decay by this many e-foldings.
constexpr double longest_decay = 8;
// Seconds. Shorter work is finished before a stop, so that a run that is often stopped gets on.
constexpr double longest_deafness = 1;

std::vector<double> spread_out(std::vector<double> const& times) {
  if (times.size() <= 4) return times;
  return {times.front(), times[times.size() / 3], times[2 * times.size() / 3], times.back()};
}

// A later final time can bring new layers or a new kind of flux, which an old network lacks.
bool suits(Slab const& slab, Stage const& stage) {
  auto const own = slab.weights().inputs;
  auto const is_alike = [](Input const& a, Input const& b) {
    return a.kind == b.kind && a.axis == b.axis;
  };
  return slab.ansatz().network_flux == stage.ansatz().network_flux &&
         std::equal(own.begin(), own.end(), stage.inputs().begin(), stage.inputs().end(), is_alike);
}

class March final : private Referee {
 public:
  March(Problem const& problem, SolverOptions const& options, Archive const& checkpoint,
        Observer& observer)
      : options_(options.majorant),
        observer_(observer),
        random_{options.seed, 0},
        model_(problem),
        accounts_(model_, output_times(problem, options), checkpoint, observer),
        least_diffusivity_(
            to_device<double>("ekeland::majorant::diffusivities", model_.least_diffusivity)),
        schedule_(model_),
        focus_(model_),
        designs_(designs_for(options_.network, problem.domain)),
        degree_(
            std::clamp(static_cast<int>(std::lround(0.7 - std::log10(options_.tolerance))), 3, 8)) {
    if (!checkpoint.empty()) restore(checkpoint);
    if (!checkpoint.empty()) schedule_.set_limits(now(), array_in(checkpoint, "state/limits", 2));
  }

  Result solve() {
    // Each rank repeats the work between the iterations, and must get the same bits.
    ranks::check_agreement(ExecutionSpace().concurrency(), "their number of threads");
    if (model_.objection) accounts_.withdraw_bound(*model_.objection);
    if (model_.mismatch == Mismatch::maximum && !model_.objection && model_.dimension() > 1) {
      observer_.on_note(
          "the bound includes the largest mismatch of the Dirichlet data, as found by a search");
    }
    try {
      fit_schedule();
      while (!is_complete()) advance();
    } catch (Stopped const&) {
      return accounts_.close(Status::stopped);
    }
    observer_.on_checkpoint(state(nullptr));
    return accounts_.close(accounts_.judge(options_.tolerance));
  }

 private:
  double now() const { return std::max(accounts_.solution().reached_time(), 0.0); }
  bool is_complete() const { return now() >= model_.problem.final_time; }
  double epochs_left() const {
    auto const& bounds = model_.epoch_bounds;
    return static_cast<double>(bounds.end() -
                               std::upper_bound(bounds.begin(), bounds.end(), now()));
  }
  int step() const { return static_cast<int>(accounts_.solution().slabs().size()) + 1; }

  Setting setting_for(Entry const& entry) const {
    auto const& slabs = accounts_.solution().slabs();
    return {model_,
            accounts_.solution().problem(),
            slabs.empty() ? nullptr : &slabs.back(),
            entry.norms,
            accounts_.ledger().loss_weights(entry),
            least_diffusivity_};
  }

  void fit_schedule() {
    auto const& times = accounts_.output_times();
    Setting from_start = setting_for({0, model_.problem.final_time, {}, {}, 0});
    from_start.previous = nullptr;
    auto const has_time = [&] {
      offer_pause_if_overdue(nullptr);
      return seconds() < options_.time_budget;
    };
    expected_scale_ = forecast_scale(from_start, schedule_, focus_, designs_.front(),
                                     spread_out(times), random_.fork(0), has_time);
    schedule_.fit_to(options_.tolerance * expected_scale_, options_.tolerance, times);
  }

  // Solves the next slab, or finds that it must be shorter.
  void advance() {
    plan_ = schedule_.plan_from(now());
    double const began = seconds();
    // Without time for training, slabs are still worth a solve for their output layer, if few.
    bool const is_late =
        budget_left() <= 0 && (plan_.size() > 16 || began > 1.1 * options_.time_budget + 1);
    if (is_late) plan_.front() = schedule_.rest_of_epoch(now());
    // Where the data switch too often even for that, one slab spans all the switches.
    if (is_late && began + overhead_ * epochs_left() > options_.time_budget + grace_seconds() &&
        began > training_seconds()) {
      plan_ = {schedule_.rest_of_run(now())};
    }
    Allowance const allowance(model_, accounts_.ledger(), plan_, schedule_.watched_times());
    Stage stage(setting_for(allowance.blank_entry()), schedule_, plan_.front(), focus_,
                random_.fork(++attempts_));
    double const length = stage.ansatz().length();
    if (!is_late && schedule_.starts_epoch(now()) &&
        stage.start_rate() * length > 1.5 * longest_decay &&
        length > 1e-12 * model_.problem.final_time && stiffness_checked_at_ != now()) {
      stiffness_checked_at_ = now();
      return schedule_.limit_first_length(now(), longest_decay / stage.start_rate());
    }

    prepare_referee(stage, allowance);
    Contest contest(stage, *this, optimizer_, confidence_, designs_,
                    std::max(degree_, plan_.front().is_transient ? 6 : 0));
    seed(contest, stage);
    double const setup = seconds() - began;
    Outcome const outcome = contest.run(length > 1e-11 * model_.problem.final_time);
    announce(outcome.draft);
    incumbent_ = outcome.draft;
    degree_ = std::min(incumbent_->slab.ansatz().degree, 8);
    if (!outcome.certificate) return schedule_.shorten(plan_.front());
    accounts_.accept(incumbent_->slab, *outcome.certificate, allowance, *gauge_,
                     focus_.known_share());
    schedule_.relax();
    overhead_ = is_late ? seconds() - began : 2 * setup;
    iteration_ = 0;
    if (!is_complete()) pause(nullptr);
  }

  void prepare_referee(Stage& stage, Allowance const& allowance) {
    allowance_ = &allowance;
    amplitude_ = stage.ansatz().amplitude;
    // Later slabs start from a trained network, so the present one gets more than an equal share.
    double const spare = budget_left() - overhead_ * (plan_.size() - 1.0);
    deadline_ = seconds() + spare * std::min(1.0, 2.0 / (plan_.size() + 1.0));
    int const d = model_.dimension();
    int const points = d < 4 ? 8192 : d < 40 ? 16416 : 4128;
    gauge_.emplace(model_.problem, focus_.draw_shared(points, stage.next_stream()));
    quick_gauge_.emplace(model_.problem, focus_.draw_shared(288, stage.next_stream()));
  }

  void seed(Contest& contest, Stage const& stage) {
    if (interrupted_ && suits(interrupted_->slab, stage)) {
      contest.seed(*interrupted_,
                   interrupted_->slab.ansatz().end == stage.ansatz().end &&
                       interrupted_->slab.ansatz().face_widths == stage.ansatz().face_widths);
    } else if (incumbent_ && suits(incumbent_->slab, stage)) {
      contest.seed(*incumbent_, false);
    }
    interrupted_.reset();
  }

  void announce(Draft const& winner) {
    if (designs_.size() == 1 || (incumbent_ && incumbent_->design == winner.design)) return;
    auto const network = winner.slab.weights().description();
    observer_.on_note(
        incumbent_ ? fmt::format("progress stalled, so from t = {:.3g} on the network is a {}",
                                 now(), network)
                   : fmt::format("after a trial of {} designs, the network is a {}",
                                 designs_.size(), network));
  }

  // Of the rivals only the leader is kept. A complete run that is continued has its budget anew.
  Archive state(Contender const* leader) const {
    Archive archive = accounts_.archive();
    int const degree = leader != nullptr ? leader->degree() : degree_;
    archive["state/spent"] = {seconds(), 1.0 * iterations_};
    if (is_complete()) archive["state/spent"] = {0, 0};
    archive["state/counts"] = {1.0 * attempts_, 1.0 * confidence_.limits_given(), 1.0 * degree,
                               1.0 * iteration_, 1.0 * (model_.mismatch != Mismatch::none)};
    archive["state/limits"] = schedule_.limits(now());
    archive["state/stiffness_checked_at"] = {stiffness_checked_at_};
    if (incumbent_) incumbent_->store(archive, "state/incumbent/");
    if (leader != nullptr && leader->has_started()) leader->draft().store(archive, "state/leader/");
    if (leader == nullptr && interrupted_) interrupted_->store(archive, "state/leader/");
    return archive;
  }

  void restore(Archive const& archive) {
    auto const& spent = array_in(archive, "state/spent", 2);
    earlier_seconds_ = spent[0];
    iterations_ = static_cast<int>(spent[1]);
    auto const& counts = array_in(archive, "state/counts", 5);
    // New points follow from new attempts, so a certificate never meets those of earlier training.
    attempts_ = static_cast<std::uint32_t>(counts[0]);
    confidence_ = Confidence(static_cast<int>(counts[1]));
    degree_ = static_cast<int>(counts[2]);
    iteration_ = static_cast<int>(counts[3]);
    if (counts[4] != 0) model_.count_mismatch();
    stiffness_checked_at_ = array_in(archive, "state/stiffness_checked_at", 1)[0];
    auto const draft = [&](std::string const& prefix) -> std::optional<Draft> {
      if (archive.count(prefix + "training") == 0) return std::nullopt;
      return Draft::restore(archive, prefix, model_.problem, accounts_.solution().problem());
    };
    incumbent_ = draft("state/incumbent/");
    interrupted_ = draft("state/leader/");
  }

  // All ranks must come to the same decisions, so they read one clock.
  double seconds() const { return earlier_seconds_ + ranks::from_first(clock_.seconds()); }

  // Part of the budget is kept for the last certificate and the output files.
  double training_seconds() const { return 0.9 * options_.time_budget - 0.3; }
  double budget_left() const {
    return iterations_ >= options_.iteration_limit ? 0 : training_seconds() - seconds();
  }

  double seconds_left() const override { return std::min(budget_left(), deadline_ - seconds()); }

  double grace_seconds() const override { return 0.5 + 0.05 * options_.time_budget; }

  double rough_allowance() const override {
    double const scale = std::max(accounts_.scale(), expected_scale_);
    return allowance_->rough(aim * options_.tolerance * (scale > 0 ? scale : amplitude_));
  }

  double allowed_bound(Slab const& slab) override {
    // The last slab answers for the tolerance, so it cannot rely on a forecast.
    double const scale = std::max(accounts_.scale(), plan_.size() > 1 ? expected_scale_ : 0);
    auto times = spread_out(accounts_.outputs_until(slab.ansatz().end));
    if (step() == 1) times.push_back(0);
    return aim * options_.tolerance * std::max(scale, gauge_->largest_rms(slab, times));
  }

  double excess(Defects const& defects, double allowed_bound) const override {
    return allowance_->excess(defects, allowed_bound);
  }

  void offer_pause(Contender const& leader) override { pause(&leader); }

  void offer_pause_if_overdue(Contender const* leader) override {
    if (ranks::from_first(since_pause_.seconds()) > longest_deafness) pause(leader);
  }

  void pause(Contender const* leader) {
    poll(observer_, [&] { return state(leader); });
    since_pause_.reset();
  }

  void on_iteration(Contender const& contender, bool is_leader) override {
    ++iterations_;
    if (is_leader) report(contender);
  }

  void report(Contender const& leader) {
    IterationReport report;
    report.step = step();
    report.iteration = ++iteration_;
    report.time = leader.is_fitting_start() ? plan_.front().start : plan_.front().end;
    report.progress = std::min(
        std::max((step() - 1.0) / (step() - 1.0 + plan_.size()), seconds() / options_.time_budget),
        1.0);
    report.functional = leader.defects().total();
    report.terms = named(leader.defects());
    auto const measured = quick_gauge_->report(leader.slab(), report.time);
    report.errors = measured.errors;
    report.energy = measured.energy;
    observer_.on_iteration(report);
  }

  Kokkos::Timer clock_;
  Kokkos::Timer since_pause_;
  double earlier_seconds_ = 0;
  MajorantOptions const& options_;
  Observer& observer_;
  RandomStream random_;
  Model model_;
  Accounts accounts_;
  Vector<double> least_diffusivity_;
  Schedule schedule_;
  Focus focus_;
  Confidence confidence_;
  LevenbergMarquardt optimizer_;
  std::vector<Design> designs_;
  int degree_;
  // The winner of the last contest, and the leader of one that a stop cut short.
  std::optional<Draft> incumbent_;
  std::optional<Draft> interrupted_;
  double expected_scale_ = 0;
  double stiffness_checked_at_ = -1;
  std::uint32_t attempts_ = 0;
  int iterations_ = 0;

  // Of the slab in hand.
  std::vector<SlabPlan> plan_;
  Allowance const* allowance_ = nullptr;
  std::optional<Gauge> gauge_;
  std::optional<Gauge> quick_gauge_;
  double amplitude_ = 1;
  double deadline_ = 0;
  // The seconds that a slab takes without any training.
  double overhead_ = 0;
  int iteration_ = 0;
};

}  // namespace

Result solve(Problem const& problem, SolverOptions const& options, Archive const& checkpoint,
             Observer& observer) {
  return March(problem, options, checkpoint, observer).solve();
}

std::unique_ptr<Solution> restore_solution(Problem const& problem, Archive const& archive) {
  return std::make_unique<SlabSolution>(problem, archive);
}

}  // namespace ekeland::majorant
