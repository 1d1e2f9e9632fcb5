#pragma once

// Where kernels run and where their data live.

#include <Kokkos_Core.hpp>

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP) || defined(KOKKOS_ENABLE_SYCL) || \
    defined(EKELAND_MOCK_DEVICE)
#define EKELAND_GPU 1
#else
#define EKELAND_GPU 0
#endif

#ifdef EKELAND_MOCK_DEVICE
#include "mock_device/mock_space.hpp"
#endif

namespace ekeland {

using ExecutionSpace = Kokkos::DefaultExecutionSpace;
#ifdef EKELAND_MOCK_DEVICE
using MemorySpace = mock::Space;
#else
using MemorySpace = ExecutionSpace::memory_space;
#endif
using Range = Kokkos::RangePolicy<ExecutionSpace, Kokkos::IndexType<int>>;
using Teams = Kokkos::TeamPolicy<ExecutionSpace>;
using Team = Teams::member_type;

template <class T>
using Vector = Kokkos::View<T*, Kokkos::LayoutRight, MemorySpace>;
template <class T>
using Matrix = Kokkos::View<T**, Kokkos::LayoutRight, MemorySpace>;

}  // namespace ekeland
