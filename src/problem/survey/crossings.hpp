#pragma once

#include <vector>

#include "findings.hpp"

namespace ekeland::surveying {

// True for a switch, and for a smooth part that may step from one level to another.
bool may_step(Field const& field, Part const& part);

// Where the part steps as one variable of the point runs over the stretch, in increasing order.
std::vector<Plane> steps_along(Field const& field, Part const& part, Point const& point,
                               int variable, Interval stretch);

// Does the part step at the same position on a neighbouring line?
bool is_flat(Field const& field, Part const& part, Plane const& step);

// The plane with the jumps of the whole datum across it, on the line through the point.
Plane measured(Field const& field, Plane plane, Point const& point);

}  // namespace ekeland::surveying
