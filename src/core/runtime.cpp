#include "ekeland/core/runtime.hpp"

#include <Kokkos_Core.hpp>

#include <cstdlib>
#include <stdexcept>
#include <string_view>

#include "core/kokkos_settings.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland {
namespace {

struct Devices {
  int count = 0;
  std::string fault;
};

// Kokkos aborts when it finds no device, so ask the driver first.
Devices find_devices() {
  Devices devices;
#if defined(KOKKOS_ENABLE_CUDA)
  auto const status = cudaGetDeviceCount(&devices.count);
  if (status != cudaSuccess) return {0, cudaGetErrorString(status)};
#elif defined(KOKKOS_ENABLE_HIP)
  auto const status = hipGetDeviceCount(&devices.count);
  if (status != hipSuccess) return {0, hipGetErrorString(status)};
#endif
  bool const needs_one =
      !Kokkos::SpaceAccessibility<Kokkos::DefaultExecutionSpace, Kokkos::HostSpace>::accessible;
  if (needs_one && devices.count == 0) devices.fault = "the driver lists none";
  return devices;
}

// Kokkos warns on standard output unless this variable is set. Spelling out what OpenMP does anyway
// silences that warning alone, and does not pin the threads of a laptop that has other work.
void state_default_thread_binding() {
  setenv("OMP_PROC_BIND", std::getenv("OMP_PLACES") != nullptr ? "true" : "false", 0);
}

// Kokkos 3.7 renamed the flag for the thread count; the current name works with every version.
std::string as_this_kokkos_spells(std::string flag) {
  std::string_view const current = "--kokkos-num-threads";
  if (KOKKOS_VERSION < 30700 && flag.compare(0, current.size(), current) == 0) {
    flag.replace(0, current.size(), "--kokkos-threads");
  }
  return flag;
}

InputError bad_flags(std::vector<std::string> const& flags) {
  std::string list;
  for (auto const& flag : flags) list += " " + flag;
  return InputError("Kokkos " + kokkos_version() + " does not understand" + list +
                    "; its flags look like --kokkos-num-threads=4 or --kokkos-device-id=0");
}

// Returns the flags that Kokkos did not take.
std::vector<std::string> initialize_kokkos(std::vector<std::string> const& flags) {
  std::vector<std::string> words{"ekeland"};
  for (auto const& flag : flags) words.push_back(as_this_kokkos_spells(flag));
  std::vector<char*> argv(words.size() + 1, nullptr);
  for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();
  auto argc = static_cast<int>(words.size());
  try {
    Kokkos::initialize(argc, argv.data());
  } catch (std::logic_error const&) {
    // Kokkos 3 lets the exceptions of std::stoi through.
    if (flags.empty()) throw;
    throw bad_flags(flags);
  } catch (std::runtime_error const& error) {
    std::string const cause = error.what();
    if (cause.find("command line argument") != std::string::npos) throw bad_flags(flags);
    throw RunError("Kokkos could not start: " + cause.substr(0, cause.find('\n')));
  }
  return {argv.begin() + 1, argv.begin() + argc};
}

}  // namespace

Runtime::Runtime(std::vector<std::string> const& kokkos_flags) {
  auto const [device_count, fault] = find_devices();
  if (!fault.empty()) {
    throw RunError("this ekeland was built for " + backend_name() + ", but finds no device (" +
                   fault + "); run it on a machine with a GPU, or build it for OpenMP");
  }
  state_default_thread_binding();
  auto const flags =
      checked_kokkos_flags(kokkos_flags, device_count, {ranks::count(), ranks::local_index()});
  if (auto const unknown = initialize_kokkos(flags); !unknown.empty()) {
    Kokkos::finalize();
    throw bad_flags(unknown);
  }
}

Runtime::~Runtime() { Kokkos::finalize(); }

std::string backend_name() {
#ifdef EKELAND_MOCK_DEVICE
  return "Mock";
#else
  return Kokkos::DefaultExecutionSpace::name();
#endif
}

std::string kokkos_version() {
  return std::to_string(KOKKOS_VERSION / 10000) + "." + std::to_string(KOKKOS_VERSION / 100 % 100) +
         "." + std::to_string(KOKKOS_VERSION % 100);
}

int thread_count() {
  // NOLINTNEXTLINE(readability-static-accessed-through-instance): static in Kokkos 3 only
  return Kokkos::DefaultHostExecutionSpace().concurrency();
}

void spread_over_host_threads(int count, std::function<void(int)> const& work) {
  if (count == 0) return;
  Kokkos::parallel_for("ekeland::core::on_host_threads",
                       Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace>(0, count),
                       [&](int i) { work(i); });
}

}  // namespace ekeland
