#pragma once

#include <vector>

#include "core/tensor/cross.hpp"
#include "ekeland/expression/device_expression.hpp"

namespace ekeland::majorant {

// The times, and then the nodes of each axis. Those increase, but for the last ones if they stand
// for faces, as in CrossSettings.
using NodeGrid = std::vector<std::vector<double>>;

// A formula less `shift` on a grid, by cross approximation with lines through the given points.
// Values that are not finite become 0; the certificate sees them, and gives no bound.
tensor::CrossResult formula_train(Expression const& formula, double shift, NodeGrid grid,
                                  std::vector<std::vector<double>> const& landmarks,
                                  tensor::CrossSettings settings);

// Along some lines of a grid, the formula with `offset` plus the given values for u. What is not
// finite becomes 0.
class FormulaOfValues {
 public:
  FormulaOfValues(Expression const& formula, NodeGrid const& grid, double offset);
  tensor::Core operator()(tensor::Fibres const& fibres, tensor::Core const& values) const;

 private:
  DeviceExpression formula_;
  tensor::Table nodes_;
  double offset_;
};

// The multi-index of the nodes next to a point.
std::vector<int> index_near(std::vector<double> const& point, NodeGrid const& grid,
                            std::vector<int> const& faces);

}  // namespace ekeland::majorant
