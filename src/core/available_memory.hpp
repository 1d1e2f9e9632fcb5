#pragma once

#include <string>

namespace ekeland {

// In bytes, for Views: that of a GPU once Kokkos has started it, and otherwise that of the host.
double available_memory();

// Refuses a run at once that would otherwise fail or be killed later.
void check_memory(double bytes, std::string const& key, std::string const& remedy);

}  // namespace ekeland
