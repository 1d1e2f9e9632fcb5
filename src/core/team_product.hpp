#pragma once

#include "ekeland/core/views.hpp"

namespace ekeland {

// store(r, c, sum over k of left(r, k) right(k, c)), shared among the threads of a team.
// A thread keeps a 4 by 2 block in registers; neighbouring threads take neighbouring columns, so
// that their accesses coalesce. Ends with a barrier.
template <class Real, class Left, class Right, class Store>
KOKKOS_INLINE_FUNCTION void team_product(Team const& team, int rows, int columns, int depth,
                                         Left const& left, Right const& right, Store const& store) {
  constexpr int height = 4;
  int const half = blocks_of(columns, 2);
  Kokkos::parallel_for(Kokkos::TeamThreadRange(team, blocks_of(rows, height) * half), [&](int id) {
    int const row = id / half * height;
    int const column = id % half;
    bool const has_pair = column + half < columns;
    Real sum[height][2] = {};
    for (int k = 0; k < depth; ++k) {
      Real const first = right(k, column);
      Real const second = right(k, has_pair ? column + half : column);
      for (int r = 0; r < height; ++r) {
        Real const factor = left(lesser(row + r, rows - 1), k);
        sum[r][0] += factor * first;
        sum[r][1] += factor * second;
      }
    }
    for (int r = 0; r < height; ++r) {
      if (row + r >= rows) continue;
      store(row + r, column, sum[r][0]);
      if (has_pair) store(row + r, column + half, sum[r][1]);
    }
  });
  team.team_barrier();
}

// body(i) for i below count, shared among the threads of a team. Ends with a barrier.
template <class Body>
KOKKOS_INLINE_FUNCTION void team_for(Team const& team, int count, Body const& body) {
  Kokkos::parallel_for(Kokkos::TeamThreadRange(team, count), body);
  team.team_barrier();
}

}  // namespace ekeland
