#include <algorithm>
#include <cmath>
#include <numeric>

#include "network/smooth/activation.hpp"
#include "network/smooth/architectures.hpp"
#include "network/smooth/growth_tools.hpp"

namespace ekeland {
namespace smooth {

double dot(Numbers const& a, Numbers const& b) {
  // Many sums, because one would wait on the latency of each addition.
  constexpr std::size_t ways = 32;
  double sums[ways] = {};
  std::size_t const whole = a.size() / ways * ways;
  for (std::size_t i = 0; i < whole; i += ways) {
    for (std::size_t j = 0; j < ways; ++j) sums[j] += a[i + j] * b[i + j];
  }
  return std::inner_product(a.data() + whole, a.data() + a.size(), b.data() + whole,
                            std::reduce(sums, sums + ways));
}

Slopes slopes_of(GrowthTarget const& target) {
  auto const& domain = target.domain;
  int const d = domain.dimension();
  int const total = static_cast<int>(target.weights.size());
  int const count = std::min(total, std::clamp(4096 / d, 16, 512));
  // A stride without a common factor visits every part of the mixture and of its Sobol sequence.
  auto const chosen = [&](int p) { return static_cast<int>(p * std::int64_t{611} % total); };

  std::vector<double> points;
  std::vector<double> steps;
  for (int p = 0; p < count; ++p) {
    double const* const x = &target.points[static_cast<std::size_t>(chosen(p)) * d];
    for (int axis = -1; axis < d; ++axis) {
      points.insert(points.end(), x, x + d);
      if (axis < 0) continue;
      steps.push_back(std::copysign(1e-5 * domain.half_width(axis), domain.center(axis) - x[axis]));
      points[points.size() - d + axis] += steps.back();
    }
  }
  auto const [values, envelope] = target.evaluate(points);

  Slopes slopes{{}, std::vector<double>(d)};
  std::vector<double> plain(d);
  double size = 0;
  for (int p = 0; p < count; ++p) {
    int const base = p * (d + 1);
    double const weight = target.weights[chosen(p)];
    auto& gradient = slopes.gradients.emplace_back(d);
    size += weight * values[base] * values[base];
    for (int axis = 0; axis < d; ++axis) {
      double const moved = values[base + 1 + axis] * envelope[base] / envelope[base + 1 + axis];
      if (std::isfinite(moved)) gradient[axis] = (moved - values[base]) / steps[p * d + axis];
      slopes.wavenumbers[axis] += weight * gradient[axis] * gradient[axis];
      double const slope = (values[base + 1 + axis] - values[base]) / steps[p * d + axis];
      plain[axis] += weight * slope * slope;
    }
  }
  for (int axis = 0; axis < d; ++axis) {
    double& wavenumber = slopes.wavenumbers[axis];
    // A residual need not vanish where the envelope does, and then their quotient has a pole.
    wavenumber = std::min(wavenumber, plain[axis]);
    wavenumber =
        size > 0 ? std::min(std::sqrt(wavenumber / size), 300 / domain.half_width(axis)) : 0;
  }
  return slopes;
}

std::vector<double> input_values(std::vector<Input> const& inputs, int dimension, double const* x,
                                 Numbers const& depths) {
  std::vector<double> values;
  values.reserve(inputs.size() + 1);
  for (auto const& input : inputs) {
    values.push_back(
        input(input.axis < dimension ? x[input.axis] : depths[input.axis - dimension]).value);
  }
  values.push_back(1);
  return values;
}

std::vector<double> applied(Affine const& map, std::vector<double> const& input) {
  std::vector<double> output(map.rows);
  for (int r = 0; r < map.rows; ++r)
    output[r] = std::inner_product(input.begin(), input.end(), map.row(r), 0.0);
  return output;
}

std::vector<double> activated_input(Activation activation, std::vector<double> arguments) {
  for (double& z : arguments) z = activated(activation, z).value;
  arguments.push_back(1);
  return arguments;
}

}  // namespace smooth

SmoothWeights empty_network(Architecture architecture, Activation activation, int depth,
                            std::vector<Input> const& inputs, int dimension, int outputs) {
  SmoothWeights weights{architecture, activation, inputs, Affine(outputs, 0), {}};
  smooth::rules_of(architecture).add_empty_layers(weights, depth, dimension);
  return weights;
}

void grow(SmoothWeights& weights, GrowthTarget const& target, RandomStream random) {
  smooth::Draws draws(random);
  smooth::rules_of(weights.architecture).grow(weights, target, draws);
}

std::vector<double> wavenumbers_of(GrowthTarget const& target) {
  return smooth::slopes_of(target).wavenumbers;
}

}  // namespace ekeland
