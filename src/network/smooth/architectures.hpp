#pragma once

// The registry of the architectures of smooth networks. Each has a file of rules, one of kernels
// and one of growth.

#include <string>
#include <vector>

#include "ekeland/network/growth.hpp"
#include "network/smooth/sharpness.hpp"

namespace ekeland::smooth {

class Draws;
template <class Lanes>
class MlpFeatures;
template <class Lanes>
class SeparableFeatures;

class ArchitectureRules {
 public:
  virtual ~ArchitectureRules() = default;

  virtual void add_empty_layers(SmoothWeights& weights, int depth, int dimension) const = 0;
  // Whether the sizes of the layers fit each other, the inputs and the output.
  virtual bool is_consistent(SmoothWeights const& weights, int dimension) const = 0;
  // The activated layers that a point passes through.
  virtual int depth(SmoothWeights const& weights) const = 0;
  virtual std::string description(SmoothWeights const& weights) const = 0;
  virtual void grow(SmoothWeights& weights, GrowthTarget const& target, Draws& draws) const = 0;
  // Roughly, for a new network, as far as its size grows with the dimension.
  virtual double first_parameters(int dimension) const = 0;

  // As their namesakes in sharpness.hpp.
  virtual std::vector<ProductProfile> product_features(SmoothWeights const& weights,
                                                       Domain const& domain, int cells) const = 0;
  virtual int possible_fronts(SmoothWeights const& weights) const = 0;
};

struct Mlp {
  template <class Lanes>
  using Features = MlpFeatures<Lanes>;
  static ArchitectureRules const& rules();
};

struct Separable {
  template <class Lanes>
  using Features = SeparableFeatures<Lanes>;
  static ArchitectureRules const& rules();
};

constexpr Architecture last_architecture = Architecture::separable;

template <class Visitor>
decltype(auto) visit(Architecture architecture, Visitor const& visitor) {
  if (architecture == Architecture::separable) return visitor(Separable{});
  return visitor(Mlp{});
}

inline ArchitectureRules const& rules_of(Architecture architecture) {
  return *visit(architecture, [](auto tag) { return &tag.rules(); });
}

}  // namespace ekeland::smooth
