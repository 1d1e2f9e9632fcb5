#pragma once

#include <cstdlib>
#include <string_view>

#include "ekeland/core/ranks.hpp"
#include "ekeland/core/views.hpp"

namespace ekeland {

// MPI has no portable way to tell whether it can read a device, so the user says so.
inline bool mpi_reads_views() {
  static bool const answer = [] {
    char const* const setting = std::getenv("EKELAND_GPU_AWARE_MPI");
    return setting == nullptr ? !EKELAND_GPU : std::string_view(setting) == "1";
  }();
  return answer;
}

// In place.
inline void sum_over_ranks(Vector<double> const& values) {
  if (ranks::count() == 1) return;
  if (mpi_reads_views()) {
    wait_for_device();
    return ranks::sum(values.data(), values.size());
  }
  auto staged = to_host(values);
  ranks::sum(staged.data(), staged.size());
  copy_to_device(values, staged);
}

}  // namespace ekeland
