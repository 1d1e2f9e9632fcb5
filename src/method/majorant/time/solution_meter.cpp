#include "method/majorant/time/solution_meter.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "method/majorant/time/thresholds.hpp"
#include "method/majorant/training/slab_problem.hpp"

namespace ekeland::majorant {

// Weights that add up to exactly 1 measure a constant exactly.
SolutionMeter::SolutionMeter(Problem const& problem, SharedSample sample)
    : sample_(std::move(sample)),
      errors_(problem, sample_.own().points, sample_.own().weights),
      energy_(problem) {
  weights_ = joined(sample_.own().weights);
  double const total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
  for (double& weight : weights_) weight /= total;
  auto own = to_host(sample_.own().weights);
  for (double& weight : own) weight /= total;
  copy_to_device(sample_.own().weights, own);
}

double SolutionMeter::largest_rms(Slab const& slab, std::vector<double> const& times) {
  double largest = 0;
  for (auto const& values : slab.values(times, sample_.own().points, sites_)) {
    largest = std::max(largest, rms(joined(values)));
  }
  return largest;
}

std::array<SolutionMeter::Size, 2> SolutionMeter::sizes_at_ends(Slab const& slab) {
  auto const values =
      slab.values({slab.ansatz().start, slab.ansatz().end}, sample_.own().points, sites_);
  return {size_of(joined(values[0])), size_of(joined(values[1]))};
}

std::vector<OutputReport> SolutionMeter::reports(Slab const& slab,
                                                 std::vector<double> const& times) {
  auto const& points = sample_.own().points;
  std::size_t const at_once = std::max<std::size_t>(
      thresholds::most_metered_slopes / std::max<std::size_t>(points.size(), 1), 1);
  std::vector<SlabFields> fields(std::min(at_once, times.size()));
  for (auto& own : fields) {
    own = {Vector<double>("ekeland::majorant::values", points.extent(1)),
           Matrix<double>("ekeland::majorant::gradients", points.extent(0), points.extent(1))};
  }
  std::vector<OutputReport> all;
  while (all.size() < times.size()) {
    fields.resize(std::min(fields.size(), times.size() - all.size()));
    auto const first = times.begin() + static_cast<std::ptrdiff_t>(all.size());
    slab.evaluate({first, first + static_cast<std::ptrdiff_t>(fields.size())}, points, fields,
                  sites_);
    for (auto const& own : fields) all.push_back(report(times[all.size()], own));
  }
  return all;
}

OutputReport SolutionMeter::report(double time, SlabFields const& fields) {
  Sample const& own = sample_.own();
  OutputReport report;
  report.time = time;
  report.rms = rms(joined(fields.values));
  report.errors = errors_.measure(time, fields.values);
  report.energy = energy_.measure(own.points, own.weights, fields.values, fields.gradients);
  return report;
}

std::vector<double> SolutionMeter::joined(Vector<double> const& own) const {
  return sample_.joined(to_host(own));
}

double SolutionMeter::rms(std::vector<double> const& values) const {
  return std::sqrt(mean_square(values, weights_));
}

SolutionMeter::Size SolutionMeter::size_of(std::vector<double> const& values) const {
  auto sorted = values;
  auto const median = sorted.begin() + static_cast<std::ptrdiff_t>(sorted.size() / 2);
  std::nth_element(sorted.begin(), median, sorted.end());
  double const mean = mean_square(values, weights_, *median);
  if (mean == 0) return {rms(values), 1};
  double fourth = 0;
  for (std::size_t p = 0; p < values.size(); ++p) {
    double const relative = std::pow(values[p] - *median, 2) / mean;
    fourth += weights_[p] * relative * relative;
  }
  return {rms(values), 1 / fourth};
}

}  // namespace ekeland::majorant
