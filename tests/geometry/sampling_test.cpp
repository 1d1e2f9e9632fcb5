#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "ekeland/core/error.hpp"
#include "ekeland/geometry/clusters.hpp"
#include "ekeland/geometry/sampler.hpp"
#include "ekeland/geometry/tails.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "geometry/mixture.hpp"

namespace ekeland {
namespace {

constexpr int count = 100000;

template <class Function>
double mean(std::vector<double> const& points, int dimension, Function const& function) {
  double sum = 0;
  for (std::size_t i = 0; i < points.size(); i += dimension) sum += function(&points[i]);
  return sum * dimension / static_cast<double>(points.size());
}

TEST(RandomStream, GivesThePublishedPhiloxAnswer) {
  EXPECT_EQ(RandomStream{}.bits(0, 0), 0x6627e8d5e169c58dULL);
}

TEST(NormalQuantile, InvertsTheDistributionFunction) {
  for (double const p : {1e-16, 1e-9, 1e-3, 0.1, 0.4999, 0.5, 0.7, 0.999}) {
    EXPECT_NEAR(0.5 * std::erfc(-normal_quantile(p) / std::sqrt(2.0)), p, 1e-9 * p);
  }
}

TEST(UniformPoints, IntegrateOverABox) {
  auto const box = Domain::box({0, -1, 2}, {M_PI, 1, 5});
  auto const points = points_to_host(uniform_points(box, count, 0, {1, 0}));
  double const integral = std::exp(box.log_volume()) * mean(points, 3, [](double const* x) {
                            return std::sin(x[0]) * x[1] * x[1] * x[2];
                          });
  EXPECT_NEAR(integral, 2 * (2.0 / 3) * 10.5, 0.2);
}

TEST(UniformPoints, ShareFacesByArea) {
  auto const box = Domain::box({0, 0}, {1, 3});
  auto const points = points_to_host(uniform_points(box, 0, count, {1, 0}));
  double const perimeter = box.boundary_area_over_volume() * std::exp(box.log_volume());
  EXPECT_NEAR(perimeter, 8, 1e-12);
  EXPECT_NEAR(mean(points, 2, [](double const* x) { return x[0] == 1; }), 3.0 / 8, 1e-4);
  EXPECT_NEAR(mean(points, 2, [](double const* x) { return x[1] == 0; }), 1.0 / 8, 1e-4);
  EXPECT_NEAR(perimeter * mean(points, 2, [](double const* x) { return x[0] * x[1]; }), 6, 0.1);
}

TEST(UniformPoints, IntegrateOverABallAndItsSphere) {
  auto const ball = Domain::ball({1, 1, 1, 1, 1}, 2);
  EXPECT_NEAR(std::exp(ball.log_volume()), 32 * 8 * M_PI * M_PI / 15, 1e-10);
  auto const square = [](double const* x) { return (x[3] - 1) * (x[3] - 1); };
  auto const inside = points_to_host(uniform_points(ball, count, 0, {1, 0}));
  auto const surface = points_to_host(uniform_points(ball, 0, count, {1, 0}));
  EXPECT_NEAR(mean(inside, 5, square), 4.0 / 7, 0.01);
  EXPECT_NEAR(mean(surface, 5, square), 4.0 / 5, 0.01);
  EXPECT_EQ(mean(surface, 5, [&](double const* x) { return ball.contains(x); }), 1);
}

TEST(UniformPoints, DependOnTheSeedAndNotOnTheirNumber) {
  Domain const interval;
  auto const few = to_host(uniform_points(interval, 5, 0, {1, 0}));
  auto many = to_host(uniform_points(interval, 500, 0, {1, 0}));
  many.resize(5);
  EXPECT_EQ(few, many);
  EXPECT_NE(few, to_host(uniform_points(interval, 5, 0, {2, 0})));
}

TEST(Clusters, KeepThePointsAndPutEachRunIntoABoxOfItsOwn) {
  constexpr int inside = 1000;
  auto const points = uniform_points(Domain::box({0, 0}, {1, 4}), inside, 20, {1, 0});
  auto const pairs = [&] {
    auto const flat = points_to_host(points);
    std::vector<std::array<double, 2>> result(flat.size() / 2);
    for (std::size_t p = 0; p < result.size(); ++p) result[p] = {flat[2 * p], flat[2 * p + 1]};
    return result;
  };
  auto const before = pairs();
  cluster_points(points, inside);
  auto const after = pairs();
  EXPECT_TRUE(std::is_permutation(before.begin(), before.end(), after.begin()));
  EXPECT_TRUE(std::equal(before.begin() + inside, before.end(), after.begin() + inside));
  for (int const run : {32, 64}) {
    double area = 0;
    for (int first = 0; first < inside; first += run) {
      auto const extent = [&](int axis) {
        auto const [low, high] = std::minmax_element(
            after.begin() + first, after.begin() + std::min(first + run, inside),
            [&](auto const& a, auto const& b) { return a[axis] < b[axis]; });
        return (*high)[axis] - (*low)[axis];
      };
      EXPECT_LT(std::max(extent(0), extent(1)), 1.01);
      area += extent(0) * extent(1);
    }
    EXPECT_LT(area, 4);
  }
}

template <class Function>
double integrate(Sampler const& sampler, int dimension, Function const& function,
                 std::vector<int> const& faces = {}, std::uint64_t seed = 1) {
  Sample sample;
  sample.resize(dimension, 16384);
  sampler.draw(sample, {seed, 0}, to_device<int>("test::faces", faces));
  auto const points = points_to_host(sample.points);
  auto const weights = to_host(sample.weights);
  double sum = 0;
  for (std::size_t p = 0; p < weights.size(); ++p)
    sum += weights[p] * function(&points[p * dimension]);
  return sum;
}

TEST(Sampler, IsFarMoreAccurateThanRandomPointsAndDiffersBetweenScramblings) {
  Sampler const sampler(Domain::box({0, 0, 0}, {1, 2, 3}));
  auto const product = [](double const* x) { return x[0] * x[1] * x[2]; };
  EXPECT_NEAR(integrate(sampler, 3, product), 0.75, 1e-4);
  EXPECT_NE(integrate(sampler, 3, product), integrate(sampler, 3, product, {}, 2));
}

TEST(Sampler, WeightsUndoTheCrowdingInsideAndOnFaces) {
  double const width = 1e-6;
  AxisDensity const around({1.0}, {{0.6, width}, {0.6, width, true}}, 1);
  auto const spike = [&](double x) {
    return std::exp(-std::pow((x - 0.6) / width, 2)) / (width * std::sqrt(M_PI));
  };
  Sampler box(Domain::box({0, 0}, {1, 1}));
  box.set_densities({AxisDensity({1, 5, 2}), AxisDensity({1.0}, {{0, 1e-4}}, 0.5)},
                    {{around, around}});
  EXPECT_NEAR(integrate(box, 2, [](double const* x) { return x[0] * x[1]; }), 0.25, 1e-3);
  EXPECT_NEAR(integrate(box, 2, [&](double const* x) { return spike(x[0]) * spike(x[1]); }), 1,
              0.02);
  EXPECT_NEAR(integrate(box, 2, [&](double const* x) { return x[0] + spike(x[1]); }, {1, 2}), 2.5,
              0.02);

  Sampler disc(Domain::ball({0.5, 0.5}, 0.5));
  disc.set_densities({AxisDensity({1, 9})}, {{around, around}});
  EXPECT_NEAR(integrate(disc, 2, [](double const* x) { return std::pow(x[0] - 0.5, 2); }), 1.0 / 16,
              5e-4);
  EXPECT_NEAR(integrate(disc, 2, [&](double const* x) { return spike(x[0]) * spike(x[1]); }),
              4 / M_PI, 0.03);
}

template <class Function>
double integrate(Domain const& domain, std::vector<Component> const& components,
                 Function const& function, std::vector<int> const& faces = {}) {
  Mixture const mixture(domain, components);
  Sample sample;
  sample.resize(domain.dimension(), 1024 * mixture.block_size());
  mixture.draw_part(sample, 0, sample.size(), {1, 0}, to_device<int>("test::faces", faces));
  auto const points = points_to_host(sample.points);
  auto const weights = to_host(sample.weights);
  double sum = 0;
  for (std::size_t p = 0; p < weights.size(); ++p) {
    EXPECT_TRUE(domain.contains(&points[p * domain.dimension()]));
    sum += weights[p] * function(&points[p * domain.dimension()]);
  }
  return sum;
}

// One coordinate of a point on the sphere in n dimensions has a density like (1 - x^2)^((n - 3)/2),
// and that of a point in a ball is the same for n = d + 2.
TEST(Mixture, FindsAThinLayerInABallAndOnItsSphereInAnyDimension) {
  auto const layer = [](double const* x) { return std::abs(x[0] - 1.2) < 1e-6 ? 1e6 : 0; };
  auto const one = [](double const* /*x*/) { return 1; };
  for (int const d : {2, 3, 20}) {
    auto const ball = Domain::ball(std::vector(d, 0.0), 2);
    std::vector<Component> const components{
        {8},
        {8, {{0, AxisDensity::normal(0.8, 3e-7)}}, AxisDensity({1, 2})},
        {8, {{0, AxisDensity({1, 3})}, {1, AxisDensity({2, 1})}}}};
    for (int const n : {d, d + 2}) {
      auto const faces = n == d ? std::vector{0} : std::vector<int>{};
      double const density = std::tgamma(0.5 * n) / std::tgamma(0.5 * n - 0.5) / std::sqrt(M_PI) *
                             std::pow(0.64, 0.5 * n - 1.5);
      EXPECT_NEAR(integrate(ball, components, layer, faces), density, 0.01 * density) << d << n;
      EXPECT_NEAR(integrate(ball, components, one, faces), 1, 0.01) << d << n;
    }
  }
}

TEST(Mixture, GivesOneFaceAComponentOfItsOwn) {
  auto const square = Domain::box({0, 0}, {1, 1});
  std::vector<Component> const components{{8}, {8, {{1, AxisDensity::normal(0.3, 1e-6)}}, {}, 1}};
  auto const function = [](double const* x) {
    return 1 + 1e6 * x[0] * (std::abs(x[1] - 0.3) < 1e-6);
  };
  EXPECT_NEAR(integrate(square, components, function, {0, 1, 3}), 3 + 2, 0.01);
}

TEST(Density, FollowsAMarginalAndIgnoresNoise) {
  std::vector<double> coordinates(4000);
  std::vector<double> noise(4000);
  std::vector<double> ramp(4000);
  for (int p = 0; p < 4000; ++p) {
    coordinates[p] = RandomStream{}.uniform(p);
    noise[p] = std::pow(RandomStream{}.uniform(p, 1), 8);
    ramp[p] = std::pow(coordinates[p], 4);
  }
  EXPECT_EQ(profile_following(coordinates, noise), std::vector{1.0});
  auto const profile = profile_following(coordinates, ramp);
  EXPECT_GT(profile.back(), 5 * profile.front());
}

TEST(Domain, HasAVolumeInAThousandDimensionsAndRefusesAnEmptyOne) {
  auto const box = Domain::box(std::vector(1000, 0.0), std::vector(1000, 10.0));
  EXPECT_NEAR(box.log_volume(), 1000 * std::log(10.0), 1e-9);
  EXPECT_THROW(Domain::box({0}, {0}), InputError);
  EXPECT_THROW(Domain::ball({0}, -1), InputError);
}

// The mean of exp(k s) for s = sum x / sqrt(d) comes from where s is four deviations out.
TEST(Sampler, ReachesTheTailsOfARidgeWithTheRightWeights) {
  constexpr int d = 50;
  auto const cube = Domain::box(std::vector(d, -1.0), std::vector(d, 1.0));
  double const k = 7 / std::sqrt(d);
  auto const rare = [&](double const* x) {
    return std::exp(k * std::accumulate(x, x + d, 0.0)) / std::pow(std::sinh(k) / k, d);
  };
  Sampler sampler(cube);
  EXPECT_GT(std::abs(integrate(sampler, d, rare) - 1), 0.2);
  sampler.set_densities({}, tail_densities(cube, std::vector(3 * std::size_t{d}, 0.1)));
  EXPECT_NEAR(integrate(sampler, d, rare), 1, 0.1);

  std::vector<double> along_an_axis(d);
  along_an_axis[3] = 1;
  EXPECT_TRUE(tail_densities(cube, along_an_axis).empty());
  EXPECT_TRUE(tail_densities(cube, std::vector<double>(d)).empty());
}

}  // namespace
}  // namespace ekeland
