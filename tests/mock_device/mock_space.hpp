#pragma once

// The memory of the mock device, as a memory space of Kokkos 3.4. Kokkos takes it for one that the
// host can read, since the kernels are code of the host. guards.cpp sees to it that only they do.

#include <Kokkos_Core.hpp>
#include <cstddef>
#include <string>
#include <type_traits>
#include <utility>

namespace ekeland::mock {

struct Space {
  using memory_space = Space;
  using execution_space = Kokkos::DefaultExecutionSpace;
  using device_type = Kokkos::Device<execution_space, Space>;
  using size_type = std::size_t;
  static constexpr char const* name() { return "Mock"; }
};

// New memory is filled with NaN.
void* allocate(std::string const& label, std::size_t bytes);
void release(std::string const& label, void* memory, std::size_t bytes);

// A copy in the queue of the kernels reads and writes the host only at the next wait.
void copy(void* to, void const* from, std::size_t bytes, bool is_in_queue);

template <class ExecutionSpace>
struct Copy {
  Copy(void* to, void const* from, std::size_t bytes) { copy(to, from, bytes, false); }
  Copy(ExecutionSpace const& /*space*/, void* to, void const* from, std::size_t bytes) {
    copy(to, from, bytes, true);
  }
};

struct Reachable {
  enum : bool { assignable = false, accessible = true, deepcopy = true };
};

}  // namespace ekeland::mock

namespace Kokkos::Impl {

template <>
struct MemorySpaceAccess<HostSpace, ekeland::mock::Space> : ekeland::mock::Reachable {};
template <>
struct MemorySpaceAccess<ekeland::mock::Space, HostSpace> : ekeland::mock::Reachable {};

template <class ExecutionSpace>
struct DeepCopy<ekeland::mock::Space, HostSpace, ExecutionSpace>
    : ekeland::mock::Copy<ExecutionSpace> {
  using ekeland::mock::Copy<ExecutionSpace>::Copy;
};
template <class ExecutionSpace>
struct DeepCopy<HostSpace, ekeland::mock::Space, ExecutionSpace>
    : ekeland::mock::Copy<ExecutionSpace> {
  using ekeland::mock::Copy<ExecutionSpace>::Copy;
};
template <class ExecutionSpace>
struct DeepCopy<ekeland::mock::Space, ekeland::mock::Space, ExecutionSpace>
    : ekeland::mock::Copy<ExecutionSpace> {
  using ekeland::mock::Copy<ExecutionSpace>::Copy;
};

// Its header lies on the device, and is never read.
template <>
class SharedAllocationRecord<ekeland::mock::Space, void>
    : public SharedAllocationRecord<void, void> {
 public:
  std::string get_label() const override { return label_; }

 protected:
  SharedAllocationRecord(ekeland::mock::Space const& /*space*/, std::string label,
                         std::size_t bytes, function_type destroy)
      : SharedAllocationRecord<void, void>(
            static_cast<SharedAllocationHeader*>(
                ekeland::mock::allocate(label, bytes + sizeof(SharedAllocationHeader))),
            bytes + sizeof(SharedAllocationHeader), destroy),
        label_(std::move(label)) {}
  ~SharedAllocationRecord() override { ekeland::mock::release(label_, m_alloc_ptr, m_alloc_size); }

 private:
  std::string label_;
};

}  // namespace Kokkos::Impl
