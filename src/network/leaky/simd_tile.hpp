#pragma once

// The arrays of a tile on a CPU, and the products between them. A row has one entry for each point,
// along the vector lanes, so that no width is padded except in the sums over the points.

#include <algorithm>
#include <cstddef>

#include "core/simd_product.hpp"
#include "ekeland/core/views.hpp"

namespace ekeland::leaky {

using simd::Pack;
using simd::pack_at;

// Two arrays of a tile at the paper's widths then fit in the first-level cache.
template <class Real>
constexpr int tile_points = 256 / sizeof(Real);
template <class Real>
constexpr int tile_packs = tile_points<Real> / simd::lanes<Real>;

// Where a unit is not positive.
template <class Real>
struct RowSigns {
  simd::Signs<Real> packs[tile_packs<Real>];

  RowSigns flipped_if(bool condition) const {
    RowSigns result;
    for (int i = 0; i < tile_packs<Real>; ++i) result.packs[i] = packs[i] ^ -int{condition};
    return result;
  }
};

// Hands out aligned parts of a worker's memory. Without memory it only adds up their sizes.
class Arena {
 public:
  explicit Arena(void* memory = nullptr) : memory_(static_cast<std::byte*>(memory)) {}

  template <class T>
  T* take(std::size_t count) {
    auto* const part = memory_ == nullptr ? nullptr : reinterpret_cast<T*>(memory_ + bytes_);
    bytes_ += (count * sizeof(T) + alignment - 1) / alignment * alignment;
    return part;
  }
  std::size_t bytes() const { return bytes_; }

 private:
  static constexpr std::size_t alignment = 64;
  std::byte* memory_;
  std::size_t bytes_ = 0;
};

// The count is a multiple of the lanes, and too small to repay a call of the C library.
template <class Real>
void copy_packs(Real const* from, int count, Real* to) {
  for (int i = 0; i < count; i += simd::lanes<Real>) pack_at(to + i) = pack_at(from + i);
}
template <class Real>
void add_packs(Real const* from, Real factor, int count, Real* to) {
  for (int i = 0; i < count; i += simd::lanes<Real>) pack_at(to + i) += factor * pack_at(from + i);
}

template <class Real>
void scale_row(Real const* from, RowSigns<Real> where, Real factor, Real* to) {
  for (int i = 0, p = 0; i < tile_packs<Real>; ++i, p += simd::lanes<Real>) {
    pack_at(to + p) = simd::scale_where(where.packs[i], pack_at(from + p), simd::broadcast(factor));
  }
}

template <class Real>
struct Store {
  Real* to;
  Pack<Real> start(int /*row*/, int /*column*/) const { return Pack<Real>{}; }
  void finish(int row, int column, Pack<Real> sum) const {
    pack_at(to + row * tile_points<Real> + column) = sum;
  }
};

template <class Real, bool Record>
struct Activate : Store<Real> {
  RowSigns<Real>* signs;
  Real leak;
  void finish(int row, int column, Pack<Real> sum) const {
    auto& sign = signs[row].packs[static_cast<unsigned>(column) / simd::lanes<Real>];
    auto const used = Record ? simd::signs_of(sum) : sign;
    if constexpr (Record) sign = used;
    Store<Real>::finish(row, column, simd::scale_where(used, sum, simd::broadcast(leak)));
  }
};

// Adds row r of a product to row rows[r] of a matrix.
template <class Real>
struct AddToRows {
  Real* to;
  std::ptrdiff_t stride;
  int const* rows;
  Pack<Real> start(int row, int column) const { return pack_at(to + rows[row] * stride + column); }
  void finish(int row, int column, Pack<Real> sum) const {
    pack_at(to + rows[row] * stride + column) = sum;
  }
};

// Row r of the result is the sum over k of weights[k * step + r] times row k of `from`.
template <class Real, class Epilogue>
void multiply(Real const* weights, int step, int rows, int depth, Real const* from,
              Epilogue const& to) {
  constexpr int tile = tile_points<Real>;
  simd::product<tile>(simd::Operands<Real, 1>{weights, step, from, tile, depth}, rows, to);
}

// The same with weights[r * stride + k].
template <class Real, class Epilogue>
void multiply_transposed(Real const* weights, int stride, int rows, int depth, Real const* from,
                         Epilogue const& to) {
  constexpr int tile = tile_points<Real>;
  simd::Operands<Real, simd::any_stride> const operands{weights, 1, from, tile, depth, stride};
  simd::product<tile>(operands, rows, to);
}

}  // namespace ekeland::leaky
