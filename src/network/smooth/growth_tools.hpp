#pragma once

#include "ekeland/network/growth.hpp"

namespace ekeland::smooth {

using Numbers = std::vector<double>;

double dot(Numbers const& a, Numbers const& b);

// Successive numbers of a stream, for work on the host.
class Draws {
 public:
  explicit Draws(RandomStream random) : random_(random) {}

  double uniform() { return random_.uniform(count_++); }
  double normal() { return normal_quantile(uniform()); }
  int below(int count) { return static_cast<int>(uniform() * count); }

 private:
  RandomStream random_;
  std::uint32_t count_ = 0;
};

// The target over its envelope, differentiated at some of its points and multiplied back.
struct Slopes {
  std::vector<std::vector<double>> gradients;
  std::vector<double> wavenumbers;
};
Slopes slopes_of(GrowthTarget const& target);

// The values of the inputs at a point, followed by 1.
std::vector<double> input_values(std::vector<Input> const& inputs, int dimension, double const* x,
                                 Numbers const& depths);

// One layer on the host. An input ends with a 1 for the bias.
Numbers applied(Affine const& map, Numbers const& input);
Numbers activated_input(Activation activation, Numbers arguments);

void grow_mlp(SmoothWeights& weights, GrowthTarget const& target, Draws& draws);
void grow_separable(SmoothWeights& weights, GrowthTarget const& target, Draws& draws);

}  // namespace ekeland::smooth
