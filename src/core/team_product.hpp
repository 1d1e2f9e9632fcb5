#pragma once

#include <cmath>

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

// The sum of term(i) for i below count, in every thread of a team. A CPU keeps separate sums in its
// vectors, and needs a team of one.
template <class Term>
KOKKOS_INLINE_FUNCTION double team_sum([[maybe_unused]] Team const& team, int count,
                                       Term const& term) {
  double total = 0;
#if EKELAND_GPU
  Kokkos::parallel_reduce(
      Kokkos::TeamThreadRange(team, count), [&](int i, double& sum) { sum += term(i); }, total);
#else
  constexpr int sums = 16;
  double partial[sums] = {};
  int i = 0;
  for (; i + sums <= count; i += sums) {
    for (int s = 0; s < sums; ++s) partial[s] += term(i + s);
  }
  for (; i < count; ++i) total += term(i);
  for (double const part : partial) total += part;
#endif
  return total;
}

// The first i below count with the largest value(i), in every thread of a team. A NaN never wins,
// and 0 stands in if there is nothing else.
template <class Value>
KOKKOS_INLINE_FUNCTION int team_argmax(Team const& team, int count, Value const& value) {
  double own_largest = -HUGE_VAL;
  int first = count;
  Kokkos::parallel_for(Kokkos::TeamThreadRange(team, count), [&](int i) {
    if (double const own = value(i); own > own_largest) {
      own_largest = own;
      first = i;
    }
  });
  double largest = own_largest;
  team.team_reduce(Kokkos::Max<double>(largest));
  if (own_largest < largest) first = count;
  team.team_reduce(Kokkos::Min<int>(first));
  return first < count ? first : 0;
}

}  // namespace ekeland
