#include "method/majorant/time/solution_meter.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "expression/algebra.hpp"
#include "method/majorant/time/thresholds.hpp"
#include "method/majorant/training/capacity_weights.hpp"
#include "method/majorant/training/slab_problem.hpp"

namespace ekeland::majorant {
namespace {

Problem with_full_conductivity(Equation const& equation) {
  Problem problem = equation;
  problem.conductivity = equation.full_conductivity;
  return problem;
}

}  // namespace

// Weights that add up to exactly 1 measure a constant exactly.
SolutionMeter::SolutionMeter(Equation const& problem, SharedSample sample)
    : domain_(problem.domain),
      sample_(std::move(sample)),
      own_weights_(unset_vector<double>("ekeland::majorant::meter_weights", sample_.own().size())),
      errors_(problem, sample_.own().points, own_weights_),
      energy_(with_full_conductivity(problem)) {
  auto const normalize = [&](std::vector<double> own, Vector<double> const& to) {
    auto const all = sample_.joined(own);
    double const total = std::accumulate(all.begin(), all.end(), 0.0);
    for (double& weight : own) weight /= total;
    copy_to_device(to, own);
  };
  normalize(capacity_weights(problem, sample_.own()), own_weights_);
  // Points that follow a steep capacity measure the volume badly.
  if (!problem.has_steep_capacity) normalize(to_host(sample_.own().weights), sample_.own().weights);
  weights_ = joined(own_weights_);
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

void SolutionMeter::check_tables(Slab const& slab, Expression const& formula, int face) {
  auto calls = table_calls(formula);
  calls.erase(
      std::remove_if(calls.begin(), calls.end(),
                     [](TableCall const& call) { return !call.argument.depends_on_solution(); }),
      calls.end());
  if (calls.empty()) return;
  double const time = slab.ansatz().end;
  auto points = points_to_host(sample_.own().points);
  std::ptrdiff_t const d = domain_.dimension();
  for (auto x = points.begin(); face >= 0 && x != points.end(); x += d) {
    auto const on_face = geometry_of(domain_).nearest_on_face(face, {x, x + d});
    std::copy(on_face.begin(), on_face.end(), x);
  }
  auto const values =
      to_host(slab.values({time}, points_to_device(points, domain_.dimension()), sites_).front());
  for (auto const& [table, number, argument] : calls) {
    Interval seen{HUGE_VAL, -HUGE_VAL};
    for (std::size_t p = 0; p < values.size(); ++p) {
      double const value = argument(time, &points[p * d], values[p]);
      seen = {std::min(seen.lower, value), std::max(seen.upper, value)};
    }
    for (double const value : {-ranks::largest(-seen.lower), ranks::largest(seen.upper)})
      table->check_argument(number, value, thresholds::table_overshoot);
  }
}

std::vector<OutputReport> SolutionMeter::reports(Slab const& slab,
                                                 std::vector<double> const& times) {
  auto const& points = sample_.own().points;
  std::size_t const at_once = std::max<std::size_t>(
      thresholds::most_metered_slopes / std::max<std::size_t>(points.size(), 1), 1);
  std::vector<SlabFields> fields(std::min(at_once, times.size()));
  for (auto& own : fields) {
    own = {
        unset_vector<double>("ekeland::majorant::values", points.extent(1)),
        unset_matrix<double>("ekeland::majorant::gradients", points.extent(0), points.extent(1))};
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

// All three share one wait.
OutputReport SolutionMeter::report(double time, SlabFields const& fields) {
  Sample const& own = sample_.own();
  auto const errors = errors_.begin(time, fields.values);
  auto const energy = energy_.begin(own.points, own.weights, fields.values, fields.gradients, time);
  OutputReport report;
  report.time = time;
  report.rms = rms(joined(fields.values));
  report.errors = ErrorMeter::result_of(errors);
  report.energy = energy_.result_of(energy);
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
  double const spread = std::sqrt(mean);
  if (mean == 0) return {rms(values), 1, 0};
  double fourth = 0;
  for (std::size_t p = 0; p < values.size(); ++p) {
    double const relative = std::pow(values[p] - *median, 2) / mean;
    fourth += weights_[p] * relative * relative;
  }
  return {rms(values), 1 / fourth, spread};
}

}  // namespace ekeland::majorant
