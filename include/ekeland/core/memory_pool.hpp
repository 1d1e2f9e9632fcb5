#pragma once

// Views whose memory is used again once their last copy is gone. A GPU stops for every allocation
// and release, and a CPU takes a page fault for every new page. All kernels share one queue, so a
// kernel that still reads the old contents ends before the next owner's begins.

#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>

#include "ekeland/core/spaces.hpp"

namespace ekeland {
namespace pool {

class Block {
 public:
  virtual ~Block() = default;
  virtual bool is_idle() const = 0;
};

struct Request {
  std::string_view label;
  std::size_t rows;
  std::size_t columns;
  std::size_t bytes;
  // It also tells the types of Views apart.
  std::unique_ptr<Block> (*make)(Request const&);
};

// To be held from the search until the View is copied, so that no block is lent twice.
std::mutex& guard();
// An idle block, or else a new one. Throws std::bad_alloc if there is no room even without the idle
// ones.
Block const& find(Request const& request);
// At least `size`, from a short list, so that vectors of similar sizes share their blocks.
std::size_t size_class(std::size_t size);

template <class View>
struct BlockOf final : Block {
  View view;

  bool is_idle() const override { return view.use_count() == 1; }

  static std::unique_ptr<Block> make(Request const& request) {
    auto block = std::make_unique<BlockOf>();
    auto const how = Kokkos::view_alloc(Kokkos::WithoutInitializing, std::string(request.label));
    if constexpr (static_cast<int>(View::rank) == 1) {
      block->view = View(how, request.rows);
    } else {
      block->view = View(how, request.rows, request.columns);
    }
    return block;
  }
};

template <class View>
View lend(std::string_view label, std::size_t rows, std::size_t columns) {
  Request request{label, rows, columns, sizeof(typename View::value_type), BlockOf<View>::make};
  request.bytes *= rows * columns;
  std::lock_guard<std::mutex> const lock(guard());
  return static_cast<BlockOf<View> const&>(find(request)).view;
}

}  // namespace pool

template <class T, class Space = MemorySpace>
Kokkos::View<T*, Kokkos::LayoutRight, Space> unset_vector(std::string_view label,
                                                          std::size_t size) {
  using View = Kokkos::View<T*, Kokkos::LayoutRight, Space>;
  if (size == 0) return {};
  return View(pool::lend<View>(label, pool::size_class(size), 1), std::pair(std::size_t{0}, size));
}

template <class T>
Matrix<T> unset_matrix(std::string_view label, std::size_t rows, std::size_t columns) {
  if (rows * columns == 0) return Matrix<T>(static_cast<T*>(nullptr), rows, columns);
  return pool::lend<Matrix<T>>(label, rows, columns);
}

}  // namespace ekeland
