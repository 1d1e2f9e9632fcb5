#include "ekeland/core/transfers.hpp"

#include <cstring>
#include <utility>

#include "core/region.hpp"

namespace ekeland {
namespace {

// A device copies to and from pinned memory on its own.
#if defined(KOKKOS_ENABLE_CUDA)
using PinnedSpace = Kokkos::CudaHostPinnedSpace;
#elif defined(KOKKOS_ENABLE_HIP) && KOKKOS_VERSION < 40000
using PinnedSpace = Kokkos::Experimental::HIPHostPinnedSpace;
#elif KOKKOS_VERSION >= 40000
using PinnedSpace = Kokkos::SharedHostPinnedSpace;
#else
using PinnedSpace = Kokkos::HostSpace;
#endif
using PinnedBytes = Kokkos::View<char*, Kokkos::LayoutRight, PinnedSpace>;

struct Queue {
  std::uint64_t waits = 0;
  // What copies in the queue still read or write.
  std::vector<PinnedBytes> in_flight;
  std::size_t bytes_in_flight = 0;
  bool has_hook = false;
};
// The copies of a thread join the queue in its own order.
thread_local Queue queue;

PinnedBytes pinned(std::size_t bytes) {
  auto memory = unset_vector<char, PinnedSpace>("ekeland::core::staging", bytes);
  if (!EKELAND_GPU) return memory;
  constexpr std::size_t most_bytes_in_flight = std::size_t{1} << 26;
  if (queue.bytes_in_flight > most_bytes_in_flight) wait_for_device();
  // No View may outlive Kokkos.
  if (!std::exchange(queue.has_hook, true)) Kokkos::push_finalize_hook(wait_for_device);
  queue.bytes_in_flight += bytes;
  return queue.in_flight.emplace_back(memory);
}

template <class To, class From>
void enqueue_copy(void* to, void const* from, std::size_t bytes) {
#if EKELAND_GPU
  ToolsRegion const region(regions::enqueue);
  Kokkos::deep_copy(ExecutionSpace(),
                    Kokkos::View<char*, To, Kokkos::MemoryUnmanaged>(static_cast<char*>(to), bytes),
                    Kokkos::View<char const*, From, Kokkos::MemoryUnmanaged>(
                        static_cast<char const*>(from), bytes));
#else
  // A kernel on a CPU has ended when its call returns.
  std::memcpy(to, from, bytes);
#endif
}

}  // namespace

void wait_for_device() {
  ToolsRegion const region(regions::wait);
  ExecutionSpace().fence();
  ++queue.waits;
  queue.in_flight.clear();
  queue.bytes_in_flight = 0;
}

void upload_bytes(void* to, void const* from, std::size_t bytes) {
  if (bytes == 0) return;
  if (EKELAND_GPU) from = std::memcpy(pinned(bytes).data(), from, bytes);
  enqueue_copy<MemorySpace, PinnedSpace>(to, from, bytes);
}

void copy_bytes(void* to, void const* from, std::size_t bytes) {
  if (bytes > 0 && to != from) enqueue_copy<MemorySpace, MemorySpace>(to, from, bytes);
}

ByteDownload::ByteDownload(void const* from, std::size_t bytes) {
  if (bytes == 0) return;
  auto const memory = std::make_shared<PinnedBytes const>(pinned(bytes));
  enqueue_copy<PinnedSpace, MemorySpace>(memory->data(), from, bytes);
  host_ = {memory, memory->data()};
  earlier_waits_ = queue.waits;
}

void const* ByteDownload::peek() const {
  return EKELAND_GPU && queue.waits == earlier_waits_ ? nullptr : host_.get();
}

void const* ByteDownload::data() const {
  if (host_ && queue.waits == earlier_waits_) wait_for_device();
  return host_.get();
}

}  // namespace ekeland
