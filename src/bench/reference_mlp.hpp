#pragma once

// The paper's network as the paper writes it: one point at a time, nothing folded or tiled.

#include <algorithm>
#include <cmath>
#include <vector>

#include "ekeland/network/leaky_mlp.hpp"

namespace ekeland::bench {

struct ValueAndSlope {
  double value;
  double slope;
  // The least distance of any unit from the kink of its activation.
  double margin = HUGE_VAL;
};

// The value at x and its derivative along one axis.
inline ValueAndSlope reference_mlp(LeakyShape const& shape, std::vector<double> const& parameters,
                                   std::vector<double> const& x, int axis) {
  double margin = HUGE_VAL;
  std::vector<ValueAndSlope> signal(x.size());
  for (int i = 0; i < shape.dimension; ++i) signal[i] = {x[i], i == axis ? 1.0 : 0.0};
  for (int layer = 0; layer < shape.layer_count(); ++layer) {
    std::vector<ValueAndSlope> next(shape.outputs(layer));
    for (int i = 0; i < shape.outputs(layer); ++i) {
      ValueAndSlope z{parameters[shape.bias(layer, i)], 0};
      for (int j = 0; j < shape.inputs(layer); ++j) {
        z.value += parameters[shape.weight(layer, i, j)] * signal[j].value;
        z.slope += parameters[shape.weight(layer, i, j)] * signal[j].slope;
      }
      bool const is_activated = layer > 0 && layer <= shape.depth;
      if (is_activated) margin = std::min(margin, std::abs(z.value));
      bool const leaks = is_activated && z.value <= 0;
      next[i] = leaks ? ValueAndSlope{shape.leak * z.value, shape.leak * z.slope} : z;
    }
    signal = next;
  }
  return {signal[0].value, signal[0].slope, margin};
}

}  // namespace ekeland::bench
