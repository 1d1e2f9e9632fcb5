#pragma once

// Truncation by singular vectors of the mean square, each of which is judged by another norm.

#include <vector>

#include "optimize/tensor/local_solver.hpp"

namespace ekeland::tensor {

// The left singular vectors of a core, and the norm of its part along each that is not rounding.
struct JudgedVectors {
  Table vectors;
  std::vector<double> sizes;
};
// The operator is the square of the norm, between orthonormal frames.
JudgedVectors judged_vectors(Core const& core, LocalOperator const& norm);

// With ranks as low as an error of about this norm allows.
Train rounded_in(TrainOperator const& norm, Train train, double tolerance);

}  // namespace ekeland::tensor
