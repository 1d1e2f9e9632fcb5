#pragma once

// One layer at a time, on tables with a row for each point. Growth and the search for fronts need
// what the fused kernels do not keep. An input ends with a column of 1 for the bias.

#include <vector>

#include "core/tensor/table.hpp"
#include "ekeland/network/smooth_weights.hpp"

namespace ekeland::smooth {

// The depths are read only by inputs beyond the axes.
tensor::Table input_table(std::vector<Input> const& inputs, Matrix<double> const& points,
                          Vector<double> const& depths);
tensor::Table applied(Affine const& map, tensor::Table const& input);
tensor::Table activated_input(Activation activation, tensor::Table const& arguments);

struct ActivatedTable {
  tensor::Table values;
  tensor::Table slopes;
};
ActivatedTable activated_table(Activation activation, tensor::Table const& arguments);

}  // namespace ekeland::smooth
