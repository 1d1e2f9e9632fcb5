#pragma once

// New units for a smooth network, chosen to resemble what it has yet to learn.

#include <functional>
#include <vector>

#include "ekeland/core/random.hpp"
#include "ekeland/network/smooth_weights.hpp"

namespace ekeland {

// The network, multiplied by the envelope, should come to resemble the values.
struct TargetValues {
  std::vector<double> values;
  std::vector<double> envelope;
};

// All on the host; the points lie one after another.
struct GrowthTarget {
  Domain domain;
  std::vector<double> points;
  std::vector<double> weights;
  std::function<TargetValues(std::vector<double> const& points)> evaluate;
  // If given, the coordinate of the inputs beyond the axes, in place of the depth in a ball.
  std::function<double(double const* x)> depth{};
};

// A network without units: `depth` layers of an MLP, or the layers of a separable network.
SmoothWeights empty_network(Architecture architecture, Activation activation, int depth,
                            std::vector<Input> const& inputs, int dimension, int outputs);

// Adds about half as many units again, or the first few. The outputs stay as they were.
void grow(SmoothWeights& weights, GrowthTarget const& target, RandomStream random);

// The root mean square, along each axis, of the wavenumbers in the target over its envelope,
// or in the target itself if those are lower.
std::vector<double> wavenumbers_of(GrowthTarget const& target);

}  // namespace ekeland
