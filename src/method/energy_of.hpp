#pragma once

#include "ekeland/problem/problem.hpp"

namespace ekeland {

// The problem's own energy, or else the one of its exponent.
std::shared_ptr<Energy const> energy_of(Problem const& problem);

}  // namespace ekeland
