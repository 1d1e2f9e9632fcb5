#pragma once

#include <Kokkos_Core.hpp>

namespace ekeland {

// Names a stretch of the host's work for Kokkos Tools, while it lives.
class ToolsRegion {
 public:
  explicit ToolsRegion(char const* name) : is_open_(Kokkos::Tools::profileLibraryLoaded()) {
    if (is_open_) Kokkos::Profiling::pushRegion(name);
  }
  ToolsRegion(ToolsRegion const&) = delete;
  ToolsRegion& operator=(ToolsRegion const&) = delete;
  ~ToolsRegion() {
    if (is_open_) Kokkos::Profiling::popRegion();
  }

 private:
  bool is_open_;
};

namespace regions {

// The host waits for the device.
constexpr char const* wait = "ekeland::core::wait";
// A copy or reduction joins the queue. Outside this region they block, but Tools cannot tell.
constexpr char const* enqueue = "ekeland::core::enqueue";
// A call of the BLAS or LAPACK, on the memory of the device or on that of the host.
constexpr char const* device_lapack = "ekeland::core::device_lapack";
constexpr char const* host_lapack = "ekeland::core::host_lapack";

}  // namespace regions
}  // namespace ekeland
