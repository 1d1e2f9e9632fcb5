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

void add_if_small(Vector<double> const& correction, Vector<double> const& step) {
  auto const of_correction = dense::dot_on_device(correction, correction);
  auto const of_step = dense::dot_on_device(step, step);
  double const limit = largest_correction * largest_correction;
  Kokkos::parallel_for(
      "ekeland::optimize::correct_step", Range(0, step.extent_int(0)), KOKKOS_LAMBDA(int i) {
        if (of_correction(0) <= limit * of_step(0)) step(i) += correction(i);
      });
}

Download<> own_loss(Vector<double> const& rows) {
  return Download<>(dense::dot_on_device(rows, rows));
}

}  // namespace

struct LevenbergMarquardt::Work {
  Vector<double> parameters, trial;
  Vector<double> rows, trial_rows;
  Vector<double> gradient, step, correction, image;

  void move_trial(double share) const {
    copy_on_device(trial, parameters);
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
  add_if_small(work.correction, work.step);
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
  auto const first_loss = own_loss(work.rows);
  equations_.linearize(problem, parameters, work.rows, work.gradient);

  // The host waits once for each attempt. So a GPU takes a step even from a factorisation that has
  // failed, and learns of that with the loss.
  LeastSquaresStep result;
  for (; result.attempts < most_attempts; damping = std::min(4 * damping, most_damping)) {
    auto const status = equations_.begin_preparation(damping);
    Download<> trial_loss;
    if (status.peek() == nullptr || *status.peek() == 0) {
      dense::combine(-1, work.gradient, 0, work.step);
      equations_.solve_in_place(work.step);
      if (accelerate) add_acceleration(problem, work);
      work.move_trial(1);
      problem.residuals(work.trial, work.trial_rows);
      trial_loss = own_loss(work.trial_rows);
    }
    if (result.attempts == 0) result.loss_before = result.loss_after = ranks::sum(first_loss[0]);
    if (result.loss_before == 0 || !std::isfinite(result.loss_before)) break;
    ++result.attempts;
    if (status[0] != 0) continue;
    if (double const loss = ranks::sum(trial_loss[0]); loss < result.loss_before) {
      copy_on_device(parameters, work.trial);
      damping = std::max(damping / 3, least_damping);
      result.loss_after = loss;
      break;
    }
  }
  return result;
}

}  // namespace ekeland
