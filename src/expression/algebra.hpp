#pragma once

// New formulas from given ones. Each throws InputError if its result needs too deep a stack.

#include "ekeland/expression/expression.hpp"

namespace ekeland {

// A factor of 0 removes the other factor, even where that has no value.
Expression operator+(Expression const& a, Expression const& b);
Expression operator-(Expression const& a, Expression const& b);
Expression operator*(Expression const& a, Expression const& b);
Expression operator/(Expression const& a, Expression const& b);

Expression substituted(Expression const& formula, Variable variable, Expression const& value);

// Almost everywhere: at a kink it is that of one side, and a jump leaves no trace in it.
Expression derivative(Expression const& formula, Variable variable);
// Whether the variable takes part in a comparison, or in the condition of a where.
bool may_jump_in(Expression const& formula, Variable variable);

}  // namespace ekeland
