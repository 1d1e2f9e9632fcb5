#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "method/majorant/allowance.hpp"
#include "method/majorant/contest.hpp"
#include "method/majorant/forecast.hpp"
#include "method/majorant/gauge.hpp"
#include "method/majorant/majorant.hpp"
#include "method/majorant/slab_solution.hpp"

namespace ekeland::majorant {
namespace {

// The scale is itself an estimate, so the slabs aim a little below the tolerance.
constexpr double aim = 0.92;
// A polynomial follows a decay by this many e-foldings.
constexpr double longest_decay = 8;
// What occupies less of the domain than this may have unseen parts that no sample would reveal.
constexpr double least_share = 1e-6;

std::vector<ekeland::Term> named(Defects const& loss) {
  auto const names = term_names();
  return {{names[0], loss.jump},
          {names[1], loss.residual},
          {names[2], loss.gap},
          {names[3], loss.flux + loss.mismatch}};
}

std::vector<double> spread_out(std::vector<double> const& times) {
  if (times.size() <= 4) return times;
  return {times.front(), times[times.size() / 3], times[2 * times.size() / 3], times.back()};
}

class March final : private Referee {
 public:
  March(Problem const& problem, SolverOptions const& options, Observer& observer)
      : options_(options.majorant),
        observer_(observer),
        output_times_(output_times(problem, options)),
        random_{options.seed, 0},
        model_(problem),
        solution_(std::make_unique<SlabSolution>(problem)),
        least_diffusivity_(
            to_device<double>("ekeland::majorant::diffusivities", model_.least_diffusivity)),
        schedule_(model_),
        focus_(model_),
        ledger_(model_),
        designs_(designs_for(options_.network, problem.domain)),
        degree_(std::clamp(static_cast<int>(std::lround(0.7 - std::log10(options_.tolerance))), 3,
                           8)) {}

  Result solve() {
    if (model_.objection) withdraw_bound(*model_.objection);
    if (model_.mismatch == Mismatch::maximum && !model_.objection && model_.dimension() > 1) {
      observer_.on_note(
          "the bound includes the largest mismatch of the Dirichlet data, as found by a search");
    }
    expected_scale_ =
        forecast_scale(setting_for({0, model_.problem.final_time, {}, {}, 0}), schedule_, focus_,
                       designs_.front(), spread_out(output_times_), random_.fork(0));
    schedule_.fit_to(options_.tolerance * expected_scale_, options_.tolerance, output_times_);
    while (now() < model_.problem.final_time) advance();
    return conclude();
  }

 private:
  double now() const { return std::max(solution_->reached_time(), 0.0); }
  int step() const { return static_cast<int>(solution_->slabs().size()) + 1; }

  Setting setting_for(Entry const& entry) const {
    auto const& slabs = solution_->slabs();
    return {model_,      solution_->problem(),        slabs.empty() ? nullptr : &slabs.back(),
            entry.norms, ledger_.loss_weights(entry), least_diffusivity_};
  }

  // Solves the next slab, or finds that it must be shorter.
  void advance() {
    plan_ = schedule_.plan_from(now());
    double const began = clock_.seconds();
    // Without time for training, slabs are still worth a solve for their output layer, if few.
    bool const is_late =
        budget_left() <= 0 && (plan_.size() > 16 || began > 1.1 * options_.time_budget + 1);
    if (is_late) plan_.front() = schedule_.rest_of_epoch(now());
    Allowance const allowance(model_, ledger_, plan_, schedule_.watched_times());
    Stage stage(setting_for(allowance.blank_entry()), schedule_, plan_.front(), focus_,
                random_.fork(++attempts_));
    double const length = stage.ansatz().length();
    if (!is_late && schedule_.starts_epoch(now()) &&
        stage.start_rate() * length > 1.5 * longest_decay &&
        length > 1e-12 * model_.problem.final_time && stiffness_checked_at_ != now()) {
      stiffness_checked_at_ = now();
      return schedule_.limit_first_length(now(), longest_decay / stage.start_rate());
    }

    allowance_ = &allowance;
    amplitude_ = stage.ansatz().amplitude;
    // Later slabs start from a trained network, so the present one gets more than an equal share.
    double const spare = budget_left() - overhead_ * (plan_.size() - 1.0);
    deadline_ = clock_.seconds() + spare * std::min(1.0, 2.0 / (plan_.size() + 1.0));
    gauge_.emplace(model_.problem,
                   focus_.draw(model_.dimension() < 4 ? 8192 : 16416, stage.next_stream()));
    quick_gauge_.emplace(model_.problem, focus_.draw(288, stage.next_stream()));
    Contest contest(stage, *this, optimizer_, confidence_, designs_,
                    std::max(degree_, plan_.front().is_transient ? 6 : 0));
    if (incumbent_) contest.seed(*incumbent_);
    double const setup = clock_.seconds() - began;
    Outcome outcome = contest.run(length > 1e-11 * model_.problem.final_time);
    announce(outcome);
    incumbent_ = std::move(outcome);
    degree_ = std::min(incumbent_->slab.ansatz().degree, 8);
    if (!incumbent_->certificate) return schedule_.shorten(plan_.front());
    accept(incumbent_->slab, *incumbent_->certificate);
    schedule_.relax();
    overhead_ = 2 * setup;
  }

  void announce(Outcome const& outcome) {
    if (designs_.size() == 1 || (incumbent_ && incumbent_->design == outcome.design)) return;
    auto const network = outcome.slab.weights().description();
    observer_.on_note(
        incumbent_ ? fmt::format("progress stalled, so from t = {:.3g} on the network is a {}",
                                 now(), network)
                   : fmt::format("after a trial of {} designs, the network is a {}",
                                 designs_.size(), network));
  }

  void accept(Slab const& slab, Certificate const& certificate) {
    Entry entry = allowance_->blank_entry();
    entry.defects = certificate.upper_limits;
    entry.magnitude = std::max(gauge_->rms(slab, entry.start), gauge_->rms(slab, entry.end));
    if (!std::isfinite(entry.magnitude)) {
      throw RunError(
          fmt::format("training diverged between t = {:.6g} and {:.6g}: the solution is not finite",
                      entry.start, entry.end));
    }
    check_trust(slab, certificate, entry);
    if (ledger_.entries().empty()) {
      initial_is_trusted_ = certificate.doubtful.plain_jump == 0;
      result_.scale = gauge_->rms(slab, 0);
    }
    ledger_.append(entry);
    solution_->append(slab);
    Defects const loss = certificate.estimates.weighted(ledger_.loss_weights(entry));
    for (double const time : outputs_until(entry.end)) write_output(slab, time, loss);
    iteration_ = 0;
  }

  void check_trust(Slab const& slab, Certificate const& certificate, Entry const& entry) {
    double const share = std::min(gauge_->occupied_share(slab, entry.start),
                                  gauge_->occupied_share(slab, entry.end));
    double const whole = allowance_->excess(certificate.upper_limits, 1);
    bool const is_rounding = certificate.doubtful.weighted(ledger_.loss_weights(entry)).total() <=
                             std::pow(1e-13 * entry.magnitude, 2);
    if (!std::isfinite(whole)) {
      withdraw_bound("a residual is not finite; the data may be singular");
    } else if (!is_rounding &&
               Certificate::is_doubtful(whole, allowance_->excess(certificate.doubtful, 1))) {
      withdraw_bound(
          "the variance of its estimate is too large to trust, since a few points carry "
          "most of the residual; the data are too concentrated, or singular");
    } else if (share < least_share * focus_.known_share()) {
      withdraw_bound(
          fmt::format("the variance of its estimate is too large to trust, since the solution "
                      "lives on about {:.0e} of the domain",
                      share));
    }
  }

  void withdraw_bound(std::string const& reason) {
    if (!has_bound_) return;
    has_bound_ = false;
    observer_.on_note(fmt::format(
        "no error bound{}: {}", now() > 0 ? fmt::format(" after t = {:.6g}", now()) : "", reason));
  }

  std::vector<double> outputs_until(double time) const {
    auto const first = output_times_.begin() + static_cast<std::ptrdiff_t>(result_.outputs.size());
    return {first, std::upper_bound(first, output_times_.end(), time)};
  }

  void write_output(Slab const& slab, double time, Defects const& loss) {
    OutputReport output = gauge_->report(slab, time);
    output.functional = loss.total();
    output.terms = named(loss);
    double const bound = ledger_.bound(time);
    if (has_bound_ && std::isfinite(bound) && (time > 0 || initial_is_trusted_))
      output.error_bound = bound;
    result_.scale = std::max(result_.scale, output.rms);
    result_.outputs.push_back(output);
    observer_.on_output(output, *solution_);
  }

  Result conclude() {
    double const allowed = options_.tolerance * result_.scale;
    double worst = 0;
    for (auto const& output : result_.outputs) {
      if (output.time > 0) worst = std::max(worst, output.error_bound.value_or(HUGE_VAL));
    }
    if (worst > allowed) result_.status = Status::tolerance_missed;
    if (worst > allowed && has_bound_) {
      observer_.on_note(
          fmt::format("the bound reaches {:.3g}, above Tolerance x scale = {:.3g}; a larger Time "
                      "Budget may lower it",
                      worst, allowed));
    }
    result_.solution = std::move(solution_);
    return std::move(result_);
  }

  // Part of the budget is kept for the last certificate and the output files.
  double budget_left() const {
    if (iterations_ >= options_.iteration_limit) return 0;
    return 0.9 * options_.time_budget - 0.3 - clock_.seconds();
  }

  double seconds_left() const override {
    return std::min(budget_left(), deadline_ - clock_.seconds());
  }

  double grace_seconds() const override { return 0.5 + 0.05 * options_.time_budget; }

  double rough_allowance() const override {
    double const scale = std::max(result_.scale, expected_scale_);
    return allowance_->rough(aim * options_.tolerance * (scale > 0 ? scale : amplitude_));
  }

  double excess(Slab const& slab, Defects const& defects) override {
    // The last slab answers for the tolerance, so it cannot rely on a forecast.
    double scale = std::max(result_.scale, plan_.size() > 1 ? expected_scale_ : 0);
    if (ledger_.entries().empty()) scale = std::max(scale, gauge_->rms(slab, 0));
    for (double const time : spread_out(outputs_until(slab.ansatz().end)))
      scale = std::max(scale, gauge_->rms(slab, time));
    return allowance_->excess(defects, aim * options_.tolerance * scale);
  }

  void on_iteration(Contender const& contender, bool is_leader) override {
    ++iterations_;
    if (!is_leader) return;
    IterationReport report;
    report.step = step();
    report.iteration = ++iteration_;
    report.time = contender.is_fitting_start() ? plan_.front().start : plan_.front().end;
    report.progress = std::min(std::max((step() - 1.0) / (step() - 1.0 + plan_.size()),
                                        clock_.seconds() / options_.time_budget),
                               1.0);
    report.functional = contender.defects().total();
    report.terms = named(contender.defects());
    auto const measured = quick_gauge_->report(contender.slab(), report.time);
    report.errors = measured.errors;
    report.energy = measured.energy;
    observer_.on_iteration(report);
  }

  Kokkos::Timer clock_;
  MajorantOptions const& options_;
  Observer& observer_;
  std::vector<double> output_times_;
  RandomStream random_;
  Model model_;
  std::unique_ptr<SlabSolution> solution_;
  Vector<double> least_diffusivity_;
  Schedule schedule_;
  Focus focus_;
  Ledger ledger_;
  Confidence confidence_;
  LevenbergMarquardt optimizer_;
  std::vector<Design> designs_;
  int degree_;
  Result result_;
  std::optional<Outcome> incumbent_;
  double expected_scale_ = 0;
  double stiffness_checked_at_ = -1;
  bool has_bound_ = true;
  bool initial_is_trusted_ = true;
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

Result solve(Problem const& problem, SolverOptions const& options, Observer& observer) {
  return March(problem, options, observer).solve();
}

std::unique_ptr<Solution> restore_solution(Problem const& problem, Archive const& archive) {
  return std::make_unique<SlabSolution>(problem, archive);
}

}  // namespace ekeland::majorant
