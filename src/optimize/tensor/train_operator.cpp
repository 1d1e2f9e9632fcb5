#include "optimize/tensor/train_operator.hpp"

#include <algorithm>
#include <utility>

namespace ekeland::tensor {
namespace {

int channels_after(TrainOperator::Blocks const& blocks) {
  int count = 0;
  for (auto const& block : blocks) count = std::max(count, block.to + 1);
  return count;
}

// The parts, in a core whose ranks are those of a part times the channels.
void add_part(Core const& part, int from, int to, Core const& whole) {
  Kokkos::parallel_for(
      "ekeland::tensor::add_part", Range(0, part.size * part.right), KOKKOS_LAMBDA(int fibre) {
        int const i = fibre % part.size;
        int const b = fibre / part.size;
        for (int a = 0; a < part.left; ++a)
          whole(from * part.left + a, i, to * part.right + b) += part(a, i, b);
      });
}

}  // namespace

Core TrainOperator::Block::applied_to(Core const& core) const {
  if (matrix.is_empty()) return core;
  return is_diagonal ? scaled_axis(matrix, core) : mapped_axis(matrix, core);
}

TrainOperator kronecker_sum(Table const& leading, std::vector<Table> const& masses,
                            std::vector<Table> const& stiffnesses, bool are_diagonal) {
  TrainOperator op{{leading, identity(leading.rows)}, {}};
  for (std::size_t k = 0; k < stiffnesses.size(); ++k) {
    Table const mass = masses.empty() ? Table() : masses[k];
    op.axes.push_back({{0, 0, mass, are_diagonal}, {1, 0, stiffnesses[k], are_diagonal}});
    if (k + 1 < stiffnesses.size()) op.axes.back().push_back({1, 1, mass, are_diagonal});
  }
  return op;
}

void add(TrainOperator& to, TrainOperator const& term) {
  int before = static_cast<int>(to.leading.size());
  to.leading.insert(to.leading.end(), term.leading.begin(), term.leading.end());
  for (std::size_t k = 0; k < to.axes.size(); ++k) {
    int const after = k + 1 < to.axes.size() ? channels_after(to.axes[k]) : 0;
    for (auto block : term.axes[k]) {
      block.from += before;
      block.to += after;
      to.axes[k].push_back(block);
    }
    before = after;
  }
}

Train applied(TrainOperator const& op, Train const& train) {
  if (train.empty()) return train;
  Train result;
  for (std::size_t k = 0; k < train.size(); ++k) {
    int const left = k == 0 ? op.leading[0].rows : result.back().right;
    int const right = channels_after(op.axes[k]) * train[k].right;
    Core whole;
    for (auto const& block : op.axes[k]) {
      Core const part =
          block.applied_to(k == 0 ? mapped_left(op.leading[block.from], train[0]) : train[k]);
      if (whole.size == 0) whole = {filled(left * part.size, right, 0), left, part.size, right};
      add_part(part, k == 0 ? 0 : block.from, block.to, whole);
    }
    result.push_back(whole);
  }
  return result;
}

std::vector<Core> half_applied(Interface const& left, TrainOperator::Blocks const& blocks,
                               Core const& core) {
  std::vector<Core> entering;
  for (Table const& matrix : left) entering.push_back(mapped_left(matrix, core));
  std::vector<Core> leaving(channels_after(blocks));
  std::vector<AxisMap> dense;
  auto const is_dense = [](auto const& block) {
    return !block.matrix.is_empty() && !block.is_diagonal;
  };
  for (auto const& block : blocks) {
    if (!is_dense(block)) continue;
    Core const& from = entering[block.from];
    Core& total = leaving[block.to];
    bool const adds = total.size > 0;
    int const size = block.matrix.rows;
    if (!adds) total = {unset_table(from.left * size, from.right), from.left, size, from.right};
    dense.push_back({block.matrix, from, total, adds});
  }
  map_axes(dense);
  for (auto const& block : blocks) {
    if (is_dense(block)) continue;
    Core const part = block.applied_to(entering[block.from]);
    Core& total = leaving[block.to];
    total = total.size == 0 ? part : part.with_entries(total.tall() + part.tall());
  }
  return leaving;
}

Core closed(std::vector<Core> const& half, Interface const& right) {
  Table const total = outer(half[0].tall(), right[0]);
  for (std::size_t channel = 1; channel < half.size(); ++channel)
    add_outer(half[channel].tall(), right[channel], total);
  return {total, half[0].left, half[0].size, total.columns};
}

Interface next_left(std::vector<Core> const& half, Core const& test) {
  Interface next;
  for (Core const& core : half) next.push_back(inner(test.tall(), core.tall()));
  return next;
}

Interface next_right(Interface const& right, TrainOperator::Blocks blocks, Core const& test,
                     Core const& trial) {
  for (auto& block : blocks) std::swap(block.from, block.to);
  return next_left(half_applied(right, blocks, reversed(trial)), reversed(test));
}

}  // namespace ekeland::tensor
