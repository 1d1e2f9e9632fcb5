#pragma once

// Cross approximation: a tensor train from the values of an array along a few lines.

#include <functional>
#include <vector>

#include "core/tensor/train.hpp"
#include "ekeland/core/random.hpp"

namespace ekeland::tensor {

// The lines along one axis through all pairs of a left and a right multi-index. Each multi-index is
// a row, with the leading index in column 0 and that of axis k in column k + 1. Only the columns on
// its own side of the axis count.
struct Fibres {
  Table left;
  int axis;
  Table right;
};

// Indexed (left multi-index, index along the axis, right multi-index).
using FibreValues = std::function<Core(Fibres const&)>;
Core values_on(Train const& train, Fibres const& fibres);

struct CrossSettings {
  // For the root mean square error over the entries.
  double tolerance;
  int most_rank;
  // Random lines that each sweep tries beside those that it has chosen.
  int probes;
  RandomStream random;
  // Multi-indices that lines must pass through, since random ones could miss what lies there.
  std::vector<std::vector<int>> landmarks{};
};

// `sizes` has the leading size first. The result is empty if all values seen were 0.
Train cross(FibreValues const& values, std::vector<int> const& sizes,
            CrossSettings const& settings);

}  // namespace ekeland::tensor
