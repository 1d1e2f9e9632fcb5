#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace ekeland::majorant {

// For each axis, a probability density that is large on the narrow cells of a grid. Any densities
// give a true bound, and these a good one for a defect that lives on such cells.
class CellDensity {
 public:
  // Cells below the given width for their axis count as if they had it.
  CellDensity(std::vector<std::vector<double>> edges, std::vector<double> const& least_widths)
      : edges_(std::move(edges)) {
    constexpr double uniform_share = 0.1;
    for (auto const& own : edges_) {
      double const least = least_widths[heights_.size()];
      auto& heights = heights_.emplace_back();
      double total = 0;
      for (std::size_t cell = 0; cell + 1 < own.size(); ++cell) {
        double const width = own[cell + 1] - own[cell];
        total += width * heights.emplace_back(std::pow(std::max(width, least), -2));
      }
      for (double& height : heights)
        height = (1 - uniform_share) * height / total + uniform_share / (own.back() - own.front());
    }
  }

  int axis_count() const { return static_cast<int>(edges_.size()); }

  double at(int axis, double x) const {
    auto const first = edges_[axis].begin() + 1;
    return heights_[axis][std::upper_bound(first, edges_[axis].end() - 1, x) - first];
  }

  // Their sum over the axes along a face.
  double along_face(int axis_across, double const* x) const {
    double sum = 0;
    for (int axis = 0; axis < axis_count(); ++axis)
      sum += axis == axis_across ? 0 : at(axis, x[axis]);
    return sum;
  }

 private:
  std::vector<std::vector<double>> edges_;
  std::vector<std::vector<double>> heights_;
};

}  // namespace ekeland::majorant
