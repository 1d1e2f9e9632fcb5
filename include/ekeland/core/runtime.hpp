#pragma once

#include <functional>
#include <string>
#include <vector>

namespace ekeland {

// Keeps Kokkos initialised while it lives. A process can start Kokkos only once.
class Runtime {
 public:
  // The flags are Kokkos' own, such as "--kokkos-num-threads=4". Throws InputError for one that
  // Kokkos does not accept, and RunError if the back end has no device.
  explicit Runtime(std::vector<std::string> const& kokkos_flags = {});
  ~Runtime();
  Runtime(Runtime const&) = delete;
  Runtime& operator=(Runtime const&) = delete;
  Runtime(Runtime&&) = delete;
  Runtime& operator=(Runtime&&) = delete;
};

// These two describe the build, and need neither a Runtime nor a device.
std::string backend_name();
std::string kokkos_version();

// The threads on the host. Kokkos must be initialised.
int thread_count();
// Calls work(0) to work(count - 1), on as many of those threads as there are. It must not throw.
void spread_over_host_threads(int count, std::function<void(int)> const& work);

}  // namespace ekeland
