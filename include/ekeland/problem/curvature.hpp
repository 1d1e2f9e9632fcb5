#pragma once

#include <optional>
#include <string>

#include "ekeland/problem/problem.hpp"

namespace ekeland {

// Says why the problem's potential curvature cannot be relied on: it is missing, or a search over
// |u| from 1e-12 to 1e12 finds a smaller second derivative, a concave kink or a jump.
std::optional<std::string> curvature_objection(Problem const& problem);

}  // namespace ekeland
