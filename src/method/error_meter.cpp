#include "method/error_meter.hpp"

#include <cmath>
#include <utility>

#include "core/reduce.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland {
namespace {

template <class Real>
std::optional<Errors> compare(Real const* values, Vector<double> const& exact,
                              double const* weights) {
  int const count = exact.extent_int(0);
  double const total = ranks::sum(count);
  auto sums = sum_over<2>(
      "ekeland::method::squared_errors", count, KOKKOS_LAMBDA(int p, Sums<2>& sum) {
        double const weight = weights == nullptr ? 1 / total : weights[p];
        sum[0] += weight * (values[p] - exact(p)) * (values[p] - exact(p));
        sum[1] += weight * exact(p) * exact(p);
      });
  ranks::sum(sums.entries, 2);
  if (!std::isfinite(sums[0])) return std::nullopt;
  Errors errors;
  errors.mse = sums[0];
  if (sums[1] > 0) errors.relative_error = std::sqrt(sums[0] / sums[1]);
  Kokkos::parallel_reduce(
      "ekeland::method::max_error", Range(0, count),
      KOKKOS_LAMBDA(int p, double& worst) { worst = greater(worst, fabs(values[p] - exact(p))); },
      Kokkos::Max<double>(errors.max_error));
  errors.max_error = ranks::largest(errors.max_error);
  return errors;
}

}  // namespace

ErrorMeter::ErrorMeter(Problem const& problem, Matrix<double> points, Vector<double> weights)
    : points_(std::move(points)),
      weights_(std::move(weights)),
      exact_values_("ekeland::method::exact_values", points_.extent(1)) {
  if (!problem.exact_solution) return;
  exact_.emplace(*problem.exact_solution);
  at_start_ = DeviceExpression(problem.exact_at(0));
}

template <class Real>
std::optional<Errors> ErrorMeter::measure(double time, Vector<Real> const& values) {
  if (!exact_) return std::nullopt;
  if (time_ != time) (time == 0 ? at_start_ : *exact_).tabulate({points_, time}, exact_values_);
  time_ = time;
  return compare(values.data(), exact_values_, weights_.size() == 0 ? nullptr : weights_.data());
}

template std::optional<Errors> ErrorMeter::measure(double, Vector<float> const&);
template std::optional<Errors> ErrorMeter::measure(double, Vector<double> const&);

}  // namespace ekeland
