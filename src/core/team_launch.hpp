#pragma once

#include <string>

#include "ekeland/core/views.hpp"

namespace ekeland {

// A team's work space: in shared memory if it fits, and otherwise in global memory.
struct TeamScratch {
  static constexpr int alignment = 64;
  std::size_t bytes;
  int level;

  // Throws RunError if Kokkos grants a team less.
  explicit TeamScratch(std::size_t size);
  static std::size_t most_shared_bytes();
  // The global memory that Kokkos sets aside for all teams that can run at once.
  double memory_of_all_teams(int team_size) const;

  template <class T>
  KOKKOS_FUNCTION T* claim(Team const& team) const {
    return static_cast<T*>(team.team_scratch(level).get_shmem_aligned(bytes, alignment));
  }
};

constexpr int warp_size = 32;
constexpr int largest_team = 128;

// On a CPU a team has two threads if it can, so that a missing barrier shows there too.
int team_size(int on_a_gpu = largest_team);

// For a kernel whose teams are single threads on a CPU, which then vectorises their loops.
inline int team_size_unless_cpu(int on_a_gpu = largest_team) {
  return EKELAND_GPU ? team_size(on_a_gpu) : 1;
}

using BoundedTeams = Kokkos::TeamPolicy<ExecutionSpace, Kokkos::LaunchBounds<largest_team, 1>>;

template <class Kernel>
void launch_teams(std::string const& label, int count, TeamScratch const& scratch,
                  Kernel const& kernel, int size = team_size()) {
  BoundedTeams policy(count, size);
  policy.set_scratch_size(scratch.level, Kokkos::PerTeam(scratch.bytes + TeamScratch::alignment));
  Kokkos::parallel_for(label, policy, kernel);
}

// Without scratch memory.
template <class Kernel>
void launch_teams(std::string const& label, int count, Kernel const& kernel) {
  Kokkos::parallel_for(label, BoundedTeams(count, team_size_unless_cpu()), kernel);
}

}  // namespace ekeland
