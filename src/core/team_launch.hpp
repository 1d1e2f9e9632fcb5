#pragma once

#include <string>

#include "ekeland/core/views.hpp"

namespace ekeland {

// A team's work space: in shared memory if it fits, and otherwise in global memory.
struct TeamScratch {
  static constexpr int alignment = 64;
  std::size_t bytes;
  int level;

  explicit TeamScratch(std::size_t size) : bytes(size), level(size <= team_scratch_bytes ? 0 : 1) {}

  template <class T>
  KOKKOS_FUNCTION T* claim(Team const& team) const {
    return static_cast<T*>(team.team_scratch(level).get_shmem_aligned(bytes, alignment));
  }
};

// On a CPU a team has two threads if it can, so that a missing barrier shows there too.
inline int team_size() { return EKELAND_GPU ? 128 : lesser(2, ExecutionSpace().concurrency()); }

template <class Kernel>
void launch_teams(std::string const& label, int count, TeamScratch const& scratch,
                  Kernel const& kernel, int size = team_size()) {
  Kokkos::TeamPolicy<ExecutionSpace, Kokkos::LaunchBounds<128, 1>> policy(count, size);
  policy.set_scratch_size(scratch.level, Kokkos::PerTeam(scratch.bytes + TeamScratch::alignment));
  Kokkos::parallel_for(label, policy, kernel);
}

}  // namespace ekeland
