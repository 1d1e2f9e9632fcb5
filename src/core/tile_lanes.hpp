#pragma once

// One source for kernels that carry a tile of points through a computation.
//
// lanes.each(count, body) calls body(i, at) for i below count, and ends with a barrier.
// at(memory, row) is a row of the tile: on a CPU a SIMD pack of its points, and in a team the entry
// of the one point that the calling thread has.

#include <cmath>

#include "core/strided.hpp"
#include "core/team_launch.hpp"
#include "ekeland/core/tiled.hpp"
#if !EKELAND_GPU
#include "core/simd.hpp"
#endif

namespace ekeland {

template <class Number>
struct Lane {
  using Value = Number;
  int offset;

  KOKKOS_FUNCTION Value& operator()(double* memory, int row = 0) const {
    return *reinterpret_cast<Value*>(memory + row * tile_points + offset);
  }
  KOKKOS_FUNCTION Value operator()(double const* memory, int row = 0) const {
    return *reinterpret_cast<Value const*>(memory + row * tile_points + offset);
  }
};

struct TeamLanes {
  using Value = double;
  using At = Lane<Value>;
  static constexpr bool is_team = true;
  Team const& team;

  template <class Body>
  KOKKOS_FUNCTION void each(int count, Body const& body) const {
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, count * tile_points),
                         [&](int i) { body(i / tile_points, At{i % tile_points}); });
    team.team_barrier();
  }
};

#if !EKELAND_GPU
struct SimdLanes {
  // Without the may_alias of simd::Pack, which would make every store reload every index.
  using Value __attribute__((vector_size(simd::bytes))) = double;
  using At = Lane<Value>;
  static constexpr bool is_team = false;
  Team const& team;

  template <class Body>
  void each(int count, Body const& body) const {
    for (int i = 0; i < count; ++i) {
      for (int lane = 0; lane < tile_points; lane += simd::lanes<double>) body(i, At{lane});
    }
  }
};
#endif

using Factor = Strided<double const>;

// Rows of a tile: entry (i, k) is row i * step + k * depth_step.
template <class T>
KOKKOS_FUNCTION Strided<T> tile_rows(T* data, int step, int depth_step) {
  return {data, std::ptrdiff_t{step} * tile_points, std::ptrdiff_t{depth_step} * tile_points};
}

struct ProductShape {
  int rows;
  int columns;
  int depth;
};

// Unless GCC unrolls the loops over a block early, it keeps the sums in memory.
#if EKELAND_GPU
#define EKELAND_UNROLL
#else
#define EKELAND_UNROLL _Pragma("GCC unroll 4")
#endif

template <bool LeftIsShared, int Width, class Lanes>
KOKKOS_FUNCTION __attribute__((flatten)) void tile_product_blocks(Lanes const& lanes,
                                                                  ProductShape const shape,
                                                                  Factor const left,
                                                                  Factor const right,
                                                                  Strided<double> const to) {
  constexpr int height = 4;
  int const row_blocks = blocks_of(shape.rows, height);
  for (int column = 0; column < shape.columns; column += Width) {
    lanes.each(row_blocks, [&](int block, typename Lanes::At at) {
      // A last block repeats its last row or column, which is cheaper than a kernel for each rest.
      auto const row_of = [&](int r) { return lesser(block * height + r, shape.rows - 1); };
      auto const column_of = [&](int c) { return lesser(column + c, shape.columns - 1); };
      typename Lanes::Value sum[height][Width] = {};
      for (int k = 0; k < shape.depth; ++k) {
        EKELAND_UNROLL
        for (int r = 0; r < height; ++r) {
          double const* const factor = &left(row_of(r), k);
          EKELAND_UNROLL
          for (int c = 0; c < Width; ++c) {
            auto const other = at(&right(column_of(c), k));
            if constexpr (LeftIsShared) {
              sum[r][c] += *factor * other;
            } else {
              sum[r][c] += at(factor) * other;
            }
          }
        }
      }
      EKELAND_UNROLL
      for (int r = 0; r < height; ++r) {
        EKELAND_UNROLL
        for (int c = 0; c < Width; ++c) {
          at(&to(row_of(r), column_of(c))) = sum[r][c];
        }
      }
    });
  }
}
#undef EKELAND_UNROLL

// to(r, c) = sum over k of left(r, k) right(c, k), for each point of a tile. A shared left factor
// holds one number for all points.
template <bool LeftIsShared, class Lanes>
KOKKOS_FUNCTION __attribute__((noinline)) void tile_product(Lanes const& lanes, ProductShape shape,
                                                            Factor left, Factor right,
                                                            Strided<double> to) {
  switch (blocks_of(shape.columns, blocks_of(shape.columns, 4))) {
    case 1:
      return tile_product_blocks<LeftIsShared, 1>(lanes, shape, left, right, to);
    case 2:
      return tile_product_blocks<LeftIsShared, 2>(lanes, shape, left, right, to);
    case 3:
      return tile_product_blocks<LeftIsShared, 3>(lanes, shape, left, right, to);
    default:
      return tile_product_blocks<LeftIsShared, 4>(lanes, shape, left, right, to);
  }
}

}  // namespace ekeland
