#pragma once

// The terms of the operator whose coefficients are trains, other than the diffusion. All act
// between the modes and the given trial functions.

#include <vector>

#include "method/majorant/training/tensor/diffusion_operator.hpp"

namespace ekeland::majorant {

class CoefficientOperators {
 public:
  CoefficientOperators(SlabGrid const& grid, SlabData const& data,
                       std::vector<AxisOperator> const& axes, std::vector<tensor::Table> trials);

  // With this matrix in time. The data must have a mass.
  tensor::TrainOperator mass(tensor::Table const& leading) const;
  // The face must have a transfer.
  tensor::TrainOperator transfer(int face) const;
  // The drift, the field of rates and all transfers.
  std::vector<tensor::TrainOperator> lower_terms() const;

 private:
  // On a face or, with -1, in the domain; with the slope of the trial function along an axis, or
  // -1.
  tensor::TrainOperator term(tensor::Train coefficient, int face, int sloped_axis) const;

  SlabGrid const& grid_;
  SlabData const& data_;
  std::vector<AxisOperator> const& axes_;
  std::vector<tensor::Table> trials_;
};

}  // namespace ekeland::majorant
