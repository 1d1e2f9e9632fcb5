#include "optimize/tensor/rounding.hpp"

#include <cmath>

namespace ekeland::tensor {
namespace {

// Of the largest singular value.
constexpr double singular_rounding = 1e-16;

}  // namespace

JudgedVectors judged_vectors(Core const& core, LocalOperator const& norm) {
  auto const [vectors, values] = svd(core.tall());
  Table const rest = inner(vectors, core.tall());
  Core const frame(vectors, core.left, core.size, vectors.columns);
  Interface const of_left = next_left(half_applied(norm.left, norm.blocks, frame), frame);
  Table squares = filled(frame.right, 1, 0);
  for (std::size_t channel = 0; channel < of_left.size(); ++channel)
    squares = squares + scaled_rows(diagonal_of(of_left[channel]),
                                    diagonal_of(outer(rest * norm.right[channel], rest)));
  std::vector<double> sizes;
  for (double const square : to_host(squares.entries)) {
    if (sizes.empty() || values[sizes.size()] > singular_rounding * values[0])
      sizes.push_back(std::sqrt(std::abs(square)));
  }
  return {vectors, sizes};
}

Train rounded_in(TrainOperator const& norm, Train train, double tolerance) {
  int const d = static_cast<int>(train.size());
  if (d < 2) return train;
  orthogonalize_from_right(train);
  std::vector<Interface> after(d, {identity(1)});
  for (int k = d - 1; k > 0; --k)
    after[k - 1] = next_right(after[k], norm.axes[k], train[k], train[k]);
  Interface before = norm.leading;
  for (int k = 0; k + 1 < d; ++k) {
    auto const [vectors, sizes] = judged_vectors(train[k], {before, norm.axes[k], after[k]});
    Table const frame =
        1.0 * vectors.some_columns(0, kept_for(sizes, tolerance / std::sqrt(d - 1.0)));
    train[k + 1] = mapped_left(inner(frame, train[k].tall()), train[k + 1]);
    train[k] = {frame, train[k].left, train[k].size, frame.columns};
    before = next_left(half_applied(before, norm.axes[k], train[k]), train[k]);
  }
  return train;
}

}  // namespace ekeland::tensor
