#pragma once

#include <optional>
#include <vector>

#include "core/tensor/axis_order.hpp"
#include "method/majorant/training/tensor/data_features.hpp"
#include "method/majorant/training/tensor/weak_form.hpp"

namespace ekeland::majorant {

// The same problem on a box whose axis k is the axis order[k] of the given one.
Problem reordered(Problem problem, tensor::AxisOrder const& order);

// A problem with its axes in the order of the cores. The training of a Tensor network knows no
// other, whereas its slabs and their certificates keep to the user's axes.
class OrderedProblem {
 public:
  OrderedProblem(ProblemAnalysis const& given, tensor::AxisOrder order);

  tensor::AxisOrder const& order() const { return order_; }
  ProblemAnalysis const& analysis() const { return own_ ? *own_ : given_; }
  std::vector<AxisFeatures> const& features() const { return features_; }
  WeakForm const& weak_form() const { return weak_form_; }
  std::vector<Input> reordered(std::vector<Input> inputs) const;

 private:
  ProblemAnalysis const& given_;
  tensor::AxisOrder order_;
  // Unset if the order is natural.
  std::optional<ProblemAnalysis> own_;
  WeakForm weak_form_;
  std::vector<AxisFeatures> features_;
};

}  // namespace ekeland::majorant
