#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ekeland/geometry/uniform_points.hpp"
#include "method/checkpoint.hpp"
#include "method/energy_meter.hpp"
#include "method/error_meter.hpp"
#include "method/minimax/cursor.hpp"
#include "method/minimax/game.hpp"
#include "method/minimax/minimax.hpp"
#include "method/minimax/step_solution.hpp"

namespace ekeland::minimax {
namespace {

constexpr int fit_epochs_per_report = 100;

std::vector<Term> named(FunctionalTerms const& terms) {
  auto const names = term_names();
  return {{names[0], terms.gradient},
          {names[1], terms.dual},
          {names[2], terms.inner_product},
          {names[3], terms.penalty}};
}

template <class Real>
class Run {
 public:
  Run(Problem const& problem, SolverOptions const& options, Observer& observer)
      : problem_(problem),
        options_(options.minimax),
        observer_(observer),
        times_(step_times(problem, options_)),
        output_times_(output_times(problem, options)),
        game_(problem, options_, options.seed),
        meter_(problem, game_.points()),
        solution_(std::make_unique<StepSolution>(game_.primal().network.shape(),
                                                 game_.dual().network.shape())) {
    game_.evaluate_primal();
    untrained_rms_ = game_.primal_rms();
  }

  Result solve(Archive const& checkpoint) {
    if (!checkpoint.empty()) restore(checkpoint);
    try {
      march();
      observer_.on_checkpoint(state());
    } catch (Stopped const&) {
      result_.status = Status::stopped;
    }
    result_.solution = std::move(solution_);
    return std::move(result_);
  }

 private:
  // Algorithm 1 of the paper, from wherever the run stands.
  void march() {
    if (step_in_hand() == 0) {
      fit_initial_condition();
      finish_step(0);
    }
    for (int n = step_in_hand(); n <= step_count(); ++n) {
      begin_step(n);
      while (cursor_.epochs > 0 || !terminates(cursor_.functionals, options_)) {
        int const k = static_cast<int>(cursor_.functionals.size()) + 1;
        maximize_dual(k);
        minimize_primal(k);
        finish_iteration(n, k);
      }
      finish_step(n);
    }
  }

  int step_count() const { return static_cast<int>(times_.size()) - 1; }
  int step_in_hand() const { return static_cast<int>(solution_->steps().size()); }

  void fit_initial_condition() {
    game_.begin_fit();
    while (cursor_.epochs < options_.initial_epochs) {
      game_.fit_gradient();
      game_.primal().step(options_.initial_learning_rate);
      int const epoch = ++cursor_.epochs;
      if (epoch % fit_epochs_per_report == 0 || epoch == options_.initial_epochs) {
        game_.evaluate_primal();
        report(0, epoch, std::nullopt);
      }
      poll();
    }
  }

  // In a resumed step the primal network has moved on from the solution at the start.
  void begin_step(int n) {
    auto const parameters = game_.primal().network.parameters();
    auto const present = to_host(parameters);
    copy_to_device(parameters, solution_->steps().back().primal);
    game_.begin_step(times_[n - 1], times_[n]);
    copy_to_device(parameters, present);
    game_.freeze_primal();
  }

  void maximize_dual(int k) {
    if (cursor_.epochs == 0) game_.dual().adam.restart();
    while (cursor_.epochs < options_.dual.epochs) {
      game_.dual_gradient();
      game_.dual().step(options_.dual.learning_rate.at(k));
      ++cursor_.epochs;
      poll();
    }
  }

  void minimize_primal(int k) {
    double const dual_term = game_.freeze_dual();
    if (cursor_.epochs == options_.dual.epochs) {
      cursor_.dual_term = dual_term;
      cursor_.previous_iterate = to_host(game_.primal().network.parameters());
      game_.primal().adam.restart();
    }
    while (cursor_.epochs - options_.dual.epochs < options_.primal.epochs) {
      game_.primal_gradient();
      game_.primal().step(options_.primal.learning_rate.at(k));
      ++cursor_.epochs;
      poll();
    }
  }

  void finish_iteration(int n, int k) {
    if (!std::isfinite(cursor_.dual_term)) diverge(n, k, "the dual term is not finite", "Dual");
    terms_ = game_.freeze_primal();
    terms_.dual = cursor_.dual_term;
    cursor_.functionals.push_back(terms_.total());
    cursor_.epochs = 0;
    report(n, k, terms_);
  }

  void poll() {
    ekeland::poll(observer_, [this] { return state(); });
  }

  Archive state() {
    Archive archive = solution_->archive();
    store_result(Method::minimax, result_, archive);
    cursor_.store(archive);
    archive["state/step_end"] = {cursor_.has_begun() ? times_[step_in_hand()] : 0};
    game_.primal().store(archive, "state/primal/");
    game_.dual().store(archive, "state/dual/");
    return archive;
  }

  // Steps that are done or begun keep their times; the options decide the later ones.
  void restore(Archive const& archive) {
    solution_ = std::make_unique<StepSolution>(problem_.dimension(), archive);
    result_ = restore_result(Method::minimax, archive);
    output_times_ = continued_output_times(result_, solution_->reached_time(), output_times_);
    cursor_ = Cursor::restore(archive);
    game_.primal().restore(archive, "state/primal/");
    game_.dual().restore(archive, "state/dual/");
    auto times = array_in(archive, "minimax/times");
    if (cursor_.has_begun()) times.push_back(array_in(archive, "state/step_end", 1)[0]);
    if (times.empty()) return;
    check_final_time(problem_, times.back());
    times.insert(times.end(),
                 std::upper_bound(times_.begin(), times_.end(), times.back() * (1 + 1e-12)),
                 times_.end());
    times_ = times;
  }

  void report(int n, int k, std::optional<FunctionalTerms> const& terms) {
    check_primal(n, k);
    IterationReport report{n, step_count(), k, times_[n], progress(n, k), {}, {}, {}};
    if (terms) {
      report.functional = terms->total();
      report.terms = named(*terms);
      report.energy = terms->gradient * problem_.capacity / (times_[n] - times_[n - 1]);
    }
    report.errors = meter_.measure(times_[n], game_.primal().values);
    observer_.on_iteration(report);
  }

  void check_primal(int n, int k) {
    double const rms = game_.primal_rms();
    char const* const key = n == 0 ? "Initial Fit" : "Primal";
    if (!std::isfinite(rms)) diverge(n, k, "the solution is not finite", key);
    if (rms > 1e4 * (game_.a_priori_rms() + untrained_rms_)) {
      diverge(n, k,
              fmt::format("the solution has grown to {:.3g}, where the data allow {:.3g}", rms,
                          game_.a_priori_rms()),
              key);
    }
  }

  [[noreturn]] static void diverge(int n, int k, std::string const& symptom, char const* key) {
    throw RunError(fmt::format(
        "training diverged in {}: {}; lower Solver/{}/Learning Rate, or set Solver/Precision to "
        "Double if the data are very large",
        n == 0 ? fmt::format("epoch {} of the initial fit", k)
               : fmt::format("outer iteration {} of step {}", k, n),
        symptom, key));
  }

  double progress(int n, int k) {
    double const primal = game_.primal().network.flops_per_point();
    double const dual = game_.dual().network.flops_per_point();
    double const fit_epoch = primal * 2 / 3;
    double const iteration = primal * options_.primal.epochs + dual * options_.dual.epochs + primal;
    auto const cost = [&](int steps, int iterations) {
      return fit_epoch * options_.initial_epochs +
             iteration * (1.0 * steps * options_.outer_iterations + iterations);
    };
    return (n == 0 ? fit_epoch * k : cost(n - 1, k)) / cost(step_count(), 0);
  }

  void finish_step(int n) {
    Step step{
        times_[n], to_host(game_.primal().network.parameters()), cursor_.previous_iterate, {}};
    if (n > 0) step.dual = to_host(game_.dual().network.parameters());
    solution_->append(std::move(step));
    if (n == 0) result_.scale = root_mean_square(values_at(0));
    for (std::size_t next = result_.outputs.size();
         next < output_times_.size() && output_times_[next] <= times_[n] * (1 + 1e-12); ++next) {
      write_output(output_times_[next], n);
    }
    cursor_ = {};
    if (n < step_count()) poll();
  }

  double root_mean_square(std::vector<double> const& values) const {
    auto const end = values.begin() + game_.own_interior_count();
    return std::sqrt(ranks::sum(std::inner_product(values.begin(), end, values.begin(), 0.0)) /
                     options_.interior_points);
  }

  std::vector<double> values_at(double time) const {
    return solution_->values(time, points_to_host(game_.points()));
  }

  void write_output(double time, int n) {
    OutputReport output;
    output.time = time;
    if (n > 0) {
      output.functional = terms_.total();
      output.terms = named(terms_);
    }
    auto const fields = solution_->fields(time, points_to_host(game_.points()));
    auto const values = to_device<double>("ekeland::minimax::values", fields.u);
    std::vector<double> const weights(game_.own_interior_count(), 1.0 / options_.interior_points);
    output.rms = root_mean_square(fields.u);
    output.errors = meter_.measure(time, values);
    EnergyMeter energy(problem_);
    output.energy = energy.result_of(
        energy.begin(game_.points(), to_device<double>("ekeland::minimax::weights", weights),
                     values, points_to_device(fields.gradient, problem_.dimension())));
    result_.scale = std::max(result_.scale, output.rms);
    result_.outputs.push_back(output);
    observer_.on_output(output, *solution_);
  }

  Problem const& problem_;
  MinimaxOptions const& options_;
  Observer& observer_;
  std::vector<double> times_;
  std::vector<double> output_times_;
  Game<Real> game_;
  ErrorMeter meter_;
  std::unique_ptr<StepSolution> solution_;
  Result result_;
  Cursor cursor_;
  FunctionalTerms terms_;
  // However small the data, training starts from a network of this size.
  double untrained_rms_ = 0;
};

}  // namespace

Result solve(Problem const& problem, SolverOptions const& options, Archive const& checkpoint,
             Observer& observer) {
  if (options.minimax.precision == Precision::single_precision) {
    return Run<float>(problem, options, observer).solve(checkpoint);
  }
  return Run<double>(problem, options, observer).solve(checkpoint);
}

std::unique_ptr<Solution> restore_solution(Problem const& problem, Archive const& archive) {
  return std::make_unique<StepSolution>(problem.dimension(), archive);
}

}  // namespace ekeland::minimax
