#include <sstream>

#include "bench/kernels.hpp"
#include "ekeland/core/peak.hpp"

namespace ekeland::bench {
namespace {

constexpr std::size_t least_trials = 3;

template <class Real>
double try_peak() {
  return FmaPeak<Real>(0.002).measure();
}

// One size varies at a time, around that of the paper's 5D problem.
std::vector<Case> network_cases(Sizes sizes) {
  if (sizes == Sizes::quick) return {{3, 20, 1000, 0}};
  constexpr double seconds = 0.5;
  std::vector<Case> cases{{5, 60, 100'000, seconds}};
  for (int const dimension : {2, 7, 20, 100}) cases.push_back({dimension, 60, 100'000, seconds});
  for (int const width : {30, 100, 200}) cases.push_back({5, width, 100'000, seconds});
  for (int const points : {10'000, 1'000'000}) cases.push_back({5, 60, points, seconds});
  return cases;
}

// The width 26 gives about a thousand parameters.
std::vector<Case> gauss_newton_cases(Sizes sizes) {
  if (sizes == Sizes::quick) return {{3, 6, 0, 0}};
  return {{5, 26, 0, 2}, {2, 26, 0, 1}, {10, 26, 0, 1}, {5, 12, 0, 1}, {5, 44, 0, 1}};
}

std::vector<TrainCase> train_cases(Sizes sizes) {
  if (sizes == Sizes::quick) return {{{5, 12, 200, 0}, 4}};
  constexpr double seconds = 0.5;
  return {{{6, 36, 20'000, seconds}, 16}, {{6, 36, 20'000, seconds}, 80}};
}

}  // namespace

double seconds_of(std::function<void()> const& call) {
  wait_for_device();
  Kokkos::Timer const timer;
  call();
  wait_for_device();
  return timer.seconds();
}

Measurement timed(Measurement measurement, double seconds, std::function<double()> const& trial) {
  if (!measurement.is_correct()) return measurement;
  std::vector<double> times;
  for (Kokkos::Timer const timer; times.size() < least_trials || timer.seconds() < seconds;) {
    if (measurement.flops) {
      double const peak =
          measurement.precision == precision_name<float>() ? try_peak<float>() : try_peak<double>();
      measurement.peak = std::max(measurement.peak.value_or(0), peak);
    }
    times.push_back(trial());
  }
  std::sort(times.begin(), times.end());
  measurement.best_seconds = times.front();
  measurement.median_seconds = times[times.size() / 2];
  return measurement;
}

void measure_all(Sizes sizes, std::function<void(Measurement const&)> const& report) {
  auto const cases = network_cases(sizes);
  double const seconds = cases.front().seconds;
  int const matrix_size = sizes == Sizes::quick ? 100 : EKELAND_GPU ? 4096 : 1536;
  report(fma_peak<float>(seconds));
  report(fma_peak<double>(seconds));
  report(gemm<float>(matrix_size, seconds));
  report(gemm<double>(matrix_size, seconds));
  for (auto const& size : cases) {
    if (size.width != cases.front().width) continue;
    report(uniform_sampling(size));
    report(sobol_sampling(size));
  }
  for (auto const& size : cases) {
    report(mlp_evaluation<float>(size));
    report(loss_and_gradient<float>(size));
  }
  report(mlp_evaluation<double>(cases.front()));
  report(loss_and_gradient<double>(cases.front()));
  for (auto const& size : gauss_newton_cases(sizes)) report(gauss_newton(size));
  for (auto const& size : train_cases(sizes)) {
    for (auto* const kernel :
         {tensor_contraction, tensor_rounding, tensor_evaluation, cross_approximation})
      report(kernel(size));
  }
  report(mlp_solve(sizes));
  report(tensor_solve(sizes));
}

std::string kokkos_configuration() {
  std::ostringstream text;
  Kokkos::print_configuration(text, true);
  return text.str();
}

}  // namespace ekeland::bench
