#pragma once

#include <Kokkos_Core.hpp>
#include <string>
#include <vector>

#include "ekeland/core/spaces.hpp"
#include "ekeland/core/transfers.hpp"

namespace ekeland {

// The team kernels are those of a GPU, and run anywhere; the SIMD kernels need a CPU.
enum class KernelStyle { simd, team };
constexpr KernelStyle default_kernel_style = EKELAND_GPU ? KernelStyle::team : KernelStyle::simd;

// The most shared memory that a team asks for. The back end may grant less.
constexpr std::size_t team_scratch_bytes = 46 * 1024;

KOKKOS_INLINE_FUNCTION constexpr int blocks_of(int count, int block) {
  return (count + block - 1) / block;
}
KOKKOS_INLINE_FUNCTION constexpr int round_up(int count, int block) {
  return blocks_of(count, block) * block;
}
template <class T>
KOKKOS_INLINE_FUNCTION constexpr T lesser(T a, T b) {
  return b < a ? b : a;
}
template <class T>
KOKKOS_INLINE_FUNCTION constexpr T greater(T a, T b) {
  return a < b ? b : a;
}

// One point of an array that is indexed (axis, point).
template <class Real>
struct Column {
  Real* first;
  std::size_t stride;

  KOKKOS_FUNCTION Column(Real* first, std::size_t stride) : first(first), stride(stride) {}
  KOKKOS_FUNCTION Column(Matrix<Real> const& points, int point)
      : first(&points(0, point)), stride(points.extent(1)) {}
  KOKKOS_FUNCTION Real& operator[](int axis) const { return first[axis * stride]; }
};

}  // namespace ekeland
