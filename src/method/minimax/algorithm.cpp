#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ekeland/geometry/uniform_points.hpp"
#include "method/energy_meter.hpp"
#include "method/error_meter.hpp"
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

double root_mean_square(std::vector<double> const& values, int count) {
  auto const end = values.begin() + count;
  return std::sqrt(std::inner_product(values.begin(), end, values.begin(), 0.0) / count);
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

  // Algorithm 1 of the paper.
  Result solve() {
    fit_initial_condition();
    finish_step(0);
    for (int n = 1; n <= step_count(); ++n) {
      begin_step(n);
      for (int k = 1; !terminates(functionals_, options_); ++k) {
        double const dual_term = maximize_dual(k);
        minimize_primal(k);
        finish_iteration(n, k, dual_term);
      }
      finish_step(n);
    }
    result_.solution = std::move(solution_);
    return std::move(result_);
  }

 private:
  int step_count() const { return static_cast<int>(times_.size()) - 1; }

  void fit_initial_condition() {
    game_.begin_fit();
    for (int epoch = 1; epoch <= options_.initial_epochs; ++epoch) {
      game_.fit_gradient();
      game_.primal().step(options_.initial_learning_rate);
      if (epoch % fit_epochs_per_report != 0 && epoch < options_.initial_epochs) continue;
      game_.evaluate_primal();
      report(0, epoch, std::nullopt);
    }
  }

  void begin_step(int n) {
    game_.begin_step(times_[n - 1], times_[n]);
    game_.freeze_primal();
    functionals_.clear();
  }

  double maximize_dual(int k) {
    game_.dual().adam.restart();
    for (int epoch = 0; epoch < options_.dual.epochs; ++epoch) {
      game_.dual_gradient();
      game_.dual().step(options_.dual.learning_rate.at(k));
    }
    return game_.freeze_dual();
  }

  void minimize_primal(int k) {
    previous_iterate_ = to_host(game_.primal().network.parameters());
    game_.primal().adam.restart();
    for (int epoch = 0; epoch < options_.primal.epochs; ++epoch) {
      game_.primal_gradient();
      game_.primal().step(options_.primal.learning_rate.at(k));
    }
  }

  void finish_iteration(int n, int k, double dual_term) {
    if (!std::isfinite(dual_term)) diverge(n, k, "the dual term is not finite", "Dual");
    terms_ = game_.freeze_primal();
    terms_.dual = dual_term;
    functionals_.push_back(terms_.total());
    report(n, k, terms_);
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
    Step step{times_[n], to_host(game_.primal().network.parameters()), previous_iterate_, {}};
    if (n > 0) step.dual = to_host(game_.dual().network.parameters());
    solution_->append(std::move(step));
    if (n == 0) result_.scale = root_mean_square(values_at(0), options_.interior_points);
    for (std::size_t next = result_.outputs.size();
         next < output_times_.size() && output_times_[next] <= times_[n] * (1 + 1e-12); ++next) {
      write_output(output_times_[next], n);
    }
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
    std::vector<double> const weights(options_.interior_points, 1.0 / options_.interior_points);
    output.rms = root_mean_square(fields.u, options_.interior_points);
    output.errors = meter_.measure(time, values);
    output.energy = EnergyMeter(problem_).measure(
        game_.points(), to_device<double>("ekeland::minimax::weights", weights), values,
        points_to_device(fields.gradient, problem_.dimension()));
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
  std::vector<double> functionals_;
  std::vector<double> previous_iterate_;
  FunctionalTerms terms_;
  // However small the data, training starts from a network of this size.
  double untrained_rms_ = 0;
};

}  // namespace

Result solve(Problem const& problem, SolverOptions const& options, Observer& observer) {
  if (options.minimax.precision == Precision::single_precision) {
    return Run<float>(problem, options, observer).solve();
  }
  return Run<double>(problem, options, observer).solve();
}

std::unique_ptr<Solution> restore_solution(Problem const& problem, Archive const& archive) {
  return std::make_unique<StepSolution>(problem.dimension(), archive);
}

}  // namespace ekeland::minimax
