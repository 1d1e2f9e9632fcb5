// A device without a device. The Views of the mock space lie in one arena, and the C++ heap in
// another. Kokkos Tools callbacks open the first and close the second for each kernel, and the
// reverse for the host. A touch of the wrong one ends the process with a message.
//
// It cannot see a kernel that reads the host's stack or static data, nor a race.

#include <execinfo.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <string_view>
#include <vector>

#include "core/region.hpp"
#include "mock_device/arena.hpp"
#include "mock_device/mock_space.hpp"

namespace ekeland::mock {
namespace {

constexpr int exit_status_of_fault = 70;
// Before each block of the heap, for its size.
constexpr std::size_t heap_header = 16;
constexpr int all_bits = 0xff;

Arena device;
Arena heap;
// What Kokkos allocates when it starts is its own, and stays open.
thread_local bool uses_guarded_heap = false;

// Kernels and regions may nest. Like the label, this must not lie on the heap.
struct Scope {
  bool is_device_open;
  bool is_heap_open;
};
std::array<Scope, 32> scopes;
std::size_t depth = 0;
std::array<char, 128> last_label;

void enter(bool opens_device, bool opens_heap) {
  scopes.at(depth++) = {device.is_open(), heap.is_open()};
  device.set_open(opens_device);
  heap.set_open(opens_heap);
}

void leave() {
  Scope const outer = scopes.at(--depth);
  device.set_open(outer.is_device_open);
  heap.set_open(outer.is_heap_open);
}

struct Transfer {
  void* to;
  void const* from;
  std::vector<char> bytes;
};
// In the queue: the bytes that downloads will write, and those that uploads must still find.
std::vector<Transfer>& transfers() {
  static auto* const list = new std::vector<Transfer>;
  return *list;
}

void print(std::string_view text) {
  if (write(STDERR_FILENO, text.data(), text.size()) < 0) _exit(exit_status_of_fault);
}

[[noreturn]] void fail(std::string_view fault) {
  // All threads of a kernel may come here, and the first speaks for them.
  static std::atomic_flag has_failed = ATOMIC_FLAG_INIT;
  while (has_failed.test_and_set()) pause();
  device.set_open(true);
  heap.set_open(true);
  for (std::string_view const part :
       {std::string_view("mock device: "), fault, std::string_view("; the last kernel is "),
        std::string_view(last_label.data()), std::string_view("\n")})
    print(part);
  std::array<void*, 32> frames{};
  backtrace_symbols_fd(frames.data(), backtrace(frames.data(), frames.size()), STDERR_FILENO);
  _exit(exit_status_of_fault);
}

void on_fault(int /*signal*/, siginfo_t* info, void* /*context*/) {
  if (device.holds(info->si_addr)) fail("the host touched memory of the device");
  if (heap.holds(info->si_addr)) fail("a kernel touched memory of the host");
  std::signal(SIGSEGV, SIG_DFL);
}

void finish_transfers() {
  for (auto const& [to, from, bytes] : transfers()) {
    if (!device.holds(to)) {
      std::memcpy(to, bytes.data(), bytes.size());
    } else if (std::memcmp(from, bytes.data(), bytes.size()) != 0) {
      fail("the source of an upload changed before the next wait");
    }
  }
  transfers().clear();
}

void begin_kernel(char const* label, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
  std::strncpy(last_label.data(), label, last_label.size() - 1);
  // This one runs on the host in a GPU build too.
  if (std::string_view(label) == "ekeland::core::on_host_threads") return enter(false, true);
  // Kokkos frees the labels of its own kernels while they run.
  enter(true, std::string_view(label).find("Kokkos::") == 0);
}

void end_kernel(std::uint64_t /*id*/) { leave(); }

// The BLAS stands for that of a vendor, and may read the device.
void begin_region(char const* name) {
  std::string_view const region = name;
  if (region == regions::wait) finish_transfers();
  enter(device.is_open() || region.find("KokkosBlas::") == 0, heap.is_open());
}

// Kokkos has started by the time that it first needs the device.
void start() {
  if (uses_guarded_heap) return;
  namespace tools = Kokkos::Tools::Experimental;
  tools::set_begin_parallel_for_callback(begin_kernel);
  tools::set_begin_parallel_reduce_callback(begin_kernel);
  tools::set_end_parallel_for_callback(end_kernel);
  tools::set_end_parallel_reduce_callback(end_kernel);
  tools::set_push_region_callback(begin_region);
  tools::set_pop_region_callback(leave);
  struct sigaction action {};
  action.sa_sigaction = on_fault;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGSEGV, &action, nullptr);
  device.set_open(false);
  uses_guarded_heap = true;
}

// Threads beside the solve would find the heap closed.
[[maybe_unused]] int const writes_in_one_thread = setenv("EKELAND_WRITER_THREADS", "0", 1);

}  // namespace

void* allocate(std::string const& label, std::size_t bytes) {
  start();
  enter(true, true);
  void* memory = nullptr;
  try {
    memory = std::memset(device.take(bytes), all_bits, bytes);
  } catch (std::bad_alloc const&) {
    leave();
    throw std::runtime_error("Kokkos failed to allocate memory for label \"" + label + "\"");
  }
  leave();
  Kokkos::Tools::allocateData(Kokkos::Tools::make_space_handle(Space::name()), label, memory,
                              bytes);
  return memory;
}

void release(std::string const& label, void* memory, std::size_t bytes) {
  Kokkos::Tools::deallocateData(Kokkos::Tools::make_space_handle(Space::name()), label, memory,
                                bytes);
  enter(true, true);
  device.give_back(std::memset(memory, all_bits, bytes), bytes);
  leave();
}

void copy(void* to, void const* from, std::size_t bytes, bool is_in_queue) {
  enter(true, true);
  if (!is_in_queue) finish_transfers();
  bool const is_deferred = is_in_queue && device.holds(to) != device.holds(from);
  auto const* const first = static_cast<char const*>(from);
  if (is_deferred) transfers().push_back({to, from, {first, first + bytes}});
  is_deferred && !device.holds(to) ? std::memset(to, all_bits, bytes)
                                   : std::memcpy(to, from, bytes);
  leave();
}

}  // namespace ekeland::mock

void* operator new(std::size_t bytes) {
  using namespace ekeland::mock;
  if (uses_guarded_heap && heap.is_open()) {
    auto* const block = static_cast<char*>(heap.take(bytes + heap_header));
    std::memcpy(block, &bytes, sizeof bytes);
    return block + heap_header;
  }
  void* const memory = std::malloc(std::max<std::size_t>(bytes, 1));
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void operator delete(void* memory) noexcept {
  using namespace ekeland::mock;
  if (!heap.holds(memory)) return std::free(memory);
  char* const block = static_cast<char*>(memory) - heap_header;
  std::size_t bytes = 0;
  std::memcpy(&bytes, block, sizeof bytes);
  heap.give_back(block, bytes + heap_header);
}

void operator delete(void* memory, std::size_t /*bytes*/) noexcept { operator delete(memory); }
