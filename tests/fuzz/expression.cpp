// The input is a formula.

#include "ekeland/expression/expression.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "target.hpp"

namespace ekeland::fuzz {
namespace {

Scope const scope{3, {{"k", 0.5}, {"T", -2}}, {{"a", {1, 2, 3}}}, true, true, true};

// The interpreter relies on this, and checks none of it.
void check_code(Expression const& formula) {
  int depth = 0;
  for (Instruction const& step : formula.code()) {
    require(depth >= operand_count(step.opcode), "operands are pushed before they are popped");
    depth += 1 - operand_count(step.opcode);
    require(depth <= formula_stack_size, "the stack suffices");
    if (step.opcode != Opcode::coordinate) continue;
    require(step.integer >= 0 && step.integer < scope.dimension, "the coordinate exists");
    require(formula.depends_on_axis(step.integer), "the axes are all listed");
  }
  require(depth == 1, "one value is left");
  require(!formula.is_constant() || std::isfinite(formula.constant()), "a constant is finite");
}

bool agree(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }

void check_values(Expression const& formula) {
  double const x[] = {0.25, -1.5, 0};
  double moved[] = {7, 7, 7};
  for (int const axis : formula.axes()) moved[axis] = x[axis];
  double const value = formula(0.5, x, 2);
  require(agree(value, formula(formula.depends_on_time() ? 0.5 : 7, moved,
                               formula.depends_on_solution() ? 2 : 7)),
          "the value depends only on the variables that are listed");
  require(agree(formula.jet(Variable::axis(0), 0.5, x, 2).value,
                formula.jet(Variable::time(), 0.5, x, 2).value),
          "the value of a jet does not depend on its direction");

  Interval const box[] = {{0, 1}, {-2, 3}, {0, 0}};
  Interval const range = formula.enclose({0, 1}, box, {-1, 2});
  require(range.lower <= range.upper, "an enclosure is an interval");
}

void check_other_spelling(Expression const& formula) {
  std::string text = "\t";
  for (char const c : formula.text()) text += c == '^' ? " ** " : std::string(1, c);
  auto const other = Expression::parse(text, scope);
  auto const is_same = [](Instruction const& a, Instruction const& b) {
    return a == b || (a.opcode == b.opcode && std::isnan(a.number) && std::isnan(b.number));
  };
  require(std::equal(formula.code().begin(), formula.code().end(), other.code().begin(),
                     other.code().end(), is_same),
          "** means ^");
}

void check(std::string_view text) {
  auto const formula = unless_refused(
      [&] { return Expression::parse(text, scope); },
      [](auto message) { require(starts_with(message, "column "), "a column is named", message); });
  if (!formula) return;
  check_code(*formula);
  check_values(*formula);
  check_other_spelling(*formula);
}

}  // namespace
}  // namespace ekeland::fuzz

extern "C" int LLVMFuzzerTestOneInput(std::uint8_t const* data, std::size_t size) {
  ekeland::fuzz::check(ekeland::fuzz::as_text(data, size));
  return 0;
}
