#pragma once

#include <cstdlib>
#include <string_view>

#include "ekeland/core/ranks.hpp"
#include "ekeland/core/views.hpp"

namespace ekeland {

// In place. MPI has no portable way to tell whether it can read a device, so the user says so.
inline void sum_over_ranks(Vector<double> const& values) {
  if (ranks::count() == 1) return;
  static bool const is_readable = [] {
    char const* const setting = std::getenv("EKELAND_GPU_AWARE_MPI");
    return setting == nullptr ? !EKELAND_GPU : std::string_view(setting) == "1";
  }();
  if (is_readable) {
    Kokkos::fence();
    return ranks::sum(values.data(), values.size());
  }
  static std::vector<double> staged;
  staged.resize(values.size());
  Kokkos::View<double*, Kokkos::HostSpace> const host(staged.data(), staged.size());
  Kokkos::deep_copy(host, values);
  ranks::sum(staged.data(), staged.size());
  Kokkos::deep_copy(values, host);
}

}  // namespace ekeland
