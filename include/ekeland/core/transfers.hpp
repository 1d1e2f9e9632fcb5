#pragma once

// Copies to, from and within the device. They join the queue of the kernels, so only the reading of
// a result makes the host wait. All Views here are contiguous.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <type_traits>
#include <vector>

#include "ekeland/core/memory_pool.hpp"

namespace ekeland {

// Until the queue is empty. Kokkos Tools sees it as the region ekeland::core::wait.
void wait_for_device();

// The source may go as soon as this returns.
void upload_bytes(void* to, void const* from, std::size_t bytes);
void copy_bytes(void* to, void const* from, std::size_t bytes);

class ByteDownload {
 public:
  ByteDownload() = default;
  ByteDownload(void const* from, std::size_t bytes);
  // Waits, unless the host has waited since the copy began.
  void const* data() const;
  void const* peek() const;

 private:
  std::shared_ptr<void const> host_;
  std::uint64_t earlier_waits_ = 0;
};

// The entries that a View has at this place in the queue. Downloads that all begin before the first
// is read share one wait.
template <class T = double>
class Download {
 public:
  Download() = default;
  template <class View>
  explicit Download(View const& view)
      : bytes_(view.data(), view.size() * sizeof(T)), size_(view.size()) {
    static_assert(std::is_same_v<typename View::non_const_value_type, T>);
  }

  std::size_t size() const { return size_; }
  // Null if the host would have to wait for the entries, which on a CPU it never has to.
  T const* peek() const { return static_cast<T const*>(bytes_.peek()); }
  T const* begin() const { return static_cast<T const*>(bytes_.data()); }
  T const* end() const { return begin() + size_; }
  T const& operator[](std::size_t i) const { return begin()[i]; }
  std::vector<double> values() const { return {begin(), end()}; }

 private:
  ByteDownload bytes_;
  std::size_t size_ = 0;
};

// The entries in memory order.
template <class View>
std::vector<double> to_host(View const& view) {
#if EKELAND_GPU
  return Download<typename View::non_const_value_type>(view).values();
#else
  wait_for_device();
  return {view.data(), view.data() + view.size()};
#endif
}

// Overwrites the leading entries.
template <class View, class Source>
void copy_to_device(View const& view, std::vector<Source> const& source) {
  using T = typename View::value_type;
  if constexpr (std::is_same_v<T, Source>) {
    upload_bytes(view.data(), source.data(),
                 sizeof(T) * (source.size() < view.size() ? source.size() : view.size()));
  } else {
    copy_to_device(view, std::vector<T>(source.begin(), source.end()));
  }
}

template <class T, class Source>
Vector<T> to_device(std::string_view label, std::vector<Source> const& source) {
  auto view = unset_vector<T>(label, source.size());
  copy_to_device(view, source);
  return view;
}

// Between Views of one type and size.
template <class View>
void copy_on_device(View const& to, View const& from) {
  copy_bytes(to.data(), from.data(), sizeof(typename View::value_type) * to.size());
}

template <class T>
struct FillKernel {
  T* entries;
  T value;
  KOKKOS_FUNCTION void operator()(std::int64_t i) const { entries[i] = value; }
};

template <class View>
void fill(View const& view, typename View::value_type value) {
  using Entries = Kokkos::RangePolicy<ExecutionSpace, Kokkos::IndexType<std::int64_t>>;
  Kokkos::parallel_for("ekeland::core::fill", Entries(0, view.size()),
                       FillKernel<typename View::value_type>{view.data(), value});
}

template <class T = double>
Vector<T> zero_vector(std::string_view label, std::size_t size) {
  auto vector = unset_vector<T>(label, size);
  fill(vector, 0);
  return vector;
}

}  // namespace ekeland
