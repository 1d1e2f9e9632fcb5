#pragma once

#include <functional>
#include <vector>

#include "region.hpp"

namespace ekeland::surveying {

// NaN counts as low.
using Profile = std::function<double(Point const&)>;

// A peak with its half-widths at half height; they are infinite where it does not fall that far.
struct Outline {
  Point center;
  Point width;
  double height;
};

// The stretch of one variable around the point on which the profile stays above the level.
Interval stretch_above(Region const& region, Profile const& profile, Point const& point,
                       int variable, double level);

// Climbs from the start to the middle of the nearest peak.
Outline outline_peak(Region const& region, Profile const& profile, Point start,
                     std::vector<int> const& variables);

// The share of the whole line through the peak on which the profile is above half its height.
double occupied_share(Region const& region, Profile const& profile, Outline const& peak,
                      int variable);

}  // namespace ekeland::surveying
