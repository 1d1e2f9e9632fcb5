#pragma once

#include <algorithm>
#include <utility>
#include <vector>

namespace ekeland::majorant {

// For each axis, a probability density that is large on the narrow cells of a grid. Any densities
// give a true bound, and these a good one for a mismatch that lives on such cells.
class CellDensity {
 public:
  explicit CellDensity(std::vector<std::vector<double>> edges) : edges_(std::move(edges)) {
    constexpr double uniform_share = 0.1;
    for (auto const& own : edges_) {
      double total = 0;
      for (std::size_t cell = 0; cell + 1 < own.size(); ++cell)
        total += 1 / (own[cell + 1] - own[cell]);
      auto& heights = heights_.emplace_back();
      for (std::size_t cell = 0; cell + 1 < own.size(); ++cell) {
        double const width = own[cell + 1] - own[cell];
        heights.push_back((1 - uniform_share) / (total * width * width) +
                          uniform_share / (own.back() - own.front()));
      }
    }
  }

  bool exists() const { return edges_.size() > 1; }

  // Their sum over the axes along a face.
  double along_face(int axis_across, double const* x) const {
    double sum = 0;
    for (int axis = 0; axis < static_cast<int>(edges_.size()); ++axis) {
      if (axis == axis_across) continue;
      auto const first = edges_[axis].begin() + 1;
      sum += heights_[axis][std::upper_bound(first, edges_[axis].end() - 1, x[axis]) - first];
    }
    return sum;
  }

 private:
  std::vector<std::vector<double>> edges_;
  std::vector<std::vector<double>> heights_;
};

}  // namespace ekeland::majorant
