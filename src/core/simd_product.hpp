#pragma once

// Small matrix products that keep a block of the result in registers and hand it to an epilogue,
// which is what a BLAS call cannot do.

#include <algorithm>
#include <cstddef>

#include "core/simd.hpp"

namespace ekeland::simd {

// The widest block, in packs, and the accumulators that leave registers for the operands.
constexpr int block_packs = registers / 8;
constexpr int accumulators = registers * 3 / 4;

constexpr int any_stride = 0;

// left(r, k) = left[r * left_stride + k * left_step], right(k, c) = right[k * right_step + c].
// A stride that is known at compile time frees registers.
template <class Real, int RowStride>
struct Operands {
  Real const* left;
  int left_step;
  Real const* right;
  int right_step;
  int depth;
  int left_stride = RowStride;
};

// The epilogue gives start(row, column) and takes finish(row, column, pack).
template <int Rows, int Packs, class Real, int RowStride, class Epilogue>
[[gnu::noinline]] void product_blocks(Operands<Real, RowStride> const operands, int first_row,
                                      int blocks, int column, Epilogue const epilogue) {
  std::ptrdiff_t const stride = RowStride == any_stride ? operands.left_stride : RowStride;
  for (int row = first_row; row < first_row + blocks * Rows; row += Rows) {
    Pack<Real> sum[Rows][Packs];
#pragma GCC unroll 24
    for (int i = 0; i < Rows * Packs; ++i) {
      sum[i / Packs][i % Packs] = epilogue.start(row + i / Packs, column + i % Packs * lanes<Real>);
    }
    Real const* left = operands.left + row * stride;
    Real const* right = operands.right + column;
    int remaining = operands.depth;
    do {
      Pack<Real> factors[Packs];
#pragma GCC unroll 4
      for (int c = 0; c < Packs; ++c) factors[c] = pack_at(right + c * lanes<Real>);
#pragma GCC unroll 24
      for (int i = 0; i < Rows * Packs; ++i) {
        sum[i / Packs][i % Packs] += left[i / Packs * stride] * factors[i % Packs];
      }
      // Successive steps through the weights touch a new cache line each.
      if constexpr (RowStride == 1) __builtin_prefetch(left + 6 * operands.left_step + Rows - 1);
      left += operands.left_step;
      right += operands.right_step;
    } while (--remaining > 0);
#pragma GCC unroll 24
    for (int i = 0; i < Rows * Packs; ++i) {
      epilogue.finish(row + i / Packs, column + i % Packs * lanes<Real>, sum[i / Packs][i % Packs]);
    }
  }
}

template <int Rows, int Packs, class Operands, class Epilogue>
void product_with_height(int height, Operands const& operands, int first_row, int blocks,
                         int column, Epilogue const& epilogue) {
  if (height == Rows) {
    product_blocks<Rows, Packs>(operands, first_row, blocks, column, epilogue);
  } else if constexpr (Rows > 1) {
    product_with_height<Rows - 1, Packs>(height, operands, first_row, blocks, column, epilogue);
  }
}

// Blocks of nearly equal height, since a thin last block would stall on the latency of the FMA.
template <int Packs, class Operands, class Epilogue>
void product_panel(Operands const& operands, int rows, int column, Epilogue const& epilogue) {
  if (rows == 0) return;
  constexpr int tallest = accumulators / std::max(Packs, 2);
  int const blocks = (rows + tallest - 1) / tallest;
  int const height = rows / blocks;
  int const taller = rows % blocks;
  if (taller > 0) {
    product_with_height<tallest, Packs>(height + 1, operands, 0, taller, column, epilogue);
  }
  product_with_height<tallest, Packs>(height, operands, taller * (height + 1), blocks - taller,
                                      column, epilogue);
}

// For a number of columns that is a multiple of the widest block.
template <int Columns, class Real, int RowStride, class Epilogue>
void product(Operands<Real, RowStride> const& operands, int rows, Epilogue const& epilogue) {
  static_assert(Columns % (block_packs * lanes<Real>) == 0);
  for (int column = 0; column < Columns; column += block_packs * lanes<Real>) {
    product_panel<block_packs>(operands, rows, column, epilogue);
  }
}

// For any number of columns, which is rounded up to whole packs.
template <int Packs = block_packs, class Real, int RowStride, class Epilogue>
void product_any_width(Operands<Real, RowStride> const& operands, int rows, int columns,
                       Epilogue const& epilogue, int column = 0) {
  for (; columns - column > (Packs - 1) * lanes<Real>; column += Packs * lanes<Real>) {
    product_panel<Packs>(operands, rows, column, epilogue);
  }
  if constexpr (Packs > 1) product_any_width<Packs - 1>(operands, rows, columns, epilogue, column);
}

}  // namespace ekeland::simd
