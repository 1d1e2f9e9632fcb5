#pragma once

#include <string_view>
#include <utility>

#include "core/region.hpp"
#include "ekeland/core/views.hpp"

namespace ekeland::testing {

// Counts, through Kokkos Tools, the calls at which the host would wait for a GPU: waits, copies and
// reductions outside the queue, and every allocation and release. Callbacks that were set before,
// as those of the mock device are, still get their events.
class BlockingCalls {
 public:
  BlockingCalls() {
    namespace tools = Kokkos::Tools::Experimental;
    using Handle = Kokkos::Tools::SpaceHandle;
    // The mock device sets its callbacks with its first View.
    unset_vector<double>("test::first", 1);
    earlier_ = tools::get_callbacks();
    count_ = 0;
    tools::set_push_region_callback([](char const* name) {
      count_ += std::string_view(name) == regions::wait ? 1 : 0;
      is_enqueuing_ = std::string_view(name) == regions::enqueue;
      if (earlier_.push_region != nullptr) earlier_.push_region(name);
    });
    tools::set_pop_region_callback([] {
      is_enqueuing_ = false;
      if (earlier_.pop_region != nullptr) earlier_.pop_region();
    });
    tools::set_begin_parallel_reduce_callback(
        [](char const* name, std::uint32_t device, std::uint64_t* id) {
          count_ += is_enqueuing_ ? 0 : 1;
          if (earlier_.begin_parallel_reduce != nullptr)
            earlier_.begin_parallel_reduce(name, device, id);
        });
    tools::set_begin_deep_copy_callback([](Handle, char const*, void const*, Handle, char const*,
                                           void const*,
                                           std::uint64_t) { count_ += is_enqueuing_ ? 0 : 1; });
    auto const on_memory = [](Handle, char const*, void const*, std::uint64_t) { ++count_; };
    tools::set_allocate_data_callback(on_memory);
    tools::set_deallocate_data_callback(on_memory);
  }
  BlockingCalls(BlockingCalls const&) = delete;
  BlockingCalls& operator=(BlockingCalls const&) = delete;
  ~BlockingCalls() { Kokkos::Tools::Experimental::set_callbacks(earlier_); }

  // Since it was last asked.
  int take() { return std::exchange(count_, 0); }

 private:
  static inline Kokkos::Tools::Experimental::EventSet earlier_;
  static inline int count_ = 0;
  static inline bool is_enqueuing_ = false;
};

}  // namespace ekeland::testing
