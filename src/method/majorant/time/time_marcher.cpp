#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ekeland/geometry/uniform_points.hpp"
#include "method/checkpoint.hpp"
#include "method/majorant/ansatz/unit.hpp"
#include "method/majorant/bound/data_size.hpp"
#include "method/majorant/bound/mean_capacity.hpp"
#include "method/majorant/bound/torsion.hpp"
#include "method/majorant/majorant.hpp"
#include "method/majorant/time/forecast.hpp"
#include "method/majorant/time/slab_attempt.hpp"
#include "problem/merged_parts.hpp"
#include "problem/probes.hpp"

namespace ekeland::majorant {
namespace {

// The array "state/counts" of a checkpoint.
enum Count {
  attempts,
  limits_given,
  family_degree,
  slab_iterations,
  counts_mismatch,
  count_entries
};

MajorantOptions options_in_unit(MajorantOptions options, double unit) {
  options.absolute_tolerance /= unit;
  return options;
}

// For the choice of degrees and ranks, before anything is known of the solution's size.
MajorantOptions with_relative_tolerance(MajorantOptions options, ProblemAnalysis const& analysis) {
  if (std::isinf(options.absolute_tolerance)) return options;
  double size = size_of(analysis.problem, analysis.peaks, Datum::initial_condition);
  for (int const face : analysis.dirichlet_faces) {
    auto const x = Probes(analysis.domain()).on_face(face, 0);
    size = std::max(size, std::abs(analysis.problem.condition_on(face).value(
                              analysis.problem.final_time, x.data())));
  }
  options.tolerance =
      std::min(options.tolerance, size > 0 ? std::min(options.absolute_tolerance / size, 1.0)
                                           : MajorantOptions().tolerance);
  return options;
}

// Lets a run be stopped during another that serves it.
class PausingObserver final : public Observer {
 public:
  explicit PausingObserver(std::function<void()> pause) : pause_(std::move(pause)) {}

  void on_iteration(IterationReport const& /*report*/) override { pause_(); }

 private:
  std::function<void()> pause_;
};

// Solves one slab of time after another, and can be stopped between any two iterations.
class TimeMarcher {
 public:
  TimeMarcher(Problem const& problem, SolverOptions const& options, Archive const& checkpoint,
              Observer& observer)
      : budget_(options.majorant),
        observer_(observer),
        random_{options.seed, 0},
        unit_(checkpoint.empty() ? unit_for(problem) : stored_unit(checkpoint)),
        given_options_(options.majorant),
        options_(options_in_unit(options.majorant, unit_)),
        capacity_densities_(densities_of_capacity(problem)),
        mean_factor_(checkpoint.empty() ? mean_capacity_factor(problem, capacity_densities_)
                                        : stored_mean_factor(checkpoint)),
        analysis_({in_unit(problem, unit_), mean_factor_}, capacity_densities_),
        record_(std::make_unique<SlabSolution>(analysis_.problem, unit_, mean_factor_), analysis_,
                output_times(problem, options), checkpoint, observer),
        family_(choose_family(analysis_, with_relative_tolerance(options_, analysis_), checkpoint)),
        schedule_(analysis_, family_->habits()),
        points_(analysis_) {
    points_.follow_trains(family_->densities_of_data());
    if (!checkpoint.empty()) restore(checkpoint);
  }

  Result solve() {
    // Each rank repeats the work between the iterations, and must get the same bits.
    ranks::check_agreement(ExecutionSpace().concurrency(), "their number of threads");
    if (unit_ != 1)
      observer_.on_note(fmt::format(
          "to keep their squares in range, the data are divided by {:.3g}; only notes show that",
          unit_));
    try {
      find_eigenvalue();
      record_.check_hypotheses();
      fit_schedule();
      while (!is_complete()) advance();
    } catch (Stopped const&) {
      return record_.close(Status::stopped);
    }
    observer_.on_checkpoint(checkpoint());
    return record_.close(record_.judge(given_options_, budget_.has_limited()));
  }

  // For a torsion problem. Its bound takes the eigenvalue that its own size suggests.
  TorsionSolution solve_torsion() {
    fit_schedule();
    if (!(expected_scale_ > 0)) return {};
    analysis_.take_eigenvalue(1 / (expected_scale_ * analysis_.problem.capacity));
    record_.check_hypotheses();
    while (!is_complete()) advance();
    Probes const probes(analysis_.domain());
    auto points = points_to_host(points_.draw(thresholds::torsion_probes, random_.fork(0)).points);
    for (int number = 0; number < thresholds::torsion_probes; ++number) {
      auto const x = probes.in_closure(number);
      points.insert(points.end(), x.begin(), x.end());
    }
    auto const values = record_.solution().values(final_time(), points);
    return {1 / (expected_scale_ * unit_),
            record_.bound().at(final_time()).value_or(HUGE_VAL) * unit_,
            *std::max_element(values.begin(), values.end())};
  }

 private:
  double final_time() const { return analysis_.problem.final_time; }
  double now() const { return std::max(record_.solution().reached_time(), 0.0); }
  bool is_complete() const { return now() >= final_time(); }

  TermContext context_for(SlabDefects const& blank) const {
    auto const& slabs = record_.solution().slabs();
    return record_.bound().sum().context_for(blank, record_.solution().problem(),
                                             blank.start == 0 ? nullptr : &slabs.back());
  }

  void find_eigenvalue() {
    if (!needs_torsion(analysis_)) return;
    SolverOptions options;
    options.seed = random_.seed;
    options.majorant.tolerance = torsion_tolerance;
    options.majorant.time_budget = thresholds::torsion_share * options_.time_budget;
    options.majorant.iteration_limit =
        std::max(options_.iteration_limit, thresholds::least_torsion_iterations);
    PausingObserver observer([this] { pause_if_overdue(); });
    torsion_eigenvalue_ = eigenvalue_from(
        TimeMarcher(torsion_problem(analysis_), options, {}, observer).solve_torsion());
    if (torsion_eigenvalue_ == 0) return;
    analysis_.take_eigenvalue(torsion_eigenvalue_);
    observer_.on_note(
        "the bound takes the rate at which this shape loses heat from a second solve, under a unit "
        "source");
  }

  void fit_schedule() {
    auto const& times = record_.output_times();
    Schedule coarse = schedule_;
    coarse.fit_to(HUGE_VAL, HUGE_VAL, spread_out(times));
    SlabPlan const plan = coarse.rest_of_run(0);
    SlabProblem whole_run(context_for({0, final_time(), {}, {}, 0}), plan, coarse.layers_of(plan),
                          points_, random_.fork(0));
    expected_scale_ = forecast_scale(whole_run, *family_, times, [&] {
      pause_if_overdue();
      return budget_.share_spent() < 1;
    });
    points_ = whole_run.points();
    double const allowed = options_.allowed_error(expected_scale_);
    schedule_.fit_to(allowed,
                     expected_scale_ > 0 ? allowed / expected_scale_
                                         : with_relative_tolerance(options_, analysis_).tolerance,
                     times);
  }

  // Late in the budget, a slab takes all of its period. Where the data switch too often even for
  // that, one slab spans all the switches.
  void hurry(std::vector<SlabPlan>& plan) const {
    auto const& bounds = analysis_.period_bounds;
    auto const periods = bounds.end() - std::upper_bound(bounds.begin(), bounds.end(), now());
    plan.front() = schedule_.rest_of_period(now());
    if (budget_.cannot_afford(static_cast<double>(periods))) plan = {schedule_.rest_of_run(now())};
  }

  // If even the cheapest slabs would overrun the budget, several of one period become one.
  void merge_to_fit(std::vector<SlabPlan>& plan) const {
    double const affordable = (budget_.left_in_all() + budget_.grace()) / cheapest_slab_;
    auto const together =
        static_cast<std::size_t>(std::ceil(static_cast<double>(plan.size()) / affordable));
    if (together <= 1) return;
    std::vector<SlabPlan> merged;
    std::size_t count = 0;
    for (SlabPlan const& slab : plan) {
      if (merged.empty() || ++count == together || schedule_.starts_period(slab.start)) {
        merged.push_back(slab);
        count = 0;
      }
      merged.back().end = slab.end;
    }
    plan = merged;
  }

  // At most once for each period.
  bool shorten_if_stiff(SlabProblem const& slab_problem) {
    double const length = slab_problem.ansatz().length();
    if (!schedule_.starts_period(now()) || stiffness_checked_at_ == now() ||
        !(slab_problem.start_rate() * length > thresholds::tolerated_decay) ||
        length <= thresholds::shortest_stiff_slab * final_time()) {
      return false;
    }
    stiffness_checked_at_ = now();
    schedule_.limit_first_length(now(), thresholds::longest_decay / slab_problem.start_rate());
    return true;
  }

  // Solves the next slab, or finds that it must be shorter.
  void advance() {
    double const began = budget_.spent();
    auto plan = schedule_.plan_from(now());
    bool const solves_at_once = family_->habits().solves_at_once;
    bool const is_late =
        solves_at_once ? budget_.is_overrun() : budget_.is_too_late_for(plan.size());
    double const planned_end = plan.front().end;
    if (solves_at_once && cheapest_slab_ < HUGE_VAL) merge_to_fit(plan);
    if (is_late) hurry(plan);
    ToleranceShares const shares(analysis_, record_.bound().sum(), plan, schedule_.watched_times(),
                                 family_->habits().singular_share);
    SlabProblem slab_problem(context_for(shares.blank_entry()), plan.front(),
                             schedule_.layers_of(plan.front()), points_, random_.fork(++attempts_));
    points_ = slab_problem.points();
    if (!is_late && !analysis_.problem.is_steady && shorten_if_stiff(slab_problem)) return;

    budget_.start_slab(plan.size(), family_->habits().weight_of_present_slab);
    SlabAttempt attempt(services(plan.size()), slab_problem, shares, plan.size() == 1);
    double const setup = budget_.spent() - began;
    // Slabs that the budget has merged would only be merged again.
    bool const may_shorten = plan.front().end == planned_end && schedule_.may_shorten(plan.front());
    family_->train(slab_problem, attempt, may_shorten);
    points_ = slab_problem.points();
    if (!attempt.result()) return schedule_.resize(plan.front(), attempt.wanted_share());

    record_.accept(shares.blank_entry(), attempt.result()->slab, attempt.result()->certificate,
                   attempt.meter());
    schedule_.relax(plan.front());
    cheapest_slab_ = std::min(cheapest_slab_, budget_.spent() - began);
    budget_.set_overhead_of_a_slab(is_late ? budget_.spent() - began
                                           : thresholds::overhead_of_setup * setup);
    slab_iterations_ = 0;
    if (!is_complete()) pause();
  }

  RunServices services(std::size_t slabs_left) {
    auto const report = [this, slabs_left](IterationReport iteration) {
      auto const solved = record_.solution().slabs().size();
      iteration.step = static_cast<int>(solved) + 1;
      iteration.iteration = ++slab_iterations_;
      iteration.progress =
          std::clamp(budget_.share_spent(),
                     static_cast<double>(solved) / static_cast<double>(solved + slabs_left), 1.0);
      leave_unit(unit_, iteration);
      observer_.on_iteration(iteration);
    };
    return {record_,
            budget_,
            confidence_,
            options_,
            expected_scale_,
            report,
            [this](std::string const& note) { observer_.on_note(note); },
            [this] { pause(); },
            [this] { pause_if_overdue(); }};
  }

  void pause() {
    poll(observer_, [&] { return checkpoint(); });
    since_pause_.reset();
  }

  void pause_if_overdue() {
    if (ranks::from_first(since_pause_.seconds()) > thresholds::longest_deafness) pause();
  }

  Archive checkpoint() const {
    Archive archive = record_.archive();
    budget_.store(archive, is_complete());
    family_->store(archive);
    auto& counts = archive["state/counts"] = std::vector<double>(count_entries);
    counts[attempts] = attempts_;
    counts[limits_given] = confidence_.limits_given();
    counts[family_degree] = family_->degree();
    counts[slab_iterations] = slab_iterations_;
    counts[counts_mismatch] = analysis_.mismatch != Mismatch::none ? 1 : 0;
    archive["state/limits"] = schedule_.limits(now());
    archive["state/stiffness_checked_at"] = {stiffness_checked_at_};
    if (torsion_eigenvalue_ > 0) archive["state/eigenvalue"] = {torsion_eigenvalue_};
    return archive;
  }

  void restore(Archive const& archive) {
    budget_.restore(archive);
    auto const& counts = array_in(archive, "state/counts", count_entries);
    // New points follow from new attempts, so a certificate never meets those of earlier training.
    attempts_ = static_cast<std::uint32_t>(counts[attempts]);
    confidence_ = Confidence(static_cast<int>(counts[limits_given]));
    slab_iterations_ = static_cast<int>(counts[slab_iterations]);
    if (counts[counts_mismatch] != 0) analysis_.count_mismatch();
    family_->restore(archive, static_cast<int>(counts[family_degree]), analysis_.problem,
                     record_.solution().problem());
    schedule_.set_limits(now(), array_in(archive, "state/limits", 2));
    stiffness_checked_at_ = array_in(archive, "state/stiffness_checked_at", 1)[0];
    if (archive.count("state/eigenvalue") == 0) return;
    torsion_eigenvalue_ = array_in(archive, "state/eigenvalue", 1)[0];
    analysis_.take_eigenvalue(torsion_eigenvalue_);
  }

  // First, so that its clock counts the analysis.
  TimeBudget budget_;
  Kokkos::Timer since_pause_;
  Observer& observer_;
  RandomStream random_;
  double unit_;
  MajorantOptions given_options_;
  MajorantOptions options_;
  TrainDensities capacity_densities_;
  double mean_factor_;
  ProblemAnalysis analysis_;
  RunRecord record_;
  std::unique_ptr<NetworkFamily> family_;
  Schedule schedule_;
  AdaptiveSampler points_;
  Confidence confidence_;
  double expected_scale_ = 0;
  double torsion_eigenvalue_ = 0;
  double stiffness_checked_at_ = -1;
  // In seconds.
  double cheapest_slab_ = HUGE_VAL;
  std::uint32_t attempts_ = 0;
  int slab_iterations_ = 0;
};

}  // namespace

Result solve(Problem const& problem, SolverOptions const& options, Archive const& checkpoint,
             Observer& observer) {
  return TimeMarcher(with_merged_parts(problem), options, checkpoint, observer).solve();
}

std::unique_ptr<Solution> restore_solution(Problem const& problem, Archive const& archive) {
  return std::make_unique<SlabSolution>(with_merged_parts(problem), archive);
}

}  // namespace ekeland::majorant
