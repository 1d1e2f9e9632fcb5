#pragma once

#include "core/tensor/factorizations.hpp"
#include "optimize/tensor/train_operator.hpp"

namespace ekeland::tensor {

// An operator as it acts on one core, between the frames of all the others.
struct LocalOperator {
  Interface const& left;
  TrainOperator::Blocks const& blocks;
  Interface const& right;

  Core operator()(Core const& core) const {
    return closed(half_applied(left, blocks, core), right);
  }
};

// Solves for one core. In the Schur vectors of its left side and the eigenvectors of its right
// side, a Kronecker sum with diagonal blocks is triangular. Any other operator is solved by
// iteration, with that triangle and its own diagonal as the preconditioner.
class LocalSolver {
 public:
  // `left` decomposes the first matrix on the left side, and `right` is from right_side_of().
  LocalSolver(LocalOperator const& kronecker_sum, Schur left, HostTable const& right);
  // At the last axis nothing is left to sum on the right.
  static HostTable right_side_of(Interface const& right) {
    return right.size() > 1 ? right[1] : identity(1);
  }

  Core solve(Core const& residual) const;
  Core solve(LocalOperator const& other, Core const& residual, int most_iterations) const;

 private:
  Core into_bases(Core const& core) const;
  Core out_of_bases(Core const& core) const;
  Core diagonal_in_bases(LocalOperator const& op) const;

  Schur left_;
  Table right_vectors_;
  Core diagonal_;
};

}  // namespace ekeland::tensor
