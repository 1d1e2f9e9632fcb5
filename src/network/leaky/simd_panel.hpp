#pragma once

// Sums over the points of a tile, for which one factor has its rows along the vector lanes.

#include "network/leaky/simd_tile.hpp"

namespace ekeland::leaky {

// Some rows of a tile, transposed. Rows are read up to a multiple of the lanes.
template <class Real>
class Panel {
  static constexpr int tile = tile_points<Real>;
  static constexpr int lanes = simd::lanes<Real>;
  static constexpr int most_packs = 4;

 public:
  static constexpr int most_columns = most_packs * lanes;

  // Takes as many of the rows from `first` to `end` as fit. These become the columns.
  Panel(Real const* rows, int first, int end)
      : first_(first), stride_(std::min(most_columns, round_up(end - first, lanes))) {
    for (int c = 0; c < stride_; c += lanes) {
      Pack<Real> total{};
      for (int p = 0; p < tile; p += lanes) {
        total += simd::transpose(rows + (first + c) * tile + p, tile, entries_ + p * stride_ + c,
                                 stride_);
      }
      pack_at(totals_ + c) = total;
    }
  }

  // Adds the sum of each column over the points.
  void add_totals(Real* to) const { add_packs(totals_, Real{1}, stride_, to + first_); }

  // Adds the sum over the points of left(r) times column c to entry (r, c).
  void add_products(Real const* left, int rows, AddToRows<Real> to) const {
    to.to += first_;
    simd::product_any_width(simd::Operands<Real, tile>{left, 1, entries_, stride_, tile}, rows,
                            stride_, to);
  }

  // The same times a factor, for rows that vanish but at `points`, of which there is at least one.
  template <int Rows, int Packs = most_packs>
  void add_sparse_products(std::uint64_t points, Real const* const (&left)[Rows], Real factor,
                           Real* const (&to)[Rows]) const {
    if constexpr (Packs > 1) {
      if (stride_ < Packs * lanes) {
        return add_sparse_products<Rows, Packs - 1>(points, left, factor, to);
      }
    }
    Pack<Real> sums[Rows * Packs] = {};
    do {
      std::ptrdiff_t const p = __builtin_ctzll(points);
#pragma GCC unroll 8
      for (int i = 0; i < Rows * Packs; ++i) {
        sums[i] += left[i / Packs][p] * pack_at(entries_ + (p * Packs + i % Packs) * lanes);
      }
      points &= points - 1;
    } while (points != 0);
#pragma GCC unroll 8
    for (int i = 0; i < Rows * Packs; ++i) {
      pack_at(to[i / Packs] + first_ + i % Packs * lanes) += factor * sums[i];
    }
  }

 private:
  alignas(simd::bytes) Real entries_[tile * most_columns];
  alignas(simd::bytes) Real totals_[most_columns];
  int first_;
  int stride_;
};

// Adds the sum over the points of left(r) right(c) to entry (r, c).
template <class Real>
void add_outer_products(Real const* left, int rows, Real const* right, int columns,
                        AddToRows<Real> const& to) {
  for (int first = 0; first < columns; first += Panel<Real>::most_columns) {
    Panel<Real>(right, first, columns).add_products(left, rows, to);
  }
}

}  // namespace ekeland::leaky
