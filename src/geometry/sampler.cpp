#include "ekeland/geometry/sampler.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/mixture.hpp"
#include "geometry/sobol_table.hpp"

namespace ekeland {
namespace {

// In parts of Sampler::granule. The main density has the rest.
constexpr int uniform_share = 8;
constexpr int share_of_spots = 12;

Component component_of(ProductDensity const& density, int points) {
  Component component{points};
  AxisDensity const uniform;
  for (int axis = 0; axis < static_cast<int>(density.size()); ++axis) {
    if (density[axis].edges() != uniform.edges()) component.factors.emplace(axis, density[axis]);
  }
  return component;
}

}  // namespace

Sobol::Sobol(int dimensions) : sums_("ekeland::geometry::sobol", dimensions, 8 * 16) {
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
  points = Matrix<double>("ekeland::geometry::points", dimension, count);
  weights = Vector<double>("ekeland::geometry::weights", count);
  phases = Vector<double>("ekeland::geometry::phases", count);
  faces = Vector<int>("ekeland::geometry::faces", count);
}

Sampler::Sampler(Domain const& domain) : domain_(domain) { set_densities({}, {}); }

void Sampler::set_densities(ProductDensity const& main, std::vector<ProductDensity> const& spots) {
  int const spot_count = std::min(static_cast<int>(spots.size()), most_spots);
  int const of_spot = share_of_spots / std::max(spot_count, 1);
  int const of_main = granule - uniform_share - spot_count * of_spot;
  std::vector<Component> components{{uniform_share}};
  components.push_back(domain_.shape() == Shape::ball && !main.empty()
                           ? Component{of_main, {}, main.front()}
                           : component_of(main, of_main));
  for (int spot = 0; spot < spot_count; ++spot)
    components.push_back(component_of(spots[spot], of_spot));
  mixture_ = std::make_shared<Mixture const>(domain_, std::move(components));
}

std::vector<std::vector<double>> Sampler::main_coordinates(Sample const& sample) const {
  int const d = domain_.dimension();
  bool const is_ball = domain_.shape() == Shape::ball;
  auto const points = to_host(sample.points);
  std::vector<std::vector<double>> coordinates(is_ball ? 1 : d, std::vector<double>(sample.size()));
  for (int axis = 0; axis < d; ++axis) {
    for (int p = 0; p < sample.size(); ++p) {
      double const offset =
          (points[static_cast<std::size_t>(axis) * sample.size() + p] - domain_.center(axis)) /
          domain_.half_width(axis);
      coordinates[is_ball ? 0 : axis][p] += is_ball ? offset * offset : 0.5 * (offset + 1);
    }
  }
  if (is_ball) {
    for (double& square : coordinates[0]) square = std::pow(square, 0.5 * d);
  }
  return coordinates;
}

void Sampler::draw(Sample const& sample, RandomStream random, Vector<int> const& faces) const {
  draw_part(sample, 0, sample.size(), random, faces);
}

void Sampler::draw_part(Sample const& sample, int first, int count, RandomStream random,
                        Vector<int> const& faces) const {
  mixture_->draw_part(sample, first, count, random, faces);
}

}  // namespace ekeland
