#include "ekeland/geometry/sampler.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/composite/collar_density.hpp"
#include "geometry/mixture.hpp"
#include "geometry/shapes/geometry.hpp"
#include "geometry/sobol_table.hpp"

namespace ekeland {
namespace {

// In parts of Sampler::granule. The main density has the rest.
constexpr int uniform_share = 8;
constexpr int share_of_spots = 12;
constexpr int share_beside_trains = 4;
constexpr int share_of_collars = 8;

Component component_of(ProductDensity const& density, int points) {
  Component component{points};
  AxisDensity const uniform;
  for (int axis = 0; axis < static_cast<int>(density.size()); ++axis) {
    if (density[axis].edges() != uniform.edges()) component.factors.emplace(axis, density[axis]);
  }
  return component;
}

}  // namespace

Sobol::Sobol(int dimensions)
    : sums_(unset_matrix<std::uint32_t>("ekeland::geometry::sobol", dimensions,
                                        std::size_t{8} * 16)) {
  auto const directions = sobol_directions(dimensions);
  std::vector<std::uint32_t> sums(sums_.size());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    for (int bit = 0; bit < 4; ++bit) {
      if ((i >> bit & 1) != 0) sums[i] ^= reversed(directions[i / 16 * 4 + bit]);
    }
  }
  copy_to_device(sums_, sums);
}

void Sample::resize(int dimension, int count) {
  if (count == size()) return;
  points = unset_matrix<double>("ekeland::geometry::points", dimension, count);
  weights = unset_vector<double>("ekeland::geometry::weights", count);
  phases = unset_vector<double>("ekeland::geometry::phases", count);
  faces = unset_vector<int>("ekeland::geometry::faces", count);
}

Sampler::Sampler(Domain const& domain) : domain_(domain) { set_densities({}, {}); }

void Sampler::set_densities(ProductDensity const& main, std::vector<ProductDensity> const& spots) {
  set_densities(main, spots, {});
}

void Sampler::set_densities(ProductDensity const& main, std::vector<ProductDensity> const& spots,
                            TrainDensities const& trains) {
  int const spot_count = std::min(static_cast<int>(spots.size()), most_spots);
  int const of_spot = trains.empty() ? share_of_spots / std::max(spot_count, 1) : 1;
  int const of_collars = collars_.empty() ? 0 : share_of_collars;
  int const rest = granule - uniform_share - spot_count * of_spot - of_collars;
  int const train_count = static_cast<int>(trains.size());
  int const of_train = (rest - share_beside_trains) / std::max(train_count, 1);
  int const of_main = rest - train_count * of_train;
  std::vector<Component> components{{uniform_share}};
  components.push_back(!geometry_of(domain_).is_product() && !main.empty()
                           ? Component{of_main, {}, main.front()}
                           : component_of(main, of_main));
  for (int spot = 0; spot < spot_count; ++spot)
    components.push_back(component_of(spots[spot], of_spot));
  for (auto const& train : trains)
    components.push_back({of_train, {}, {}, Component::every_face, train});
  if (of_collars > 0)
    components.push_back(
        Component::of(std::make_shared<CollarDensity>(domain_, collars_), of_collars));
  mixture_ = std::make_shared<Mixture const>(domain_, std::move(components));
}

std::vector<std::vector<double>> Sampler::main_coordinates(Sample const& sample) const {
  int const d = domain_.dimension();
  Geometry const& geometry = geometry_of(domain_);
  bool const is_product = geometry.is_product();
  auto const points = to_host(sample.points);
  std::vector<std::vector<double>> coordinates(is_product ? d : 1,
                                               std::vector<double>(sample.size()));
  std::vector<double> offsets(d);
  for (int p = 0; p < sample.size(); ++p) {
    for (int axis = 0; axis < d; ++axis) {
      offsets[axis] =
          (points[static_cast<std::size_t>(axis) * sample.size() + p] - domain_.center(axis)) /
          domain_.half_width(axis);
      if (is_product) coordinates[axis][p] = 0.5 * (offsets[axis] + 1);
      if (!geometry.solid().is_round(axis)) offsets[axis] = 0;
    }
    if (!is_product)
      coordinates[0][p] = std::pow(geometry.gauge(offsets), geometry.solid().round_axes());
  }
  return coordinates;
}

Mixture const& mixture_of(Sampler const& sampler) { return *sampler.mixture_; }

void Sampler::draw(Sample const& sample, RandomStream random, Vector<int> const& faces) const {
  draw_part(sample, 0, sample.size(), random, faces);
}

void Sampler::draw_part(Sample const& sample, int first, int count, RandomStream random,
                        Vector<int> const& faces) const {
  mixture_->draw_part(sample, first, count, random, faces);
}

}  // namespace ekeland
