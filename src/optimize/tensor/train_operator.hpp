#pragma once

#include <vector>

#include "core/tensor/train.hpp"

namespace ekeland::tensor {

// A linear map of trains that is a train itself. Its ranks are called channels here. It is the sum,
// over all paths from a leading matrix through one block for each axis to channel 0, of their
// Kronecker products.
struct TrainOperator {
  struct Block {
    int from;
    int to;
    // Empty for the identity.
    Table matrix{};
    // The matrix is then the column of the diagonal.
    bool is_diagonal = false;

    Core applied_to(Core const& core) const;
  };
  using Blocks = std::vector<Block>;

  // One for each channel.
  std::vector<Table> leading;
  std::vector<Blocks> axes;
};

// leading x M x ... x M, plus for each axis the same product with the identity in front and K in
// that axis' place. Channel 0 has passed its K or the leading matrix, and channel 1 has not.
TrainOperator kronecker_sum(Table const& leading, std::vector<Table> const& masses,
                            std::vector<Table> const& stiffnesses, bool are_diagonal);
void add(TrainOperator& to, TrainOperator const& term);
Train applied(TrainOperator const& op, Train const& train);

// An operator between the frames of two trains on one side of an axis: a matrix for each channel.
using Interface = std::vector<Table>;

// For each channel beyond the axis, the operator so far applied to the core.
std::vector<Core> half_applied(Interface const& left, TrainOperator::Blocks const& blocks,
                               Core const& core);
Core closed(std::vector<Core> const& half, Interface const& right);
// The interfaces on the far side of an axis.
Interface next_left(std::vector<Core> const& half, Core const& test);
Interface next_right(Interface const& right, TrainOperator::Blocks blocks, Core const& test,
                     Core const& trial);

}  // namespace ekeland::tensor
