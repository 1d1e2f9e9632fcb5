#pragma once

// New formulas from given ones. Each throws InputError if its result needs too deep a stack.

#include <vector>

#include "ekeland/expression/expression.hpp"

namespace ekeland {

// A factor of 0 removes the other factor, even where that has no value.
Expression operator+(Expression const& a, Expression const& b);
Expression operator-(Expression const& a, Expression const& b);
Expression operator*(Expression const& a, Expression const& b);
Expression operator/(Expression const& a, Expression const& b);

// These three take the exponential factors of their operands apart, since those can underflow.
Expression quotient(Expression const& a, Expression const& b);
Expression logarithm(Expression const& formula);
// It has the sign of the formula.
Expression without_exponentials(Expression const& formula);

Expression exponential(Expression const& formula);
Expression clamped(Expression const& formula, Interval range);
// where(condition, a, b)
Expression selection(Expression const& condition, Expression const& a, Expression const& b);

Expression variable_formula(Variable variable);
Expression substituted(Expression const& formula, Variable variable, Expression const& value);

// Almost everywhere: at a kink it is that of one side, and a jump leaves no trace in it.
Expression derivative(Expression const& formula, Variable variable);
// Whether the variable takes part in a comparison, or in the condition of a where.
bool may_jump_in(Expression const& formula, Variable variable);

// The largest subexpressions in t or x that do not depend on u, each once.
std::vector<Expression> parts_without_solution(Expression const& formula);

// One argument of a table, counted from 0, in one place of a formula.
struct TableCall {
  LookupTable const* table;
  int number;
  Expression argument;
};
std::vector<TableCall> table_calls(Expression const& formula);

}  // namespace ekeland
