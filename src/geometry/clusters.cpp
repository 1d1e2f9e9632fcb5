#include "ekeland/geometry/clusters.hpp"

#include <algorithm>
#include <numeric>

#include "ekeland/core/ranks.hpp"
#include "ekeland/geometry/uniform_points.hpp"

namespace ekeland {
namespace {

constexpr int smallest_cluster = 32;

// A k-d tree, of which only the order of the leaves is kept.
class Bisection {
 public:
  explicit Bisection(Matrix<double> const& points)
      : coordinates_(to_host(points)), dimension_(points.extent_int(0)), size_(points.extent(1)) {}

  std::vector<int> order(int count) const {
    std::vector<int> points(count);
    std::iota(points.begin(), points.end(), 0);
    split(points.data(), count);
    return points;
  }

  // Coordinates indexed (axis, point).
  std::vector<double> select(std::vector<int> const& points) const {
    std::vector<double> selected;
    selected.reserve(dimension_ * points.size());
    for (int axis = 0; axis < dimension_; ++axis) {
      for (int const p : points) selected.push_back(along(axis)[p]);
    }
    return selected;
  }

 private:
  double const* along(int axis) const { return coordinates_.data() + axis * size_; }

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

void append_range(std::vector<int>& indices, int begin, int size) {
  for (int i = begin; i < begin + size; ++i) indices.push_back(i);
}

// Whole tiles are as tight as on one rank. They are dealt in runs, because a sweep is faster if a
// tile lies next to the one before, and the last few singly, so that the shares are equal.
OwnPoints deal_clusters(Matrix<double> const& all, int interior_count) {
  constexpr int tile = 2 * smallest_cluster;
  // Odd, or a rank would get the same side of every split at some level of the tree.
  constexpr int run = 15 * tile;
  int const in_runs = interior_count - interior_count % (run * ranks::count());
  Bisection const tree(all);
  auto const order = tree.order(interior_count);
  std::vector<int> own;
  for (int p = 0; p < interior_count; ++p) {
    if (p / (p < in_runs ? run : tile) % ranks::count() == ranks::index()) own.push_back(order[p]);
  }
  int const own_interior_count = static_cast<int>(own.size());
  auto const boundary = ranks::share_of(all.extent_int(1) - interior_count);
  append_range(own, interior_count + boundary.begin, boundary.size);
  Matrix<double> const points("ekeland::geometry::points", all.extent(0), own.size());
  copy_to_device(points, tree.select(own));
  return {points, own_interior_count};
}

}  // namespace

void cluster_points(Matrix<double> const& points, int count) {
  Bisection const tree(points);
  auto order = tree.order(count);
  append_range(order, count, points.extent_int(1) - count);
  copy_to_device(points, tree.select(order));
}

OwnPoints own_clustered_points(Domain const& domain, int interior_count, int boundary_count,
                               RandomStream random) {
  // Every rank holds all points while they are dealt, which must not exhaust a machine.
  constexpr double most_coordinates = 1 << 22;
  if (!EKELAND_GPU && ranks::count() > 1 &&
      (1.0 * interior_count + boundary_count) * domain.dimension() <= most_coordinates) {
    return deal_clusters(uniform_points(domain, interior_count, boundary_count, random),
                         interior_count);
  }
  OwnPoints own{own_uniform_points(domain, interior_count, boundary_count, random),
                ranks::share_of(interior_count).size};
  if (!EKELAND_GPU) cluster_points(own.points, own.interior_count);
  return own;
}

}  // namespace ekeland
