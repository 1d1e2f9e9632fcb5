#pragma once

#include <sys/mman.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <new>

namespace ekeland::mock {

// Memory that can be closed as a whole. It needs no constructor, since operator new uses one.
class Arena {
 public:
  bool holds(void const* address) const {
    return start_ != nullptr && address >= start_ && address < start_ + capacity;
  }

  // It must be open for these two.
  void* take(std::size_t bytes) {
    int const kind = kind_of(bytes);
    std::lock_guard const lock(mutex_);
    if (void* const block = free_[kind]) {
      free_[kind] = *static_cast<void**>(block);
      return block;
    }
    if (start_ == nullptr) reserve();
    std::size_t const size = std::size_t{1} << kind;
    std::size_t const alignment = size < widest_alignment ? size : widest_alignment;
    std::size_t const first = (used_ + alignment - 1) / alignment * alignment;
    if (size > capacity - first) throw std::bad_alloc();
    used_ = first + size;
    return start_ + first;
  }
  void give_back(void* block, std::size_t bytes) {
    int const kind = kind_of(bytes);
    std::lock_guard const lock(mutex_);
    *static_cast<void**>(block) = free_[kind];
    free_[kind] = block;
  }

  bool is_open() const { return !is_closed_; }
  void set_open(bool opens) {
    if (start_ == nullptr) reserve();
    if (opens != is_open()) mprotect(start_, capacity, opens ? PROT_READ | PROT_WRITE : PROT_NONE);
    is_closed_ = !opens;
  }

 private:
  static constexpr std::size_t capacity = std::size_t{1} << 33;
  static constexpr std::size_t widest_alignment = 128;
  static constexpr std::size_t huge_page = std::size_t{1} << 21;

  // Sizes are powers of two.
  static int kind_of(std::size_t bytes) {
    if (bytes > capacity) throw std::bad_alloc();
    int kind = 4;
    while (std::size_t{1} << kind < bytes) ++kind;
    return kind;
  }

  // The cost of closing grows with the number of pages, so they should be huge.
  void reserve() {
    void* const range = mmap(nullptr, capacity + huge_page, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (range == MAP_FAILED) throw std::bad_alloc();
    start_ = static_cast<char*>(range) +
             (huge_page - reinterpret_cast<std::uintptr_t>(range) % huge_page);
    madvise(start_, capacity, MADV_HUGEPAGE);
  }

  // Threads that write files free what the main thread has allocated.
  std::mutex mutex_;
  char* start_ = nullptr;
  std::size_t used_ = 0;
  bool is_closed_ = false;
  std::array<void*, 64> free_{};
};

}  // namespace ekeland::mock
