#include "ekeland/core/memory_pool.hpp"

#include <algorithm>
#include <new>
#include <stdexcept>
#include <unordered_map>
#include <utility>
#include <vector>

namespace ekeland::pool {
namespace {

// Idle blocks are released when the pool would outgrow the most that was ever in use by this
// factor, and by this many bytes.
constexpr double tolerated_growth = 1.25;
constexpr double spare_bytes = EKELAND_GPU ? 256e6 : 24e6;
// Temporaries die young, and their memory is still in the cache.
constexpr std::size_t recent_blocks = 8;
// Many blocks are searched only after their number has grown by this part.
constexpr std::size_t search_period = 8;

// The blocks for one kind of request.
class Shelf {
 public:
  explicit Shelf(Request const& request) : label_(request.label), request_(request) {}

  bool serves(Request const& request) const {
    return request.make == request_.make && request.rows == request_.rows &&
           request.columns == request_.columns && request.label == label_;
  }
  bool is_empty() const { return lent_.empty() && idle_.empty(); }

  Block const* take_idle() {
    auto const recent = lent_.rbegin() + static_cast<int>(std::min(recent_blocks, lent_.size()));
    auto const found =
        std::find_if(lent_.rbegin(), recent, [](auto const& block) { return block->is_idle(); });
    if (found != recent) {
      auto block = std::move(*found);
      lent_.erase(found.base() - 1);
      return &add(std::move(block));
    }
    if (idle_.empty() && lent_.size() >= next_search_) collect();
    if (idle_.empty()) return nullptr;
    lent_.push_back(std::move(idle_.back()));
    idle_.pop_back();
    return lent_.back().get();
  }

  Block const& add(std::unique_ptr<Block> block) { return *lent_.emplace_back(std::move(block)); }

  // Returns the bytes that stay.
  std::size_t release_idle() {
    collect();
    idle_.clear();
    return lent_.size() * request_.bytes;
  }

 private:
  void collect() {
    for (auto& block : std::exchange(lent_, {}))
      (block->is_idle() ? idle_ : lent_).push_back(std::move(block));
    next_search_ = lent_.size() + lent_.size() / search_period;
  }

  std::string label_;
  // Its label may be gone.
  Request request_;
  // The last was lent last. Some may have become idle since.
  std::vector<std::unique_ptr<Block>> lent_;
  std::vector<std::unique_ptr<Block>> idle_;
  std::size_t next_search_ = 0;
};

class Pool {
 public:
  Block const& find(Request const& request) {
    if (Block const* const idle = shelf_for(request).take_idle()) return *idle;
    auto const bytes = static_cast<double>(request.bytes);
    if (bytes_ + bytes > limit_) {
      release_idle();
      limit_ = std::max(limit_, tolerated_growth * (bytes_ + bytes) + spare_bytes);
    }
    auto block = try_to_make(request);
    if (!block) {
      release_idle();
      block = try_to_make(request);
    }
    if (!block) throw std::bad_alloc();
    bytes_ += bytes;
    return shelf_for(request).add(std::move(block));
  }

 private:
  // Kokkos reports a lack of memory in this way.
  static std::unique_ptr<Block> try_to_make(Request const& request) try {
    return request.make(request);
  } catch (std::runtime_error const&) {
    return nullptr;
  }

  Shelf& shelf_for(Request const& request) {
    auto const [first, end] = shelves_.equal_range(request.bytes);
    auto const found =
        std::find_if(first, end, [&](auto const& entry) { return entry.second.serves(request); });
    return (found != end ? found : shelves_.emplace(request.bytes, request))->second;
  }

  void release_idle() {
    bytes_ = 0;
    for (auto shelf = shelves_.begin(); shelf != shelves_.end();) {
      bytes_ += static_cast<double>(shelf->second.release_idle());
      shelf = shelf->second.is_empty() ? shelves_.erase(shelf) : std::next(shelf);
    }
  }

  std::unordered_multimap<std::size_t, Shelf> shelves_;
  double bytes_ = 0;
  double limit_ = spare_bytes;
};

}  // namespace

std::mutex& guard() {
  static std::mutex mutex;
  return mutex;
}

Block const& find(Request const& request) {
  static std::unique_ptr<Pool> pool;
  if (!pool) {
    pool = std::make_unique<Pool>();
    Kokkos::push_finalize_hook([] { pool.reset(); });
  }
  return pool->find(request);
}

std::size_t size_class(std::size_t size) {
#ifdef __SANITIZE_ADDRESS__
  // So that it sees an access beyond the end.
  return size;
#else
  constexpr std::size_t classes_in_an_octave = 4;
  std::size_t step = 16;
  while (2 * classes_in_an_octave * step < size) step *= 2;
  return (size + step - 1) / step * step;
#endif
}

}  // namespace ekeland::pool
