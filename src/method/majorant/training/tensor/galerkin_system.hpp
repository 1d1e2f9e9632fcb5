#pragma once

#include <vector>

#include "method/majorant/training/tensor/coefficient_operator.hpp"
#include "optimize/tensor/sweeps.hpp"

namespace ekeland::majorant {

// Galerkin's equations for one slab. The unknown is w less the offset and the lift, in the
// orthonormal polynomials of time and the modes of each axis.
class GalerkinSystem {
 public:
  // It reads the data anew each time.
  GalerkinSystem(SlabGrid const& grid, SlabData const& data);

  std::vector<AxisOperator> const& axes() const { return axes_; }
  // From values at the nodes to the modes.
  std::vector<tensor::Table> loads() const;
  tensor::Train const& lift() const { return lift_; }
  // In the modes, with one leading entry.
  tensor::Train const& start() const { return start_; }
  // Of w less the offset, in Legendre polynomials and B-splines.
  tensor::Train coefficients(tensor::Train const& unknown) const;

  // The rates, one for each time, are the linear part of the reaction that the operator takes over.
  tensor::TrainSystem equations(std::vector<double> const& rates) const;
  // What the lagged terms of the data add to their right side, given the solution that they are of.
  tensor::Train lagged_side(tensor::Train const& coefficients) const;

 private:
  std::vector<tensor::Table> modes() const;
  std::vector<tensor::Table> splines() const;
  tensor::Train starting_splines() const;
  tensor::Table of_rates(std::vector<double> const& rates) const;
  tensor::TrainOperator operator_on(std::vector<tensor::Table> const& trials, bool are_modes,
                                    std::vector<double> const& rates) const;
  tensor::Train face_side(GridDatum const& inflow) const;
  std::shared_ptr<tensor::PlaneSolver const> plane_solver(tensor::TrainOperator const& matrix,
                                                          tensor::Table const& leading) const;

  SlabGrid const& grid_;
  SlabData const& data_;
  tensor::Train lift_;
  std::vector<AxisOperator> axes_;
  tensor::Train start_;
};

}  // namespace ekeland::majorant
