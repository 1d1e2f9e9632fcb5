#pragma once

#include <functional>

#include "core/tensor/train.hpp"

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

// The entries of a train that is not empty.
FibreValues fibre_values(Train const& train);

}  // namespace ekeland::tensor
