#pragma once

#include <array>
#include <memory>
#include <vector>

#include "optimize/tensor/train_operator.hpp"

namespace ekeland::tensor {

// Nearly inverts an operator of two axes, whatever the contrast of its coefficients. The operator
// is D x I x I + I x K, where K is symmetric and not negative, and the eigenvalues of D have
// positive real parts. The mean s of those stands in for D, and s + K is factored exactly.
class PlaneSolver {
 public:
  // A basis of one axis, in groups of columns that the operator couples to their neighbours only.
  using Strips = std::vector<Table>;

  // Null if the factors would have more entries than this, or if rounding defeats them.
  static std::shared_ptr<PlaneSolver const> make(TrainOperator const& op, Table const& leading,
                                                 std::array<Strips, 2> const& strips,
                                                 double most_entries);

  // For a whole array, indexed (leading, first axis, second axis).
  Core solve(Core const& residual) const;

 private:
  void factor();
  // Between two strips, for each term.
  Interface coupling(std::size_t test, std::size_t trial) const;
  Table block(std::size_t test, std::size_t trial) const;
  Table applied_block(std::size_t test, std::size_t trial, Core const& values) const;
  Core solve_shifted(Core const& residual) const;

  // s + K is the sum of their Kronecker products. The strips are those of the second factor.
  std::vector<Table> dense_factors_;
  std::vector<Table> banded_factors_;
  Strips strips_;
  bool swaps_axes_ = false;
  // s (s / D - 1).
  Table correction_;
  // Of the Schur complements on the diagonal.
  std::vector<Table> inverses_;
};

}  // namespace ekeland::tensor
