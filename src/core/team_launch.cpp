#include "core/team_launch.hpp"

#include <fmt/core.h>

#include "ekeland/core/error.hpp"

namespace ekeland {
namespace {

std::size_t granted_bytes(int level) {
  return BoundedTeams::scratch_size_max(level) - TeamScratch::alignment;
}

}  // namespace

std::size_t TeamScratch::most_shared_bytes() {
  static std::size_t const bytes = lesser(team_scratch_bytes, granted_bytes(0));
  return bytes;
}

TeamScratch::TeamScratch(std::size_t size)
    : bytes(size), level(size <= most_shared_bytes() ? 0 : 1) {
  // Earlier versions state this limit too, but grant more.
  constexpr bool is_enforced = KOKKOS_VERSION >= 50100;
  if (!is_enforced || level == 0 || bytes <= granted_bytes(1)) return;
  throw RunError(fmt::format(
      "a kernel needs {:.3g} MB for each team, and Kokkos grants {:.3g} MB; use a smaller network",
      1e-6 * static_cast<double>(bytes), 1e-6 * static_cast<double>(granted_bytes(1))));
}

double TeamScratch::memory_of_all_teams(int team_size) const {
  if (level == 0) return 0;
  return static_cast<double>(bytes) * blocks_of(ExecutionSpace().concurrency(), team_size);
}

int team_size(int on_a_gpu) {
  return lesser(EKELAND_GPU ? on_a_gpu : 2, ExecutionSpace().concurrency());
}

}  // namespace ekeland
