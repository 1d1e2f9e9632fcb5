#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <string>

#include "ekeland/core/error.hpp"

namespace ekeland {

inline double physical_memory() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

// Refuses a run at once that the kernel would otherwise kill later.
inline void check_memory(double bytes, std::string const& key, std::string const& remedy) {
  if (bytes <= physical_memory()) return;
  throw InputError(key,
                   fmt::format("the run needs about {:.3g} GB and this machine has {:.3g} GB; {}",
                               bytes / 1e9, physical_memory() / 1e9, remedy));
}

}  // namespace ekeland
