#pragma once

#include <vector>

#include "ekeland/expression/expression.hpp"

namespace ekeland {

// The code must need no deeper a stack than that of a parsed formula.
Expression expression_from_code(std::vector<Instruction> code);

}  // namespace ekeland
