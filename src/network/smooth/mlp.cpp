#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "network/smooth/architectures.hpp"
#include "network/smooth/growth_tools.hpp"

namespace ekeland::smooth {
namespace {

// An argument that changes by less than this over the inputs' range leaves a visible front.
constexpr double gentle_change = 50;

class MlpRules final : public ArchitectureRules {
  void add_empty_layers(SmoothWeights& weights, int depth, int /*dimension*/) const override {
    weights.layers.resize(depth);
    weights.layers[0] = Affine(0, static_cast<int>(weights.inputs.size()));
  }

  bool is_consistent(SmoothWeights const& weights, int /*dimension*/) const override {
    int columns = static_cast<int>(weights.inputs.size());
    for (auto const& layer : weights.layers) {
      if (std::exchange(columns, layer.rows) != layer.columns) return false;
    }
    return !weights.layers.empty() && weights.layers.size() <= SmoothWeights::deepest &&
           columns == weights.feature_count();
  }

  int depth(SmoothWeights const& weights) const override {
    return static_cast<int>(weights.layers.size());
  }

  std::string description(SmoothWeights const& weights) const override {
    std::string widths;
    for (auto const& layer : weights.layers)
      widths += fmt::format("{}{}", widths.empty() ? "" : "x", layer.rows);
    return fmt::format("{} MLP of width {}",
                       weights.activation == Activation::sine ? "sine" : "tanh", widths);
  }

  void grow(SmoothWeights& weights, GrowthTarget const& target, Draws& draws) const override {
    grow_mlp(weights, target, draws);
  }

  // Its first width falls as the inputs grow in number.
  double first_parameters(int /*dimension*/) const override { return 0; }

  std::vector<ProductProfile> product_features(SmoothWeights const& /*weights*/,
                                               Domain const& /*domain*/,
                                               int /*cells*/) const override {
    return {};
  }

  // Inputs and tanh stay within about 1, and tanh has a slope of at most 1.
  int possible_fronts(SmoothWeights const& weights) const override {
    if (weights.activation != Activation::tanh) return 0;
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
};

}  // namespace

ArchitectureRules const& Mlp::rules() {
  static MlpRules const rules{};
  return rules;
}

}  // namespace ekeland::smooth
