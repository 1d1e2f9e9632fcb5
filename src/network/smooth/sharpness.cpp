#include "network/smooth/sharpness.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "network/smooth/activation.hpp"
#include "network/smooth/growth_tools.hpp"

namespace ekeland {
namespace {

// A kink has no width. Points crowd this near to it, as a share of the width of its input.
constexpr double kink_share = 0.03;
// An argument that changes by less than this over the inputs' range leaves a visible front.
constexpr double gentle_change = 50;

// The input ends with a 1 for the bias.
std::vector<double> applied(Affine const& map, std::vector<double> const& input) {
  std::vector<double> output(map.rows);
  for (int r = 0; r < map.rows; ++r)
    output[r] = std::inner_product(input.begin(), input.end(), map.row(r), 0.0);
  return output;
}

std::vector<double> activated_input(Activation activation, std::vector<double> arguments) {
  for (double& z : arguments) z = smooth::activated(activation, z).value;
  arguments.push_back(1);
  return arguments;
}

}  // namespace

std::vector<SharpPlane> sharp_planes(std::vector<Input> const& inputs, Domain const& domain) {
  std::vector<SharpPlane> planes;
  for (Input const& input : inputs) {
    if (input.kind == Input::Kind::linear || input.kind == Input::Kind::sine) continue;
    bool const is_kink = input.kind == Input::Kind::kink;
    double const width = std::abs(input.width) * (is_kink ? kink_share : 1);
    if (input.period == 0) {
      planes.push_back({input.axis, input.position, width});
      continue;
    }
    // A step that repeats must step back halfway. An image just outside still reaches in.
    for (int half_periods = -2; half_periods <= 2; half_periods += is_kink ? 2 : 1) {
      double const image = input.position + 0.5 * half_periods * input.period;
      double const nearest =
          std::clamp(image, domain.lower()[input.axis], domain.upper()[input.axis]);
      if (std::abs(nearest - image) <= 3 * width) planes.push_back({input.axis, nearest, width});
    }
  }
  return planes;
}

std::vector<ProductProfile> product_features(SmoothWeights const& weights, Domain const& domain,
                                             int cells) {
  if (weights.architecture != Architecture::separable) return {};
  std::vector<ProductProfile> features(weights.feature_count(), ProductProfile(domain.dimension()));
  for (int axis = 0; axis < domain.dimension(); ++axis) {
    for (int cell = 0; cell < cells; ++cell) {
      double const x = domain.lower()[axis] + (2 * cell + 1.0) / cells * domain.half_width(axis);
      std::vector<double> inputs;
      for (Input const& input : weights.inputs) {
        if (input.axis == axis) inputs.push_back(input(x).value);
      }
      inputs.push_back(1);
      auto const hidden =
          activated_input(weights.activation, applied(weights.layers[2 * axis], inputs));
      auto const factors = applied(weights.layers[2 * axis + 1], hidden);
      for (std::size_t r = 0; r < features.size(); ++r) features[r][axis].push_back(factors[r]);
    }
  }
  return features;
}

// Inputs and tanh stay within about 1, and tanh has a slope of at most 1.
int possible_fronts(SmoothWeights const& weights) {
  if (weights.architecture != Architecture::mlp || weights.activation != Activation::tanh) return 0;
  std::vector<double> changes(weights.inputs.size(), 1.0);
  double largest = 0;
  int units = 0;
  for (Affine layer : weights.layers) {
    for (double& entry : layer.entries) entry = std::abs(entry);
    changes.push_back(0);
    changes = applied(layer, changes);
    for (double const change : changes) largest = std::max(largest, change);
    units += layer.rows;
  }
  return largest > gentle_change ? units : 0;
}

std::vector<double> front_arguments(SmoothWeights const& weights, Domain const& domain,
                                    double const* x) {
  std::vector<double> all;
  auto input = smooth::input_values(weights.inputs, domain, x);
  for (Affine const& layer : weights.layers) {
    auto const arguments = applied(layer, input);
    all.insert(all.end(), arguments.begin(), arguments.end());
    if (&layer != &weights.layers.back()) input = activated_input(weights.activation, arguments);
  }
  return all;
}

}  // namespace ekeland
