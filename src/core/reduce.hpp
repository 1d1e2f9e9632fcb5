#pragma once

#include <string>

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

// Several sums in one pass; add(i, sums) adds the terms of i.
template <int Count, class Add>
Sums<Count> sum_over(std::string const& label, int count, Add const& add) {
  Sums<Count> sums;
  Kokkos::parallel_reduce(label, Range(0, count), add, sums);
  return sums;
}

}  // namespace ekeland
