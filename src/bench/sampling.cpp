#include "bench/kernels.hpp"
#include "ekeland/geometry/sampler.hpp"
#include "ekeland/geometry/uniform_points.hpp"

namespace ekeland::bench {
namespace {

Domain unit_cube(int dimension) {
  return Domain::box(std::vector(dimension, 0.0), std::vector(dimension, 1.0));
}

}  // namespace

Measurement uniform_sampling(Case const& size) {
  auto const cube = unit_cube(size.dimension);
  RandomStream const random{1, 2};
  auto const draw = [&] { return uniform_points(cube, size.points, 0, random); };
  auto const computed = to_host(draw());
  Deviation deviation;
  for (std::size_t i = 0; i < computed.size(); i += 7) {
    deviation.add(computed[i], random.uniform(i % size.points, i / size.points));
  }
  return timed({"uniform_sampling", "double", size.dimension, 0, size.points, 0,
                deviation.relative(), 1e-14},
               size.seconds, [&] { return seconds_of(draw); });
}

// The leading points are uniform, and 2^k of them have one point in each of 2^k equal intervals of
// every axis. The deviation is the share of intervals that stay empty.
Measurement sobol_sampling(Case const& size) {
  Sampler const sampler(unit_cube(size.dimension));
  Sample sample;
  sample.resize(size.dimension, round_up(size.points, Sampler::granule));
  auto const draw = [&] { sampler.draw(sample, {1, 2}); };
  draw();
  auto const points = to_host(sample.points);
  std::size_t const intervals = std::size_t{1} << std::ilogb(sample.size() / 4);
  std::vector<bool> is_empty(intervals * size.dimension, true);
  for (std::size_t i = 0; i < is_empty.size(); ++i) {
    double const x = points[i / intervals * sample.size() + i % intervals];
    if (x >= 0 && x < 1)
      is_empty[i - i % intervals + static_cast<std::size_t>(x * intervals)] = false;
  }
  double const deviation =
      1.0 * std::count(is_empty.begin(), is_empty.end(), true) / is_empty.size();
  return timed({"sobol_sampling", "double", size.dimension, 0, sample.size(), 0, deviation, 0},
               size.seconds, [&] { return seconds_of(draw); });
}

}  // namespace ekeland::bench
