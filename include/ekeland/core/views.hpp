#pragma once

#include <Kokkos_Core.hpp>
#include <string>
#include <vector>

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP) || defined(KOKKOS_ENABLE_SYCL)
#define EKELAND_GPU 1
#else
#define EKELAND_GPU 0
#endif

namespace ekeland {

using ExecutionSpace = Kokkos::DefaultExecutionSpace;
using MemorySpace = ExecutionSpace::memory_space;
using Range = Kokkos::RangePolicy<ExecutionSpace, Kokkos::IndexType<int>>;
using Teams = Kokkos::TeamPolicy<ExecutionSpace>;
using Team = Teams::member_type;

template <class T>
using Vector = Kokkos::View<T*, Kokkos::LayoutRight, MemorySpace>;
template <class T>
using Matrix = Kokkos::View<T**, Kokkos::LayoutRight, MemorySpace>;

// The team kernels are those of a GPU, and run anywhere; the SIMD kernels need a CPU.
enum class KernelStyle { simd, team };
constexpr KernelStyle default_kernel_style = EKELAND_GPU ? KernelStyle::team : KernelStyle::simd;

// The shared memory that every supported GPU grants a team, less what Kokkos keeps for itself.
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

// The copies below always pass through a new allocation, so host builds behave as GPU builds do.

// The entries of a contiguous View, in memory order.
template <class View>
std::vector<double> to_host(View const& view) {
  using T = typename View::non_const_value_type;
  std::vector<T> host(view.size());
  Kokkos::deep_copy(Kokkos::View<T*, Kokkos::HostSpace>(host.data(), host.size()),
                    Vector<T const>(view.data(), view.size()));
  return {host.begin(), host.end()};
}

// Overwrites the leading entries of a contiguous View.
template <class View, class Source>
void copy_to_device(View const& view, std::vector<Source> const& source) {
  using T = typename View::value_type;
  std::vector<T> host(source.begin(), source.begin() + lesser(source.size(), view.size()));
  Kokkos::deep_copy(Vector<T>(view.data(), host.size()),
                    Kokkos::View<T*, Kokkos::HostSpace>(host.data(), host.size()));
}

template <class T, class Source>
Vector<T> to_device(std::string const& label, std::vector<Source> const& source) {
  Vector<T> view(label, source.size());
  copy_to_device(view, source);
  return view;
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
