#pragma once

#include <array>
#include <memory>
#include <vector>

#include "optimize/tensor/train_operator.hpp"

namespace ekeland::tensor {

// Nearly inverts an operator of two axes, whatever the contrast of its coefficients. The operator
// is D x M + I x K, where M and K are symmetric and not negative, and the eigenvalues of D have
// positive real parts. The mean s of those stands in for D, and s M + K is factored exactly.
class PlaneSolver {
 public:
  // A basis of one axis, in groups of columns that the operator couples to their neighbours only.
  using Strips = std::vector<Table>;

  // The mass M has the leading matrix 1, and is the identity if null. The result is null if the
  // factors would have more entries than this, or if rounding defeats them.
  static std::shared_ptr<PlaneSolver const> make(TrainOperator const& op, Table const& leading,
                                                 std::array<Strips, 2> const& strips,
                                                 double most_entries,
                                                 TrainOperator const* mass = nullptr);

  // For a whole array, indexed (leading, first axis, second axis).
  Core solve(Core const& residual) const;

 private:
  void factor();
  // Between two strips, for each term.
  Interface coupling(std::size_t test, std::size_t trial) const;
  Table block(std::size_t test, std::size_t trial) const;
  Table applied_block(std::size_t test, std::size_t trial, Core const& values) const;
  Core times_mass(Core const& values) const;
  Core solve_shifted(Core const& residual) const;

  // s M + K is the sum of their Kronecker products. The strips are those of the second factor.
  std::vector<Table> dense_factors_;
  std::vector<Table> banded_factors_;
  // Of M, along the first and the second axis, unless it is the identity.
  std::array<std::vector<Table>, 2> mass_factors_;
  Strips strips_;
  bool swaps_axes_ = false;
  // s (s / D - 1).
  Table correction_;
  // Of the Schur complements on the diagonal.
  std::vector<Table> inverses_;
};

}  // namespace ekeland::tensor
