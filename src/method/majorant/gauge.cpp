#include "method/majorant/gauge.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "method/majorant/stage.hpp"

namespace ekeland::majorant {

// Weights that add up to exactly 1 measure a constant exactly.
Gauge::Gauge(Problem const& problem, SharedSample sample)
    : sample_(std::move(sample)),
      fields_{Vector<double>("ekeland::majorant::values", sample_.own().size()),
              Matrix<double>("ekeland::majorant::gradients", problem.dimension(),
                             sample_.own().size())},
      errors_(problem, sample_.own().points, sample_.own().weights),
      energy_(problem) {
  auto own = to_host(sample_.own().weights);
  auto const all = sample_.joined(own);
  double const total = std::accumulate(all.begin(), all.end(), 0.0);
  for (double& weight : own) weight /= total;
  copy_to_device(sample_.own().weights, own);
  weights_ = sample_.joined(own);
}

double Gauge::largest_rms(Slab const& slab, std::vector<double> const& times) {
  double largest = 0;
  for (auto const& values : slab.values(times, sample_.own().points, sites_)) {
    largest = std::max(largest, rms(values));
  }
  return largest;
}

std::array<Gauge::Size, 2> Gauge::sizes_at_ends(Slab const& slab) {
  auto const values =
      slab.values({slab.ansatz().start, slab.ansatz().end}, sample_.own().points, sites_);
  return {Size{rms(values[0]), occupied_share(values[0])},
          Size{rms(values[1]), occupied_share(values[1])}};
}

OutputReport Gauge::report(Slab const& slab, double time) {
  Sample const& own = sample_.own();
  slab.evaluate(time, own.points, fields_, sites_);
  OutputReport report;
  report.time = time;
  report.rms = rms(fields_.values);
  report.errors = errors_.measure(time, fields_.values);
  report.energy = energy_.measure(own.points, own.weights, fields_.values, fields_.gradients);
  return report;
}

double Gauge::rms(Vector<double> const& own_values) const {
  return std::sqrt(mean_square(sample_.joined(to_host(own_values)), weights_));
}

double Gauge::occupied_share(Vector<double> const& own_values) const {
  auto const values = sample_.joined(to_host(own_values));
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
