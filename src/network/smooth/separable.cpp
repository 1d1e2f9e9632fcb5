#include <fmt/core.h>

#include <algorithm>

#include "network/smooth/architectures.hpp"
#include "network/smooth/growth_tools.hpp"

namespace ekeland::smooth {
namespace {

constexpr double first_parameters_for_an_axis = 26;

class SeparableRules final : public ArchitectureRules {
  void add_empty_layers(SmoothWeights& weights, int /*depth*/, int dimension) const override {
    weights.layers.resize(2 * static_cast<std::size_t>(dimension));
    for (auto const& input : weights.inputs) ++weights.layers[2 * input.axis].columns;
  }

  bool is_consistent(SmoothWeights const& weights, int dimension) const override {
    auto const& layers = weights.layers;
    if (layers.size() != 2 * static_cast<std::size_t>(dimension)) return false;
    for (int axis = 0; axis < dimension; ++axis) {
      auto const inputs = std::count_if(weights.inputs.begin(), weights.inputs.end(),
                                        [&](Input const& input) { return input.axis == axis; });
      auto const& hidden = layers[2 * axis];
      auto const& factors = layers[2 * axis + 1];
      if (hidden.columns != inputs || hidden.rows != layers[0].rows ||
          factors.columns != hidden.rows || factors.rows != weights.feature_count()) {
        return false;
      }
    }
    return true;
  }

  int depth(SmoothWeights const& /*weights*/) const override { return 1; }

  std::string description(SmoothWeights const& weights) const override {
    return fmt::format("Separable network of rank {} and width {}", weights.feature_count(),
                       weights.layers[0].rows);
  }

  void grow(SmoothWeights& weights, GrowthTarget const& target, Draws& draws) const override {
    grow_separable(weights, target, draws);
  }

  double first_parameters(int dimension) const override {
    return first_parameters_for_an_axis * dimension;
  }

  std::vector<ProductProfile> product_features(SmoothWeights const& weights, Domain const& domain,
                                               int cells) const override {
    std::vector<ProductProfile> features(weights.feature_count(),
                                         ProductProfile(domain.dimension()));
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

  // Its units are sines, which do not saturate.
  int possible_fronts(SmoothWeights const& /*weights*/) const override { return 0; }
};

}  // namespace

ArchitectureRules const& Separable::rules() {
  static SeparableRules const rules{};
  return rules;
}

}  // namespace ekeland::smooth
