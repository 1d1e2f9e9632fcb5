#pragma once

// Kokkos' flags and environment variables. Since version 4 it aborts on a bad one, so they are
// checked before it sees them.

#include <string>
#include <vector>

namespace ekeland {

struct LocalRank {
  // Over all machines.
  int count;
  // Among those on this machine.
  int local_index;
};

// The flags, with one added that gives each rank of a machine its own device, unless the user has
// chosen. A CPU back end has 0 devices. Throws InputError for a bad value in a flag or in the
// environment.
std::vector<std::string> checked_kokkos_flags(std::vector<std::string> flags, int device_count,
                                              LocalRank rank);

}  // namespace ekeland
