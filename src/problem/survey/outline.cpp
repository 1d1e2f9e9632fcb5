#include "outline.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ekeland::surveying {
namespace {

constexpr int most_sweeps = 20;

double edge_towards(Region const& region, Profile const& profile, Point const& point, int variable,
                    double level, double end) {
  auto const is_above = [&](double x) { return profile(region.moved(point, variable, x)) > level; };
  double const start = point[variable];
  double inner = start;
  double outer = start;
  for (double step = region.resolution(variable);; step *= 4) {
    outer = step < std::abs(end - start) ? start + std::copysign(step, end - start) : end;
    if (!is_above(outer)) break;
    if (outer == end) return end;
    inner = outer;
  }
  for (int k = 0; k < 7; ++k) {
    double const half = 0.5 * (inner + outer);
    (is_above(half) ? inner : outer) = half;
  }
  return 0.5 * (inner + outer);
}

// Measures along one variable and moves to a better centre. True if that was a marked move.
bool refine(Region const& region, Profile const& profile, Outline& peak, int variable) {
  Point highest = peak.center;
  double greatest = peak.height;
  Profile const watched = [&](Point const& point) {
    double const value = profile(point);
    if (value > greatest) {
      greatest = value;
      highest = point;
    }
    return value;
  };
  Interval const stretch = stretch_above(region, watched, peak.center, variable, peak.height / 2);
  Interval const side = region.sides()[variable];
  bool const fills_side = stretch.lower == side.lower && stretch.upper == side.upper;
  double const before = peak.center[variable];
  Point midway = region.moved(peak.center, variable, middle(stretch));
  double const value_midway = watched(midway);
  bool const has_risen = greatest > 1.1 * peak.height;
  if (value_midway >= 0.95 * greatest) {
    peak.center = std::move(midway);
    peak.height = value_midway;
  } else if (has_risen) {
    peak.center = highest;
    peak.height = greatest;
  }
  double const x = peak.center[variable];
  peak.width[variable] = fills_side ? HUGE_VAL : std::max(x - stretch.lower, stretch.upper - x);
  return has_risen || std::abs(x - before) > 0.1 * length(stretch);
}

}  // namespace

Interval stretch_above(Region const& region, Profile const& profile, Point const& point,
                       int variable, double level) {
  Interval const side = region.sides()[variable];
  return {edge_towards(region, profile, point, variable, level, side.lower),
          edge_towards(region, profile, point, variable, level, side.upper)};
}

Outline outline_peak(Region const& region, Profile const& profile, Point start,
                     std::vector<int> const& variables) {
  Outline peak{std::move(start), Point(region.sides().size(), HUGE_VAL), 0};
  peak.height = profile(peak.center);
  bool has_moved = true;
  for (int sweep = 0; sweep < most_sweeps && has_moved; ++sweep) {
    has_moved = false;
    for (int variable : variables) has_moved = refine(region, profile, peak, variable) || has_moved;
  }
  return peak;
}

double occupied_share(Region const& region, Profile const& profile, Outline const& peak,
                      int variable) {
  constexpr int count = 48;
  constexpr double golden_ratio = 0.6180339887498949;  // never in step with a wave
  Interval const side = region.sides()[variable];
  int above = 0;
  for (int k = 1; k <= count; ++k) {
    double const x = side.lower + std::fmod(k * golden_ratio, 1) * length(side);
    if (profile(region.moved(peak.center, variable, x)) > peak.height / 2) ++above;
  }
  return static_cast<double>(above) / count;
}

}  // namespace ekeland::surveying
