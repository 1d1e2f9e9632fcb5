#pragma once

#include <optional>
#include <vector>

#include "field.hpp"

namespace ekeland::surveying {

// The search for points at which sign times a part exceeds a level.
struct Hunt {
  Part const* part;
  double sign;
  double level;
  // Where not to look again.
  std::vector<Box> excluded{};

  double height_at(Point const& point) const { return sign * part->formula(point); }
};

// Such a point, as near to a peak as a fixed number of steps can get.
std::optional<Point> find_witness(Field const& field, Hunt const& hunt);

}  // namespace ekeland::surveying
