#include "network/smooth/sharpness.hpp"

#include <algorithm>
#include <cmath>

#include "network/smooth/architectures.hpp"
#include "network/smooth/layer_tables.hpp"

namespace ekeland {
namespace {

// A kink has no width. Points crowd this near to it, as a share of the width of its input.
constexpr double kink_share = 0.03;

}  // namespace

std::vector<SharpPlane> sharp_planes(std::vector<Input> const& inputs, Domain const& domain) {
  std::vector<SharpPlane> planes;
  for (Input const& input : inputs) {
    if (input.kind == Input::Kind::linear || input.kind == Input::Kind::sine) continue;
    bool const is_kink = input.kind == Input::Kind::kink;
    double const width =
        std::abs(input.width) * (is_kink ? kink_share : 1) / std::max(input.exponent, 1.0);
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
  return smooth::rules_of(weights.architecture).product_features(weights, domain, cells);
}

int possible_fronts(SmoothWeights const& weights) {
  return smooth::rules_of(weights.architecture).possible_fronts(weights);
}

tensor::Table front_arguments(SmoothWeights const& weights, Matrix<double> const& points,
                              Vector<double> const& depths) {
  tensor::Table all{{}, points.extent_int(1), 0};
  auto input = smooth::input_table(weights.inputs, points, depths);
  for (Affine const& layer : weights.layers) {
    auto const arguments = smooth::applied(layer, input);
    all = side_by_side(all, arguments);
    if (&layer != &weights.layers.back())
      input = smooth::activated_input(weights.activation, arguments);
  }
  return all;
}

}  // namespace ekeland
