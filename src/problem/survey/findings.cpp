#include "findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "pieces.hpp"

namespace ekeland::surveying {
namespace {

// Points crowded at a spot still see what lies this many widths away, or is this many times
// narrower or wider.
constexpr double reach = 5;

bool covers(Outline const& known, Outline const& spot, Region const& region) {
  for (int k = 0; k <= region.time(); ++k) {
    double const width = known.width[k];
    if (std::isinf(width)) {
      if (spot.width[k] < narrow_width * region.extent(k)) return false;
    } else if (std::abs(spot.center[k] - known.center[k]) > reach * width ||
               spot.width[k] < width / reach ||
               std::min(spot.width[k], region.extent(k) / 2) > reach * width) {
      return false;
    }
  }
  return true;
}

}  // namespace

bool Findings::add_spot(Region const& region, Outline const& spot) {
  for (Outline const& known : spots) {
    if (covers(known, spot, region)) return false;
  }
  bool is_on_a_bend = false;
  for (int k = 0; k < region.time(); ++k)
    is_on_a_bend = is_on_a_bend || (region.bends_along(k) && std::isfinite(spot.width[k]));
  if (is_on_a_bend) {
    give_up(region.is_sphere() ? "has a narrow feature on the sphere"
                               : "has a narrow feature on a curved face",
            spot.center);
  } else if (spots.size() >= room) {
    give_up(fmt::format("has a thin curved, oblique or moving feature, or brings the narrow spots "
                        "to more than {},",
                        most_spots),
            spot.center);
  } else {
    spots.push_back(spot);
  }
  return true;
}

void Findings::give_up(std::string const& cause, Point const& point) {
  if (unresolved) return;
  unresolved =
      fmt::format("{} near {}", cause, describe_place(point, static_cast<int>(point.size()) - 1));
  if (mentions_time) *unresolved += fmt::format(", t = {:.6g}", point.back());
}

bool Findings::is_in_a_spot(Point const& point) const {
  return std::any_of(spots.begin(), spots.end(), [&](Outline const& spot) {
    for (std::size_t k = 0; k < point.size(); ++k) {
      if (std::abs(point[k] - spot.center[k]) > reach * spot.width[k]) return false;
    }
    return true;
  });
}

void merge_planes(Region const& region, std::vector<Plane>& planes) {
  std::stable_sort(planes.begin(), planes.end(), [](Plane const& a, Plane const& b) {
    return std::tie(a.variable, a.position) < std::tie(b.variable, b.position);
  });
  std::vector<Plane> merged;
  for (Plane const& plane : planes) {
    Plane* const last = merged.empty() ? nullptr : &merged.back();
    if (last == nullptr || last->variable != plane.variable ||
        plane.position - last->position >
            std::max({last->width, plane.width, 8 * region.resolution(plane.variable)})) {
      merged.push_back(plane);
      continue;
    }
    if (plane.width < last->width) last->position = plane.position;
    last->width = std::max(last->width, plane.width);
    last->value_jump = std::max(last->value_jump, plane.value_jump);
    last->slope_jump = std::max(last->slope_jump, plane.slope_jump);
    last->strength = std::max(last->strength, plane.strength);
  }
  planes = std::move(merged);
}

}  // namespace ekeland::surveying
