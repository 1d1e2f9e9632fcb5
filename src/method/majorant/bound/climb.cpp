#include "method/majorant/bound/climb.hpp"

#include <algorithm>
#include <cmath>

namespace ekeland::majorant {
namespace {

constexpr int ascents = 15;
constexpr int step_lengths = 8;

// Appends the point of the face that is nearest to x + step.
void append_moved(Domain const& domain, double const* x, int face, std::vector<double> const& step,
                  FacePoints& to) {
  int const d = domain.dimension();
  std::vector<double> moved(d);
  double square = 0;
  for (int axis = 0; axis < d; ++axis) {
    moved[axis] = x[axis] + step[axis] * domain.half_width(axis);
    square += std::pow((moved[axis] - domain.center(axis)) / domain.half_width(axis), 2);
  }
  for (int axis = 0; axis < d; ++axis) {
    if (domain.shape() == Shape::ball) {
      double const offset = moved[axis] - domain.center(axis);
      to.points.push_back(square > 0 ? domain.center(axis) + offset / std::sqrt(square) : x[axis]);
    } else {
      double const within = std::clamp(moved[axis], domain.lower()[axis], domain.upper()[axis]);
      to.points.push_back(axis == face / 2 ? x[axis] : within);
    }
  }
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
      step[i / 2 % d] = i % 2 == 0 ? 1e-5 : -1e-5;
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
        for (double& entry : step) entry *= length > 0 ? 0.3 : largest > 0 ? 2 / largest : 0;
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
