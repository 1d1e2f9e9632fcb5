#pragma once

#include <vector>
#include "method/majorant/training/tensor/slab_data.hpp"
#include "optimize/tensor/plane_solver.hpp"

namespace ekeland::majorant {

// One axis in the eigenvectors of its own part of the operator. Stiffnesses have the slab's length
// as a factor.
struct AxisOperator {
  // The diffusivity along it depends on other axes too.
  bool is_coupled;
  tensor::Table of_faces;
  tensor::Table stiffness;
  // The splines that meet the conditions at its ends.
  tensor::Table subspace;
  tensor::Eigenpairs modes;
  // From values at the nodes to the coefficients of the modes.
  tensor::Table load;
  // For each mode, the root mean square of Hardy's weight over it.
  std::vector<double> discounts;
};

AxisOperator axis_operator(SlabGrid const& grid, SlabData const& data, int axis);
tensor::PlaneSolver::Strips strips_of(SlabGrid const& grid, AxisOperator const& own, int axis);

// The diffusion along those axes that are coupled, between the modes and the given trial functions.
std::vector<tensor::TrainOperator> coupled_diffusion(SlabGrid const& grid, SlabData const& data,
                                                     std::vector<AxisOperator> const& axes,
                                                     std::vector<tensor::Table> const& trials);

// The square of what an error in the modes adds to the bound.
tensor::TrainOperator error_norm(SlabGrid const& grid, std::vector<AxisOperator> const& axes);

}  // namespace ekeland::majorant
