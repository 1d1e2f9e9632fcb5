#include "method/majorant/gauge.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "method/majorant/stage.hpp"

namespace ekeland::majorant {

// Weights that add up to exactly 1 measure a constant exactly.
Gauge::Gauge(Problem const& problem, Sample sample)
    : sample_(std::move(sample)),
      weights_(to_host(sample_.weights)),
      fields_{Vector<double>("ekeland::majorant::values", sample_.size()),
              Matrix<double>("ekeland::majorant::gradients", problem.dimension(), sample_.size())},
      errors_(problem, sample_.points, sample_.weights),
      energy_(problem) {
  double const total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
  for (double& weight : weights_) weight /= total;
  copy_to_device(sample_.weights, weights_);
}

double Gauge::rms(Slab const& slab, double time) {
  slab.evaluate(time, sample_.points, {fields_.values}, sites_);
  return std::sqrt(mean_square(to_host(fields_.values), weights_));
}

OutputReport Gauge::report(Slab const& slab, double time) {
  slab.evaluate(time, sample_.points, fields_, sites_);
  OutputReport report;
  report.time = time;
  report.rms = std::sqrt(mean_square(to_host(fields_.values), weights_));
  report.errors = errors_.measure(time, fields_.values);
  report.energy =
      energy_.measure(sample_.points, sample_.weights, fields_.values, fields_.gradients);
  return report;
}

double Gauge::occupied_share(Slab const& slab, double time) {
  slab.evaluate(time, sample_.points, {fields_.values}, sites_);
  auto const values = to_host(fields_.values);
  auto sorted = values;
  auto const median = sorted.begin() + static_cast<std::ptrdiff_t>(sorted.size() / 2);
  std::nth_element(sorted.begin(), median, sorted.end());
  double const mean = mean_square(values, weights_, *median);
  if (mean == 0) return 1;
  double fourth = 0;
  for (std::size_t p = 0; p < values.size(); ++p) {
    double const relative = std::pow(values[p] - *median, 2) / mean;
    fourth += weights_[p] * relative * relative;
  }
  return 1 / fourth;
}

}  // namespace ekeland::majorant
