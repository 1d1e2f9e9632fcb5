#include "method/error_meter.hpp"

#include <cmath>
#include <utility>

#include "core/reduce.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland {
namespace {

template <class Real>
ErrorMeter::Pending compare(Real const* values, Vector<double> const& exact,
                            double const* weights) {
  int const count = exact.extent_int(0);
  double const total = ranks::sum(count);
  auto const sums = sums_on_device<2>(
      "ekeland::method::squared_errors", count, KOKKOS_LAMBDA(int p, Sums<2>& sum) {
        double const weight = weights == nullptr ? 1 / total : weights[p];
        sum[0] += weight * (values[p] - exact(p)) * (values[p] - exact(p));
        sum[1] += weight * exact(p) * exact(p);
      });
  auto const largest = maximum_on_device<double>(
      "ekeland::method::max_error", count,
      KOKKOS_LAMBDA(int p, double& worst) { worst = greater(worst, fabs(values[p] - exact(p))); });
  return {Download<>(sums), Download<>(largest)};
}

}  // namespace

ErrorMeter::ErrorMeter(Problem const& problem, Matrix<double> points, Vector<double> weights)
    : points_(std::move(points)),
      weights_(std::move(weights)),
      exact_values_(unset_vector<double>("ekeland::method::exact_values", points_.extent(1))) {
  if (!problem.exact_solution) return;
  exact_.emplace(*problem.exact_solution);
  at_start_ = DeviceExpression(problem.exact_at(0));
}

template <class Real>
ErrorMeter::Pending ErrorMeter::begin(double time, Vector<Real> const& values) {
  if (!exact_) return {};
  if (time_ != time) (time == 0 ? at_start_ : *exact_).tabulate({points_, time}, exact_values_);
  time_ = time;
  return compare(values.data(), exact_values_, weights_.size() == 0 ? nullptr : weights_.data());
}

template ErrorMeter::Pending ErrorMeter::begin(double, Vector<float> const&);
template ErrorMeter::Pending ErrorMeter::begin(double, Vector<double> const&);

std::optional<Errors> ErrorMeter::result_of(Pending const& pending) {
  if (pending.sums.size() == 0) return std::nullopt;
  auto sums = pending.sums.values();
  ranks::sum(sums.data(), sums.size());
  if (!std::isfinite(sums[0])) return std::nullopt;
  Errors errors;
  errors.mse = sums[0];
  if (sums[1] > 0) errors.relative_error = std::sqrt(sums[0] / sums[1]);
  errors.max_error = ranks::largest(pending.largest[0]);
  return errors;
}

}  // namespace ekeland
