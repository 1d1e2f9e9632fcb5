#include "method/majorant/training/adaptive_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "ekeland/geometry/tails.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "method/majorant/bound/densities.hpp"
#include "method/majorant/training/capacity_weights.hpp"
#include "method/majorant/training/thresholds.hpp"
#include "problem/survey/field.hpp"

namespace ekeland::majorant {
namespace {

ProductDensity as_product(Component const& component, int dimension) {
  ProductDensity density(dimension);
  for (auto const& [axis, factor] : component.factors) density[axis] = factor;
  return density;
}

// Takes a root of masses that too few points carry for a marginal to be seen. False if not needed.
bool temper(std::vector<double>& masses) {
  double const least_effective_points =
      thresholds::least_effective_share * static_cast<double>(masses.size());
  for (int round = 0; round < thresholds::most_temperings; ++round) {
    double const total = std::accumulate(masses.begin(), masses.end(), 0.0);
    double const squares = std::inner_product(masses.begin(), masses.end(), masses.begin(), 0.0);
    if (total * total >= least_effective_points * squares) return round > 0;
    for (double& mass : masses) mass = std::pow(mass, thresholds::tempering_power);
  }
  return true;
}

}  // namespace

AdaptiveSampler::AdaptiveSampler(ProblemAnalysis const& analysis)
    : analysis_(&analysis),
      sampler_(analysis.domain()),
      profiles_(analysis.geometry().is_product() ? analysis.dimension() : 1, {1.0}),
      crowds_(profiles_.size()) {
  auto const add = [&](Component const& component) {
    if (!component.factors.empty()) spots_.push_back(as_product(component, analysis.dimension()));
  };
  for (auto const& spot : analysis.survey.spots)
    add(density_on_flanks(analysis.domain(), outline_of(spot), 0));
  for (auto const& peak : analysis.peaks) {
    auto const is_spot = [&](Spot const& spot) { return spot.datum == peak.datum; };
    if (std::none_of(analysis.survey.spots.begin(), analysis.survey.spots.end(), is_spot) &&
        peak.share < surveying::rare_share) {
      add(density_on_bulk(analysis.domain(), peak, 0));
    }
  }
  rebuild();
}

Sample AdaptiveSampler::draw(int count, RandomStream random) const {
  Sample sample;
  sample.resize(analysis_->dimension(), count);
  sampler_.draw(sample, random);
  if (analysis_->problem.capacity_varies())
    copy_to_device(sample.weights, capacity_weights(analysis_->problem, sample));
  return sample;
}

SharedSample AdaptiveSampler::draw_shared(int count, RandomStream random) const {
  return {sampler_, analysis_->dimension(), count, random};
}

void AdaptiveSampler::set_layers(std::vector<Input> const& inputs, bool is_singular) {
  auto const& domain = analysis_->domain();
  int const d = domain.dimension();
  for (auto& list : crowds_) list.clear();
  std::vector<SharpPlane> beside_radial;
  std::vector<Collar> collars;
  for (Input input : inputs) {
    if (input.kind != Input::Kind::kink)
      input.width *= is_singular ? thresholds::singular_width : thresholds::early_width;
    for (auto const& plane : sharp_planes({input}, domain)) {
      if (plane.axis > d) {
        collars.push_back({plane.axis - d, plane.width});
      } else if (!analysis_->geometry().is_product() && plane.axis < d) {
        beside_radial.push_back(plane);
      } else {
        crowds_[plane.axis % d].push_back(crowd_at(domain, plane));
      }
    }
  }
  sampler_.set_collars(std::move(collars));
  plane_layers_.reset();
  if (!beside_radial.empty())
    plane_layers_ = as_product(density_at_crossings(domain, beside_radial, 1, 0), d);
  rebuild();
}

bool AdaptiveSampler::follow(std::function<Masses(Sample const&)> const& masses_at,
                             RandomStream random, bool is_thorough) {
  int const count = is_thorough ? thresholds::thorough_adapting_points
                    : analysis_->dimension() < thresholds::low_dimension
                        ? thresholds::adapting_points_in_low_dimension
                        : thresholds::adapting_points;
  SharedSample const sample = draw_shared(count, random);
  std::vector<double> sum(count);
  for (auto const& own_masses : masses_at(sample.own())) {
    auto const masses = sample.joined(own_masses);
    double const total = std::accumulate(masses.begin(), masses.end(), 0.0);
    if (!(total > 0) || !std::isfinite(total)) continue;
    for (std::size_t p = 0; p < sum.size(); ++p) sum[p] += masses[p] / total;
  }
  int const factors = static_cast<int>(profiles_.size());
  bool const is_tempered = factors >= thresholds::low_dimension && temper(sum);
  auto const coordinates = sampler_.main_coordinates(sample.own());
  for (int i = 0; i < factors; ++i) {
    profiles_[i] = profile_following(sample.joined(coordinates[i]), sum, factors);
  }
  rebuild();
  ++rounds_followed_;
  return !is_tempered;
}

bool AdaptiveSampler::follow_trains(TrainDensities trains) {
  if (trains.empty()) return false;
  trains_ = std::move(trains);
  rebuild();
  return true;
}

void AdaptiveSampler::follow_ridges(Slab const& slab, RandomStream random) {
  std::size_t const d = analysis_->dimension();
  if (analysis_->dimension() < thresholds::ridge_dimension) return;
  Sample const sample = draw(thresholds::ridge_points, random);
  auto const on_device = unset_matrix<double>("ekeland::majorant::gradients", d, sample.size());
  Sites sites;
  slab.evaluate(slab.ansatz().start + 0.5 * slab.ansatz().length(), sample.points, {{}, on_device},
                sites);
  auto gradients = points_to_host(on_device);
  auto const weights = to_host(sample.weights);
  for (std::size_t i = 0; i < gradients.size(); ++i) gradients[i] *= std::sqrt(weights[i / d]);
  tails_ = tail_densities(analysis_->domain(), std::move(gradients));
  rebuild();
}

void AdaptiveSampler::rebuild() {
  auto const crowded_axes =
      std::count_if(crowds_.begin(), crowds_.end(), [](auto const& list) { return !list.empty(); });
  ProductDensity main;
  for (std::size_t i = 0; i < profiles_.size(); ++i) {
    main.emplace_back(profiles_[i], crowds_[i],
                      std::min(thresholds::most_crowded_share,
                               thresholds::layers_for_a_point / std::max<double>(crowded_axes, 1)));
  }
  // The sampler drops what it has no room for.
  auto others = spots_;
  if (plane_layers_) others.insert(others.begin(), *plane_layers_);
  others.insert(others.end(), tails_.begin(), tails_.end());
  // A density that follows the solution alone goes where a steep capacity is 0.
  auto const& of_capacity = analysis_->capacity_densities;
  sampler_.set_densities(main, others, of_capacity.empty() ? trains_ : of_capacity);
}

}  // namespace ekeland::majorant
