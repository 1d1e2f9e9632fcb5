#pragma once

// Solves a linear system for a tensor train, one core at a time, and adapts the ranks: the AMEn
// method of Dolgov and Savostyanov (2014).

#include <functional>
#include <optional>

#include "ekeland/core/random.hpp"
#include "optimize/tensor/plane_solver.hpp"
#include "optimize/tensor/train_operator.hpp"

namespace ekeland::tensor {

struct TrainSystem {
  // With diagonal blocks. Its leading matrix may be unsymmetric, and must be positive definite.
  TrainOperator kronecker_sum;
  // If given, this is the system's matrix, and the Kronecker sum only resembles it.
  std::optional<TrainOperator> matrix;
  Train right_side;
  // The square of the norm that errors are measured in.
  TrainOperator error_norm;
  // If given, the whole array is solved for at once, and only then compressed.
  std::shared_ptr<PlaneSolver const> plane{};
};

struct SweepSettings {
  double tolerance;
  // No core grows beyond this.
  double most_entries;
  RandomStream random;
  // Called between sweeps; false ends them. It may throw.
  std::function<bool()> may_go_on = [] { return true; };
  // For one core, if the matrix is no Kronecker sum.
  int most_local_iterations = 24;
};

struct SweepResult {
  Train solution;
  // The norm of the largest change in the last sweep, or of what a truncation had to drop.
  double error;
};

// The guess may be empty.
SweepResult solve_by_sweeps(TrainSystem const& system, Train const& guess,
                            SweepSettings const& settings);

}  // namespace ekeland::tensor
