#include "method/majorant/focus.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ekeland/geometry/tails.hpp"
#include "ekeland/geometry/uniform_points.hpp"

namespace ekeland::majorant {
namespace {

Crowd crowd_on(Domain const& domain, int axis, double position, double width) {
  double const extent = 2 * domain.half_width(axis);
  return {(position - domain.lower()[axis]) / extent, std::max(width / extent, 1e-13)};
}

// Most points fall into the spot itself, so that enough do along all its axes at once; the others
// cover its flanks at every scale.
ProductDensity density_around(Domain const& domain, Spot const& spot) {
  ProductDensity density(domain.dimension());
  for (int axis = 0; axis < domain.dimension(); ++axis) {
    if (std::isinf(spot.width[axis])) continue;
    Crowd const flanks = crowd_on(domain, axis, spot.center[axis], spot.width[axis]);
    Crowd const core{flanks.center, flanks.width, true};
    density[axis] = AxisDensity({1.0}, {flanks, core, core, core}, 1);
  }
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
  for (auto const& spot : model.survey.spots) {
    auto const is_finite = [](double width) { return std::isfinite(width); };
    if (std::any_of(spot.width.begin(), spot.width.end(), is_finite)) {
      spots_.push_back(density_around(model.domain(), spot));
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
  return least;
}

void Focus::set_layers(Schedule const& schedule, SlabPlan const& plan) {
  auto const& domain = model_->domain();
  int const d = domain.dimension();
  for (auto& list : crowds_) list.clear();
  for (auto const& layer : schedule.layers()) {
    // Early in a slab a layer is thinner than at its end, and at first it has no width at all.
    double width = schedule.width_of(layer, plan) * (plan.is_singular ? 0.03 : 0.3);
    if (layer.kind == Layer::Kind::kink) width *= 0.1;
    if (layer.axis == d) {
      crowds_[0].push_back({1, std::max(d * width / domain.half_width(0), 1e-13)});
    } else if (domain.shape() == Shape::box) {
      crowds_[layer.axis].push_back(crowd_on(domain, layer.axis, layer.position, width));
      if (model_->is_periodic(layer.axis) && crowds_[layer.axis].back().center == 0) {
        crowds_[layer.axis].push_back({1, crowds_[layer.axis].back().width});
      }
    }
  }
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
  // The sampler drops what it has no room for, and the bound relies on the spots.
  auto others = spots_;
  others.insert(others.end(), tails_.begin(), tails_.end());
  sampler_.set_densities(main, others);
}

}  // namespace ekeland::majorant
