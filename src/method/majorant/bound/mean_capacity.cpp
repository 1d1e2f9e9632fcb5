#include "method/majorant/bound/mean_capacity.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ekeland/core/error.hpp"
#include "ekeland/expression/device_expression.hpp"
#include "method/majorant/bound/confidence.hpp"
#include "method/majorant/bound/densities.hpp"
#include "method/majorant/bound/estimator.hpp"

namespace ekeland::majorant {
namespace {

// For each density, in each scrambling.
constexpr int points_for_the_mean = 2048;
// As late in a run as this, a limit adds nothing that counts to the chance that one fails.
constexpr int number_of_limit = 100;

}  // namespace

double mean_capacity_factor(Problem const& problem, TrainDensities const& densities) {
  if (problem.capacity_factor.is_constant()) return 1;
  std::vector<Component> components{{points_for_the_mean}};
  for (auto const& train : densities)
    components.push_back({2 * points_for_the_mean, {}, {}, Component::every_face, train});
  Problem alone;
  alone.domain = problem.domain;
  alone.capacity_factor = problem.capacity_factor;
  for (Peak const& peak : find_peaks(alone).peaks) {
    Component const bulk = density_on_bulk(problem.domain, peak, points_for_the_mean);
    if (!bulk.factors.empty()) components.push_back(bulk);
  }
  Mixture const mixture(problem.domain, components);
  DeviceExpression const factor(problem.capacity_factor);
  Sample sample;
  sample.resize(problem.dimension(), mixture.block_size());
  Vector<double> const values("ekeland::majorant::capacity_factors", sample.size());
  std::vector<double> means;
  for (int scrambling = 0; scrambling < scramblings; ++scrambling) {
    mixture.draw_part(sample, 0, sample.size(), RandomStream().fork(scrambling), {});
    factor.tabulate({sample.points}, values);
    auto const weights = to_host(sample.weights);
    means.push_back(
        std::inner_product(weights.begin(), weights.end(), to_host(values).begin(), 0.0));
  }
  // In units of the mean, since its square can underflow.
  double const mean = std::accumulate(means.begin(), means.end(), 0.0) / scramblings;
  for (double& own : means) own /= mean;
  double const limit = mean * (2 - Confidence(number_of_limit).upper_limit(means));
  if (limit > 0 && std::isnormal(limit)) return limit;
  throw RunError(
      "the capacity is too concentrated for its mean to be found; shrink the domain towards where "
      "it is large");
}

}  // namespace ekeland::majorant
