#pragma once

#include <string>
#include <utility>

#include "ekeland/core/views.hpp"

namespace ekeland {

constexpr int tile_points = 8;

// An array of rows by points, stored tile by tile: within a tile a row is one SIMD register on a
// CPU and one coalesced access on a GPU. It does not own its memory.
struct Tiled {
  double* data = nullptr;
  int rows = 0;

  KOKKOS_FUNCTION double* tile(int index) const {
    return data + static_cast<std::size_t>(index) * rows * tile_points;
  }
  KOKKOS_FUNCTION double& operator()(int row, int point) const {
    return tile(point / tile_points)[row * tile_points + point % tile_points];
  }
  // `point` must be the first of a tile.
  KOKKOS_FUNCTION Tiled from(int point) const { return {tile(point / tile_points), rows}; }
};

// Memory that is reused from one iteration to the next, and allocated only to grow.
class Buffer {
 public:
  explicit Buffer(std::string label) : label_(std::move(label)) {}

  // The contents are lost when the buffer grows.
  Vector<double> vector(std::size_t size) {
    if (size > storage_.size()) {
      storage_ = {};
      storage_ = zero_vector(label_, pool::size_class(size));
    }
    return Vector<double>(storage_.data(), size);
  }
  Tiled tiled(int rows, int points) {
    return {vector(static_cast<std::size_t>(rows) * round_up(points, tile_points)).data(), rows};
  }

 private:
  std::string label_;
  Vector<double> storage_;
};

}  // namespace ekeland
