#include "ekeland/network/smooth_network.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <tuple>

#include "ekeland/geometry/uniform_points.hpp"
#include "ekeland/network/growth.hpp"

namespace ekeland {
namespace {

using Numbers = std::vector<double>;

Numbers applied(Affine const& map, Numbers const& x) {
  Numbers y(map.rows);
  for (int i = 0; i < map.rows; ++i) {
    y[i] = map.row(i)[map.columns];
    for (int j = 0; j < map.columns; ++j) y[i] += map.row(i)[j] * x[j];
  }
  return y;
}

// One point at a time, with the C library's functions and no derivatives.
Numbers reference_outputs(SmoothWeights const& weights, Domain const& domain, Numbers const& x) {
  int const d = domain.dimension();
  auto const activated = [&](Numbers z) {
    for (double& entry : z)
      entry = weights.activation == Activation::sine ? std::sin(entry) : std::tanh(entry);
    return z;
  };
  std::vector<Numbers> by_axis(d + 1);
  Numbers features;
  for (auto const& input : weights.inputs) {
    double const at = input.axis < d
                          ? x[input.axis]
                          : depth_in_ball(x.data(), Numbers(d).data(), domain.half_width(0), d);
    features.push_back(input(at).value);
    by_axis[input.axis].push_back(features.back());
  }
  if (weights.architecture == Architecture::mlp) {
    for (auto const& layer : weights.layers) features = activated(applied(layer, features));
    return applied(weights.output, features);
  }
  features.assign(weights.feature_count(), 1);
  for (int axis = 0; axis < d; ++axis) {
    auto const factors = applied(weights.layers[2 * axis + 1],
                                 activated(applied(weights.layers[2 * axis], by_axis[axis])));
    for (std::size_t r = 0; r < features.size(); ++r) features[r] *= factors[r];
  }
  return applied(weights.output, features);
}

GrowthTarget target_on(Domain const& domain) {
  return {domain, points_to_host(uniform_points(domain, 128, 0, {1, 1})), Numbers(128, 1.0 / 128),
          [d = domain.dimension()](Numbers const& points) {
            TargetValues at{{}, Numbers(points.size() / d, 1.0)};
            for (std::size_t i = 0; i < points.size(); i += d)
              at.values.push_back(std::sin(2 * points[i]));
            return at;
          }};
}

struct Kind {
  Architecture architecture;
  Activation activation;
  int depth;
};

class SmoothKernels : public ::testing::TestWithParam<std::tuple<KernelStyle, Kind>> {
 protected:
  static constexpr int d = 3;
  static constexpr int count = 16;
  static constexpr int outputs = 5;
  Kind kind = std::get<1>(GetParam());
  Domain domain = kind.architecture == Architecture::mlp
                      ? Domain::ball(Numbers(d), 1.5)
                      : Domain::box(Numbers(d, -1.0), Numbers(d, 1.0));
  Numbers const laplacian_weights{0.5, 1.5, 2};
  Matrix<double> points = uniform_points(domain, count, 0, {1, 2});
  SmoothWeights weights = random_weights();
  SmoothNetwork network{weights, d, std::get<0>(GetParam())};
  Buffer input_memory{"test::inputs"};

  SmoothWeights random_weights() const {
    std::vector<Input> inputs{{Input::Kind::linear, 0, 0.1, 1.5},
                              {Input::Kind::sine, 1, 0.2, 0.7},
                              {Input::Kind::layer, 1, 0.3, 0.6, 2},
                              {Input::Kind::layer, 2, -0.4, 0.5}};
    if (domain.shape() == Shape::ball) inputs.push_back({Input::Kind::layer, d, 0, 0.8});
    auto grown = empty_network(kind.architecture, kind.activation, kind.depth, inputs, d, outputs);
    grow(grown, target_on(domain), {1, 3});
    Numbers parameters(grown.parameter_count());
    for (std::size_t i = 0; i < parameters.size(); ++i)
      parameters[i] = 0.7 * RandomStream{1, 4}.symmetric(i);
    grown.set_parameters(parameters);
    return grown;
  }

  static std::size_t index(int rows, int row, int point) {
    return (point / tile_points * rows + row) * tile_points + point % tile_points;
  }

  NetworkBatch batch(Order order) {
    auto const layout = network.input_rows();
    Numbers rows(static_cast<std::size_t>(layout.count()) * count);
    for (int i = 0; i < d * count; ++i)
      rows[index(layout.count(), layout.weight(i % d), i / d)] = laplacian_weights[i % d];
    copy_to_device(input_memory.vector(rows.size()), rows);
    Tiled const tiled = input_memory.tiled(layout.count(), count);
    evaluate_inputs(network.inputs(), DeviceDomain(domain), points, tiled);
    return {tiled, count, order};
  }

  Numbers evaluate(Numbers const& parameters, Order order) {
    int const rows = outputs * Channels(order, d).count();
    Vector<double> const result("test::outputs", rows * count);
    network.evaluate(to_device<double>("test::parameters", parameters), batch(order),
                     {result.data(), rows});
    return to_host(result);
  }
};

TEST_P(SmoothKernels, ValuesGradientsAndLaplaciansMatchTheReference) {
  constexpr int channels = d + 2;
  constexpr double step = 1e-4;
  auto const result = evaluate(weights.parameters(), Order::laplacian);
  auto const host_points = points_to_host(points);
  for (int i = 0; i < count * outputs; ++i) {
    int const p = i / outputs;
    int const o = i % outputs;
    auto const at = [&](int axis, double shift) {
      Numbers x(&host_points[p * d], &host_points[p * d] + d);
      x[axis] += shift;
      return reference_outputs(weights, domain, x)[o];
    };
    auto const channel = [&](int c) {
      return result[index(outputs * channels, o * channels + c, p)];
    };
    ASSERT_NEAR(channel(0), at(0, 0), 1e-14);
    double laplacian = 0;
    for (int axis = 0; axis < d; ++axis) {
      ASSERT_NEAR(channel(1 + axis), (at(axis, step) - at(axis, -step)) / (2 * step), 1e-6);
      laplacian += laplacian_weights[axis] * (at(axis, step) - 2 * at(axis, 0) + at(axis, -step)) /
                   (step * step);
    }
    ASSERT_NEAR(channel(1 + d), laplacian, 2e-5);
  }
}

TEST_P(SmoothKernels, JacobiansMatchFiniteDifferences) {
  constexpr int rows = 2;
  auto const parameters = weights.parameters();
  for (Order const order : {Order::value, Order::gradient, Order::laplacian}) {
    int const size = outputs * Channels(order, d).count();
    Numbers seeds(static_cast<std::size_t>(rows) * size * count);
    for (std::size_t i = 0; i < seeds.size(); ++i) seeds[i] = RandomStream{1, 5}.symmetric(i);
    auto const device_seeds = to_device<double>("test::seeds", seeds);
    Matrix<double> const jacobian("test::jacobian", parameters.size(), rows * count);
    network.differentiate(network.parameters(), batch(order), {device_seeds.data(), rows * size},
                          jacobian);
    auto const entries = to_host(jacobian);
    for (std::size_t k = 0; k < parameters.size(); k += 3) {
      auto moved = parameters;
      moved[k] += 1e-6;
      auto const above = evaluate(moved, order);
      moved[k] -= 2e-6;
      auto const below = evaluate(moved, order);
      for (int i = 0; i < rows * count; ++i) {
        double expected = 0;
        for (int c = 0; c < size; ++c) {
          auto const at = index(size, c, i / rows);
          expected += seeds[index(rows * size, i % rows * size + c, i / rows)] *
                      (above[at] - below[at]) / 2e-6;
        }
        ASSERT_NEAR(entries[k * rows * count + index(rows, i % rows, i / rows)], expected, 1e-6)
            << k;
      }
    }
  }
}

TEST_P(SmoothKernels, GrowthAndStorageKeepTheOutputs) {
  Numbers const x{0.3, -0.2, 0.5};
  auto grown = weights;
  grow(grown, target_on(domain), {1, 6});
  EXPECT_GT(grown.parameter_count(), weights.parameter_count());
  Archive archive;
  grown.store(archive, "n/");
  EXPECT_EQ(reference_outputs(SmoothWeights::restore(archive, "n/", d), domain, x),
            reference_outputs(weights, domain, x));
  archive["n/shapes"][3] += 1;
  EXPECT_THROW(SmoothWeights::restore(archive, "n/", d), InputError);
}

// The points reach to within 1e-4 of a face, where the quotient's wavenumber is 1e4.
TEST(Growth, SeesNoShortWavesInATargetThatDoesNotVanishWithTheEnvelope) {
  auto const wavenumber_of = [](double (*shape)(double)) {
    GrowthTarget target{Domain::box({0.0}, {1.0}), {}, Numbers(500, 1.0 / 500), {}};
    for (int p = 0; p < 500; ++p) target.points.push_back(1e-4 + p / 500.0);
    target.evaluate = [shape](Numbers const& points) {
      TargetValues at;
      for (double const x : points) {
        at.values.push_back(shape(x));
        at.envelope.push_back(std::sin(M_PI * x));
      }
      return at;
    };
    return wavenumbers_of(target)[0];
  };
  EXPECT_NEAR(wavenumber_of([](double x) { return std::cos(2 * M_PI * x); }), 2 * M_PI, 0.05);
  // The quotient is 2 cos(pi x).
  EXPECT_NEAR(wavenumber_of([](double x) { return std::sin(2 * M_PI * x); }), M_PI * std::sqrt(3.0),
              0.05);
}

INSTANTIATE_TEST_SUITE_P(
    Kinds, SmoothKernels,
    ::testing::Combine(::testing::Values(KernelStyle::simd, KernelStyle::team),
                       ::testing::Values(Kind{Architecture::mlp, Activation::sine, 1},
                                         Kind{Architecture::mlp, Activation::tanh, 3},
                                         Kind{Architecture::separable, Activation::sine, 1})));

}  // namespace
}  // namespace ekeland
