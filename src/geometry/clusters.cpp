#include "ekeland/geometry/clusters.hpp"

#include <algorithm>
#include <numeric>

namespace ekeland {
namespace {

constexpr int smallest_cluster = 32;

// A k-d tree, of which only the order of the leaves is kept.
class Bisection {
 public:
  explicit Bisection(Matrix<double> const& points)
      : coordinates_(to_host(points)), dimension_(points.extent_int(0)), size_(points.extent(1)) {}

  std::vector<double> const& reorder(int count) {
    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    split(order.data(), count);
    for (int axis = 0; axis < dimension_; ++axis) {
      std::vector<double> const unordered(along(axis), along(axis) + count);
      for (int p = 0; p < count; ++p) coordinates_[axis * size_ + p] = unordered[order[p]];
    }
    return coordinates_;
  }

 private:
  double const* along(int axis) const { return &coordinates_[axis * size_]; }

  // A few points tell the extent well enough.
  int longest_axis(int const* points, int count) const {
    int const step = std::max(1, count / 256);
    std::vector<double> extents;
    for (int axis = 0; axis < dimension_; ++axis) {
      double low = along(axis)[points[0]];
      double high = low;
      for (int p = step; p < count; p += step) {
        low = std::min(low, along(axis)[points[p]]);
        high = std::max(high, along(axis)[points[p]]);
      }
      extents.push_back(high - low);
    }
    return static_cast<int>(std::max_element(extents.begin(), extents.end()) - extents.begin());
  }

  void split(int* points, int count) const {
    if (count <= smallest_cluster) return;
    int left = smallest_cluster;
    while (left < count - left) left *= 2;
    double const* const x = along(longest_axis(points, count));
    std::nth_element(points, points + left, points + count,
                     [x](int a, int b) { return x[a] < x[b]; });
    split(points, left);
    split(points + left, count - left);
  }

  std::vector<double> coordinates_;
  int dimension_;
  std::size_t size_;
};

}  // namespace

void cluster_points(Matrix<double> const& points, int count) {
  copy_to_device(points, Bisection(points).reorder(count));
}

}  // namespace ekeland
