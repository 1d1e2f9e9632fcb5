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

  // The level lies beyond the usual values of the part by this share of their range.
  static Hunt beyond_usual(Part const& part, double sign, double share);
  double height_at(Point const& point) const { return sign * part->formula(point); }
};

struct Verdict {
  // Such a point, as near to a peak as a fixed number of steps can get.
  std::optional<Point> witness;
  // Whether enclosures show that there is none.
  bool is_disproved;
};

Verdict search(Field const& field, Hunt const& hunt);

}  // namespace ekeland::surveying
