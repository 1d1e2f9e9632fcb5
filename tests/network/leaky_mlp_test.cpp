#include "ekeland/network/leaky_mlp.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "bench/reference_mlp.hpp"

namespace ekeland {
namespace {

using bench::reference_mlp;

// Rounded to float, so that both precisions see the same numbers.
std::vector<double> noise(int count, std::uint64_t stream, double size = 1) {
  std::vector<double> numbers(count);
  for (int i = 0; i < count; ++i) {
    numbers[i] = static_cast<float>(size * RandomStream{7, stream}.symmetric(i));
  }
  return numbers;
}

class LeakyKernels : public ::testing::TestWithParam<std::tuple<KernelStyle, LeakyShape>> {
 protected:
  // No multiple of a tile, and more than one tile for each worker.
  static constexpr int count = 267;
  KernelStyle style = std::get<0>(GetParam());
  LeakyShape shape = std::get<1>(GetParam());
  std::vector<double> parameters = noise(shape.parameter_count(), 0, 1.5 / std::sqrt(shape.width));
  std::vector<double> coordinates = clustered_coordinates();
  std::vector<double> reference = noise(count, 2), stiffness = noise(count, 3),
                      mass = noise(count, 4), slope = noise(count, 5), load = noise(count, 6);

  // From tiles in which nearly every unit has a kink to one in which none has.
  std::vector<double> clustered_coordinates() const {
    constexpr double spreads[] = {1, 0.2, 1e-9, 0.05, 1};
    auto numbers = noise(shape.dimension * count, 1);
    auto const centers = noise(shape.dimension * count, 8);
    for (int i = 0; i < shape.dimension * count; ++i) {
      int const p = i % count;
      numbers[i] = static_cast<float>(centers[i - p % 64] + spreads[p / 64] * numbers[i]);
    }
    return numbers;
  }

  std::vector<double> point(int p) const {
    std::vector<double> x(shape.dimension);
    for (int axis = 0; axis < shape.dimension; ++axis) x[axis] = coordinates[axis * count + p];
    return x;
  }

  template <class Real>
  std::tuple<LeakyMlp<Real>, Matrix<Real>, Integrands<Real>> on_device() const {
    LeakyMlp<Real> network(shape, style);
    Matrix<Real> points("test::points", shape.dimension, count);
    Integrands<Real> integrands(count);
    copy_to_device(network.parameters(), parameters);
    copy_to_device(points, coordinates);
    copy_to_device(integrands.reference, reference);
    copy_to_device(integrands.stiffness, stiffness);
    copy_to_device(integrands.mass, mass);
    copy_to_device(integrands.slope, slope);
    copy_to_device(integrands.load, load);
    return {network, points, integrands};
  }

  std::array<double, 2> reference_sums(std::vector<double> const& at, bool with_stiffness) const {
    std::array<double, 2> sums{};
    for (int p = 0; p < count; ++p) {
      double const e = reference_mlp(shape, at, point(p), 0).value - reference[p];
      sums[0] += (mass[p] * e + slope[p]) * e;
      sums[1] += load[p] * e;
      for (int axis = 0; with_stiffness && axis < shape.dimension; ++axis) {
        sums[0] += stiffness[p] * std::pow(reference_mlp(shape, at, point(p), axis).slope, 2);
      }
    }
    return sums;
  }

  // Along a random direction within the weights or the biases of each layer.
  void expect_finite_differences(SumsAndGradients const& result, bool full) const {
    auto const sums = to_host(result.sums);
    auto const gradients = to_host(result.gradients);
    auto const direction = noise(shape.parameter_count(), 9);
    auto const expected = reference_sums(parameters, full);
    constexpr double step = 1e-8;
    for (int part = 0; part < 2 * shape.layer_count(); ++part) {
      int const layer = part / 2;
      int const begin = part % 2 == 0 ? shape.weight(layer, 0, 0) : shape.bias(layer, 0);
      int const end = shape.bias(layer, part % 2 == 0 ? 0 : shape.outputs(layer));
      auto above = parameters;
      auto below = parameters;
      std::array<double, 2> derivative{};
      for (int i = begin; i < end; ++i) {
        above[i] += step * direction[i];
        below[i] -= step * direction[i];
        derivative[0] += gradients[i] * direction[i];
        derivative[1] += gradients[shape.parameter_count() + i] * direction[i];
      }
      auto const high = reference_sums(above, full);
      auto const low = reference_sums(below, full);
      for (int sum = 0; sum < (full ? 2 : 1); ++sum) {
        EXPECT_NEAR(sums[sum], expected[sum], 1e-10);
        EXPECT_NEAR(derivative[sum], (high[sum] - low[sum]) / (2 * step),
                    2e-5 * (1 + std::abs(derivative[sum])))
            << "layer " << layer << ", part " << part << ", sum " << sum;
      }
    }
  }
};

TEST_P(LeakyKernels, ValuesAndGradientsMatchTheReference) {
  auto const [network, points, integrands] = on_device<double>();
  Vector<double> const values("test::values", count);
  Matrix<double> const gradients("test::gradients", shape.dimension, count);
  network.evaluate(points, values, gradients);
  auto const host_values = to_host(values);
  auto const host_gradients = to_host(gradients);
  for (int p = 0; p < count; ++p) {
    for (int axis = 0; axis < shape.dimension; ++axis) {
      auto x = point(p);
      auto const expected = reference_mlp(shape, parameters, x, axis);
      ASSERT_NEAR(host_values[p], expected.value, 1e-12);
      ASSERT_NEAR(host_gradients[axis * count + p], expected.slope, 1e-12);
      x[axis] += 1e-8;
      double const difference = reference_mlp(shape, parameters, x, axis).value - expected.value;
      ASSERT_NEAR(expected.slope, difference / 1e-8, 1e-6);
    }
  }
  Kokkos::deep_copy(values, 0.0);
  network.evaluate(points, values);
  EXPECT_EQ(to_host(values), host_values);
}

TEST_P(LeakyKernels, ParameterGradientsMatchFiniteDifferences) {
  auto const [network, points, integrands] = on_device<double>();
  expect_finite_differences(network.differentiate(points, integrands), true);
  expect_finite_differences(network.differentiate_misfit(points, integrands), false);
}

TEST_P(LeakyKernels, SinglePrecisionMatchesDoubleAndRepeatsItsBits) {
  auto const [precise, precise_points, precise_integrands] = on_device<double>();
  auto const [network, points, integrands] = on_device<float>();
  auto const expected =
      to_host(precise.differentiate(precise_points, precise_integrands).gradients);
  auto const gradients = to_host(network.differentiate(points, integrands).gradients);
  for (std::size_t i = 0; i < expected.size(); ++i) {
    ASSERT_NEAR(gradients[i], expected[i], 2e-4 * (1 + std::abs(expected[i]))) << i;
  }
  EXPECT_EQ(to_host(network.differentiate(points, integrands).gradients), gradients);
}

// The last shape outgrows the shared memory of a team.
INSTANTIATE_TEST_SUITE_P(
    Shapes, LeakyKernels,
    ::testing::Combine(::testing::ValuesIn(EKELAND_GPU
                                               ? std::vector{KernelStyle::team}
                                               : std::vector{KernelStyle::simd, KernelStyle::team}),
                       ::testing::Values(LeakyShape{1, 1, 1, 0.03}, LeakyShape{2, 7, 1, 0.0},
                                         LeakyShape{5, 30, 3, 0.03}, LeakyShape{2, 60, 3, 0.03},
                                         LeakyShape{3, 17, 5, 0.2}, LeakyShape{70, 5, 2, 0.03},
                                         LeakyShape{2, 32, 3, 0.0}, LeakyShape{16, 40, 3, 0.03},
                                         LeakyShape{1, 100, 4, 0.03})));

template <class Real>
std::vector<double> gradients_along_a_line(LeakyShape const& shape, KernelStyle style) {
  constexpr int count = 2000;
  LeakyMlp<Real> network(shape, style);
  copy_to_device(network.parameters(), noise(shape.parameter_count(), 0, 0.3));
  auto coordinates = noise(shape.dimension * count, 1, 0.1);
  for (int p = 0; p < count; ++p) coordinates[p] = (p - 1000) / 256.0;
  Matrix<Real> const points("test::points", shape.dimension, count);
  copy_to_device(points, coordinates);
  Integrands<Real> const integrands(count);
  Kokkos::deep_copy(integrands.stiffness, 1);
  Kokkos::deep_copy(integrands.mass, 1);
  copy_to_device(integrands.load, noise(count, 2));
  return to_host(network.differentiate(points, integrands).gradients);
}

TEST(LeakyTiles, UnitsMayChangeTheirSlopeFromTileToTile) {
  LeakyShape const shapes[] = {{3, 40, 3, 0.03}, {2, 70, 4, 0.0}, {2, 20, 3, 1.0}};
  for (auto const& shape : shapes) {
    auto const expected = gradients_along_a_line<double>(shape, KernelStyle::team);
    auto const precise = gradients_along_a_line<double>(shape, default_kernel_style);
    auto const single = gradients_along_a_line<float>(shape, default_kernel_style);
    double const size = *std::max_element(expected.begin(), expected.end());
    for (std::size_t i = 0; i < expected.size(); ++i) {
      ASSERT_NEAR(precise[i], expected[i], 1e-13 * size) << i;
      ASSERT_NEAR(single[i], expected[i], 1e-5 * size) << i;
    }
  }
}

TEST(Glorot, FillsItsRangeAndLeavesBiasesZero) {
  LeakyShape const shape{5, 60, 3, 0.03};
  auto const parameters = glorot_parameters(shape, {1, 0});
  ASSERT_EQ(parameters.size(), 6 * 60 + 3 * 61 * 60 + 61);
  double squares = 0;
  for (int i = shape.weight(2, 0, 0); i < shape.bias(2, 0); ++i) {
    squares += parameters[i] * parameters[i];
  }
  EXPECT_NEAR(squares / 3600, 2.0 / 120, 0.05 * 2 / 120);
  for (int i = 0; i < 60; ++i) EXPECT_EQ(parameters[shape.bias(2, i)], 0);
}

}  // namespace
}  // namespace ekeland
