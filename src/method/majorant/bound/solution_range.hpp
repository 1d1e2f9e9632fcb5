#pragma once

#include "method/majorant/ansatz/equation.hpp"

namespace ekeland::majorant {

// An interval that the exact solution keeps to, by comparison with solutions that are constant in
// space. Either end may be infinite.
Interval solution_range(Equation const& problem);

}  // namespace ekeland::majorant
