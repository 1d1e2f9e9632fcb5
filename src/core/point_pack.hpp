#pragma once

// One source for kernels whose points do not interact: a call takes a SIMD pack of them on a CPU,
// and one on a GPU.

#include <cmath>
#include <cstring>

#include "ekeland/core/tiled.hpp"
#if !EKELAND_GPU
#include "core/simd_math.hpp"
#endif

namespace ekeland {

#if EKELAND_GPU
using Packed = double;
#else
using Packed __attribute__((vector_size(simd::bytes))) = double;
#endif

struct PointPack {
  static constexpr int size = sizeof(Packed) / sizeof(double);
  int first;
  // The packs fill whole tiles, so the last point of all stands in for those beyond it.
  int last;

  KOKKOS_FUNCTION int point(int lane) const { return lesser(first + lane, last); }

  KOKKOS_FUNCTION Packed& operator()(Tiled const& rows, int row) const {
    return *reinterpret_cast<Packed*>(&rows(row, first));
  }

  // From an array with an entry for each point.
  KOKKOS_FUNCTION Packed read(double const* entries) const {
    Packed values;
    if (first + size <= last + 1) {
      memcpy(&values, entries + first, sizeof values);
    } else {
      for (int lane = 0; lane < size; ++lane) lane_of(values, lane) = entries[point(lane)];
    }
    return values;
  }

  KOKKOS_FUNCTION static double& lane_of(Packed& values, int lane) {
    return reinterpret_cast<double*>(&values)[lane];
  }
};

KOKKOS_INLINE_FUNCTION Packed packed(double value) { return value - Packed{}; }

// Accurate to a few units of 1e-16.
KOKKOS_INLINE_FUNCTION void sine_and_cosine(Packed x, Packed& sine, Packed& cosine) {
#if EKELAND_GPU
  sine = sin(x);
  cosine = cos(x);
#else
  simd::sincos(x, sine, cosine);
#endif
}

template <class Kernel>
struct PackKernel {
  Kernel kernel;
  int count;
  KOKKOS_FUNCTION void operator()(int pack) const {
    kernel(PointPack{pack * PointPack::size, count - 1});
  }
};

template <class Kernel>
void for_each_pack(char const* label, int count, Kernel const& kernel) {
  Kokkos::parallel_for(label, Range(0, round_up(count, tile_points) / PointPack::size),
                       PackKernel<Kernel>{kernel, count});
}

}  // namespace ekeland
