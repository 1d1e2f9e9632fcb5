#include "ekeland/optimize/levenberg_marquardt.hpp"

#include <algorithm>
#include <cmath>

#include "core/all_reduce.hpp"

namespace ekeland {
namespace {

constexpr int most_attempts = 6;
constexpr double least_damping = 1e-15;
constexpr double most_damping = 1e6;
// The share of the step at which the curvature of the residuals is probed.
constexpr double probe = 0.1;
// A larger correction, relative to the step, shows that the second-order model fails.
constexpr double largest_correction = 0.5;

}  // namespace

struct LevenbergMarquardt::Work {
  Vector<double> parameters, trial;
  Vector<double> rows, trial_rows;
  Vector<double> gradient, step, correction, image;

  void move_trial(double share) const {
    Kokkos::deep_copy(trial, parameters);
    dense::combine(share, step, 1, Vector<double>(trial.data(), step.size()));
  }
};

// With v the step, the second derivative of the residuals along it is about
// 2 (r(x + h v) - r(x) - h J v) / h^2. Only J^T times that is needed, and J^T J v is known from the
// equations that gave v, so one more evaluation of the residuals suffices.
void LevenbergMarquardt::add_acceleration(LeastSquares& problem, Work const& work) {
  work.move_trial(probe);
  problem.residuals(work.trial, work.trial_rows);
  dense::combine(-1, work.rows, 1, work.trial_rows);
  problem.pull_back(work.parameters, work.trial_rows, work.correction);
  sum_over_ranks(work.correction);
  if (equations_.is_dense()) {
    dense::combine(-1, work.gradient, 0, work.image);
  } else {
    equations_.apply(work.step, work.image);
  }
  dense::add_scaled(-1, equations_.shift(), work.step, work.image);
  dense::combine(1 / probe, work.image, -1 / (probe * probe), work.correction);
  equations_.solve_in_place(work.correction);
  double const limit = largest_correction * largest_correction * dense::dot(work.step, work.step);
  if (dense::dot(work.correction, work.correction) <= limit) {
    dense::combine(1, work.correction, 1, work.step);
  }
}

LeastSquaresStep LevenbergMarquardt::step(LeastSquares& problem, Vector<double> const& parameters,
                                          int active, double& damping, bool accelerate) {
  std::size_t const rows = problem.row_count();
  std::size_t const size = active;
  double* const row_memory = row_vectors_.vector(2 * rows).data();
  double* const memory = parameter_vectors_.vector(4 * size + parameters.size()).data();
  Work const work{parameters,
                  Vector<double>(memory + 4 * size, parameters.size()),
                  Vector<double>(row_memory, rows),
                  Vector<double>(row_memory + rows, rows),
                  Vector<double>(memory, size),
                  Vector<double>(memory + size, size),
                  Vector<double>(memory + 2 * size, size),
                  Vector<double>(memory + 3 * size, size)};

  problem.residuals(parameters, work.rows);
  double const loss = ranks::sum(dense::dot(work.rows, work.rows));
  LeastSquaresStep result{loss, loss, 0};
  if (loss == 0 || !std::isfinite(loss)) return result;
  equations_.linearize(problem, parameters, work.rows, work.gradient);

  for (; result.attempts < most_attempts; damping = std::min(4 * damping, most_damping)) {
    ++result.attempts;
    if (!equations_.prepare(damping)) continue;
    dense::combine(-1, work.gradient, 0, work.step);
    equations_.solve_in_place(work.step);
    if (accelerate) add_acceleration(problem, work);
    work.move_trial(1);
    problem.residuals(work.trial, work.trial_rows);
    double const trial_loss = ranks::sum(dense::dot(work.trial_rows, work.trial_rows));
    if (trial_loss < loss) {
      Kokkos::deep_copy(parameters, work.trial);
      damping = std::max(damping / 3, least_damping);
      result.loss_after = trial_loss;
      break;
    }
  }
  return result;
}

}  // namespace ekeland
