#include "core/available_memory.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <Kokkos_Core.hpp>
#include <optional>

#include "ekeland/core/error.hpp"

namespace ekeland {
namespace {

std::optional<double> device_memory() {
  [[maybe_unused]] std::size_t free = 0;
  std::size_t total = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  if (Kokkos::is_initialized() && cudaMemGetInfo(&free, &total) != cudaSuccess) total = 0;
#elif defined(KOKKOS_ENABLE_HIP)
  if (Kokkos::is_initialized() && hipMemGetInfo(&free, &total) != hipSuccess) total = 0;
#endif
  return total > 0 ? std::optional(static_cast<double>(total)) : std::nullopt;
}

}  // namespace

double available_memory() {
  return device_memory().value_or(static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
                                  static_cast<double>(sysconf(_SC_PAGESIZE)));
}

void check_memory(double bytes, std::string const& key, std::string const& remedy) {
  if (bytes <= available_memory()) return;
  throw InputError(
      key, fmt::format("the run needs about {:.3g} GB and this {} has {:.3g} GB; {}", bytes / 1e9,
                       device_memory() ? "device" : "machine", available_memory() / 1e9, remedy));
}

}  // namespace ekeland
