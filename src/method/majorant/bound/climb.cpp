#include "method/majorant/bound/climb.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"

namespace ekeland::majorant {
namespace {

constexpr int ascents = 15;
// The first crosses the whole domain, and each next one is shorter by the ratio.
constexpr int step_lengths = 8;
constexpr double step_ratio = 0.3;
// In half widths.
constexpr double difference_step = 1e-5;

// Appends the point of the face that is nearest to x + step.
void append_moved(Domain const& domain, double const* x, int face, std::vector<double> const& step,
                  FacePoints& to) {
  int const d = domain.dimension();
  std::vector<double> moved(d);
  for (int axis = 0; axis < d; ++axis)
    moved[axis] = x[axis] + step[axis] * owner_of(domain, face).half_width(axis);
  moved = geometry_of(domain).nearest_on_face(face, std::move(moved));
  to.points.insert(to.points.end(), moved.begin(), moved.end());
  to.faces.push_back(face);
}

}  // namespace

// In high dimension the maximum often sits in a corner, which long steps reach and stay in.
double climb(Domain const& domain, FacePoints starts,
             std::function<std::vector<double>(FacePoints const&)> const& heights_at) {
  std::size_t const d = domain.dimension();
  std::size_t const count = starts.faces.size();
  auto heights = heights_at(starts);
  for (int ascent = 0; ascent < ascents; ++ascent) {
    FacePoints probes;
    for (std::size_t i = 0; i < 2 * d * count; ++i) {
      std::vector<double> step(d);
      step[i / 2 % d] = i % 2 == 0 ? difference_step : -difference_step;
      append_moved(domain, &starts.points[i / (2 * d) * d], starts.faces[i / (2 * d)], step,
                   probes);
    }
    auto const nearby = heights_at(probes);

    FacePoints trials;
    for (std::size_t p = 0; p < count; ++p) {
      std::vector<double> step(d);
      double largest = 0;
      for (std::size_t axis = 0; axis < d; ++axis) {
        double const ahead = nearby[2 * (p * d + axis)];
        double const behind = nearby[2 * (p * d + axis) + 1];
        step[axis] = std::max(ahead, behind) > heights[p] ? ahead - behind : 0;
        largest = std::max(largest, std::abs(step[axis]));
      }
      for (int length = 0; length < step_lengths; ++length) {
        for (double& entry : step) entry *= length > 0 ? step_ratio : largest > 0 ? 2 / largest : 0;
        append_moved(domain, &starts.points[p * d], starts.faces[p], step, trials);
      }
    }
    auto const reached = heights_at(trials);
    for (std::size_t i = 0; i < reached.size(); ++i) {
      std::size_t const p = i / step_lengths;
      if (std::isnan(reached[i])) return HUGE_VAL;
      if (reached[i] <= heights[p]) continue;
      heights[p] = reached[i];
      std::copy_n(&trials.points[i * d], d, &starts.points[p * d]);
    }
  }
  return *std::max_element(heights.begin(), heights.end());
}

}  // namespace ekeland::majorant
