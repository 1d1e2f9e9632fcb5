#include "method/majorant/focus.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ekeland/geometry/tails.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "method/majorant/bound/densities.hpp"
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
  double const least_effective_points = 0.06 * static_cast<double>(masses.size());
  constexpr int most_rounds = 8;
  for (int round = 0; round < most_rounds; ++round) {
    double const total = std::accumulate(masses.begin(), masses.end(), 0.0);
    double const squares = std::inner_product(masses.begin(), masses.end(), masses.begin(), 0.0);
    if (total * total >= least_effective_points * squares) return round > 0;
    for (double& mass : masses) mass = std::pow(mass, 0.8);
  }
  return true;
}

}  // namespace

Focus::Focus(Model const& model)
    : model_(&model),
      sampler_(model.domain()),
      profiles_(model.domain().shape() == Shape::ball ? 1 : model.dimension(), {1.0}),
      crowds_(profiles_.size()) {
  auto const add = [&](Component const& component) {
    if (!component.factors.empty()) spots_.push_back(as_product(component, model.dimension()));
  };
  for (auto const& spot : model.survey.spots)
    add(density_on_flanks(model.domain(), outline_of(spot), 0));
  for (auto const& peak : model.peaks) {
    auto const is_spot = [&](Spot const& spot) { return spot.datum == peak.datum; };
    if (std::none_of(model.survey.spots.begin(), model.survey.spots.end(), is_spot) &&
        peak.share < surveying::rare_share) {
      add(density_on_bulk(model.domain(), peak, 0));
    }
  }
  rebuild();
}

Sample Focus::draw(int count, RandomStream random) const {
  Sample sample;
  sample.resize(model_->dimension(), count);
  sampler_.draw(sample, random);
  return sample;
}

SharedSample Focus::draw_shared(int count, RandomStream random) const {
  return {sampler_, model_->dimension(), count, random};
}

double Focus::known_share() const {
  double least = 1;
  for (auto const& list : crowds_) {
    for (auto const& crowd : list) least = std::min(least, crowd.width);
  }
  for (auto const& spot : model_->survey.spots) {
    double share = 1;
    for (int axis = 0; axis < model_->dimension(); ++axis) {
      share *= std::min(1.0, spot.width[axis] / model_->domain().half_width(axis));
    }
    least = std::min(least, share);
  }
  for (auto const& peak : model_->peaks) least = std::min(least, peak.share);
  return least;
}

void Focus::set_layers(Schedule const& schedule, SlabPlan const& plan) {
  auto const& domain = model_->domain();
  int const d = domain.dimension();
  for (auto& list : crowds_) list.clear();
  std::vector<SharpPlane> in_ball;
  for (auto const& layer : schedule.layers()) {
    Input input = schedule.input_of(layer, plan);
    // Early in a slab a layer is thinner than at its end, and at first it has no width at all.
    if (layer.kind != Layer::Kind::kink) input.width *= plan.is_singular ? 0.03 : 0.3;
    for (auto const& plane : sharp_planes({input}, domain)) {
      if (domain.shape() == Shape::ball && plane.axis < d) {
        in_ball.push_back(plane);
      } else {
        crowds_[plane.axis % d].push_back(crowd_at(domain, plane));
      }
    }
  }
  layers_in_ball_.reset();
  if (!in_ball.empty())
    layers_in_ball_ = as_product(density_at_crossings(domain, in_ball, 1, 0), d);
  rebuild();
}

bool Focus::follow(std::function<Masses(Sample const&)> const& masses_at, RandomStream random,
                   bool is_thorough) {
  int const count = is_thorough ? 16416 : model_->dimension() < 4 ? 2048 : 4128;
  SharedSample const sample = draw_shared(count, random);
  std::vector<double> sum(count);
  for (auto const& own_masses : masses_at(sample.own())) {
    auto const masses = sample.joined(own_masses);
    double const total = std::accumulate(masses.begin(), masses.end(), 0.0);
    if (!(total > 0) || !std::isfinite(total)) continue;
    for (std::size_t p = 0; p < sum.size(); ++p) sum[p] += masses[p] / total;
  }
  int const factors = static_cast<int>(profiles_.size());
  bool const is_tempered = factors > 3 && temper(sum);
  auto const coordinates = sampler_.main_coordinates(sample.own());
  for (int i = 0; i < factors; ++i) {
    profiles_[i] = profile_following(sample.joined(coordinates[i]), sum, factors);
  }
  rebuild();
  ++rounds_followed_;
  return !is_tempered;
}

void Focus::follow_ridges(Slab const& slab, RandomStream random) {
  std::size_t const d = model_->dimension();
  if (d < 5) return;
  Sample const sample = draw(544, random);
  Matrix<double> const on_device("ekeland::majorant::gradients", d, sample.size());
  Sites sites;
  slab.evaluate(slab.ansatz().start + 0.5 * slab.ansatz().length(), sample.points, {{}, on_device},
                sites);
  auto gradients = points_to_host(on_device);
  auto const weights = to_host(sample.weights);
  for (std::size_t i = 0; i < gradients.size(); ++i) gradients[i] *= std::sqrt(weights[i / d]);
  tails_ = tail_densities(model_->domain(), std::move(gradients));
  rebuild();
}

void Focus::rebuild() {
  auto const crowded_axes =
      std::count_if(crowds_.begin(), crowds_.end(), [](auto const& list) { return !list.empty(); });
  ProductDensity main;
  for (std::size_t i = 0; i < profiles_.size(); ++i) {
    main.emplace_back(profiles_[i], crowds_[i],
                      std::min(0.7, 1.3 / std::max<double>(crowded_axes, 1)));
  }
  // The sampler drops what it has no room for.
  auto others = spots_;
  if (layers_in_ball_) others.insert(others.begin(), *layers_in_ball_);
  others.insert(others.end(), tails_.begin(), tails_.end());
  sampler_.set_densities(main, others);
}

}  // namespace ekeland::majorant
