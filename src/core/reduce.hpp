#pragma once

// Reductions leave their results on the device, so the host need not wait for them.

#include <string>

#include "core/region.hpp"
#include "ekeland/core/views.hpp"

namespace ekeland {

template <int Count>
struct Sums {
  double entries[Count] = {};

  KOKKOS_FUNCTION double& operator[](int i) { return entries[i]; }
  KOKKOS_FUNCTION double operator[](int i) const { return entries[i]; }
  KOKKOS_FUNCTION Sums& operator+=(Sums const& other) {
    for (int i = 0; i < Count; ++i) entries[i] += other.entries[i];
    return *this;
  }
  // Kokkos 3 joins through volatile references.
  KOKKOS_FUNCTION void operator+=(Sums const volatile& other) volatile {
    for (int i = 0; i < Count; ++i) entries[i] = entries[i] + other.entries[i];
  }
};

template <class T>
using DeviceScalar = Kokkos::View<T, MemorySpace, Kokkos::MemoryUnmanaged>;

// Several sums in one pass; add(i, sums) adds the terms of i.
template <int Count, class Add>
Vector<double> sums_on_device(std::string const& label, int count, Add const& add) {
  auto sums = unset_vector<double>("ekeland::core::reduction", Count);
  ToolsRegion const region(regions::enqueue);
  Kokkos::parallel_reduce(label, Range(0, count), add,
                          DeviceScalar<Sums<Count>>(reinterpret_cast<Sums<Count>*>(sums.data())));
  return sums;
}

// raise(i, largest) raises it to the value of i.
template <class T, class Raise>
Vector<T> maximum_on_device(std::string const& label, int count, Raise const& raise) {
  auto largest = unset_vector<T>("ekeland::core::reduction", 1);
  ToolsRegion const region(regions::enqueue);
  Kokkos::parallel_reduce(label, Range(0, count), raise,
                          Kokkos::Max<T, MemorySpace>(DeviceScalar<T>(largest.data())));
  return largest;
}

// This one waits.
template <int Count, class Add>
Sums<Count> sum_over(std::string const& label, int count, Add const& add) {
  Download<> const on_host(sums_on_device<Count>(label, count, add));
  Sums<Count> sums;
  for (int i = 0; i < Count; ++i) sums[i] = on_host[i];
  return sums;
}

}  // namespace ekeland
