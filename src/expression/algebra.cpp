#include "algebra.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "ekeland/core/error.hpp"
#include "fragment.hpp"
#include "from_code.hpp"

namespace ekeland {
namespace {

using formula::Fragment;

// Calls `apply` for each instruction with what it returned for the operands a, b and the condition.
template <class Value, class Apply>
Value fold_code(Expression const& expression, Apply const& apply) {
  std::vector<Value> stack;
  for (Instruction const& step : expression.code()) {
    auto const first = stack.end() - operand_count(step.opcode);
    std::vector<Value> operands(std::make_move_iterator(first),
                                std::make_move_iterator(stack.end()));
    stack.erase(first, stack.end());
    if (step.swapped) std::swap(operands[0], operands[1]);
    stack.push_back(apply(step, std::move(operands)));
  }
  return stack.back();
}

Fragment applied(Instruction const& step, std::vector<Fragment> of) {
  if (of.empty()) return formula::leaf(step);
  if (of.size() == 1) return formula::unary(step, std::move(of[0]));
  if (of.size() == 2) return formula::binary(step.opcode, std::move(of[0]), std::move(of[1]));
  if (of[2].is_constant() && !std::isnan(of[2].constant()))
    return of[of[2].constant() != 0 ? 0 : 1];
  return formula::selection(of[2], std::move(of[0]), std::move(of[1]));
}

Fragment fragment_of(Expression const& expression) {
  return fold_code<Fragment>(expression, applied);
}

Expression expression_of(Fragment fragment) {
  if (fragment.depth > formula_stack_size)
    throw InputError("a formula nests too deeply for the program to transform it; nest less");
  return fragment.is_constant() ? Expression(fragment.constant())
                                : expression_from_code(std::move(fragment.code));
}

bool is_leaf_of(Instruction const& step, Variable variable) {
  if (step.opcode == Opcode::time) return variable == Variable::time();
  if (step.opcode == Opcode::solution) return variable == Variable::solution();
  return step.opcode == Opcode::coordinate && variable == Variable::axis(step.integer);
}

bool vanishes(Fragment const& a) { return a.is_constant() && a.constant() == 0; }

Fragment operator+(Fragment a, Fragment b) {
  return formula::binary(Opcode::add, std::move(a), std::move(b));
}
Fragment operator-(Fragment a, Fragment b) {
  return formula::binary(Opcode::subtract, std::move(a), std::move(b));
}
Fragment operator*(Fragment a, Fragment b) {
  if (vanishes(a) || vanishes(b)) return formula::constant(0);
  return formula::binary(Opcode::multiply, std::move(a), std::move(b));
}
Fragment operator/(Fragment a, Fragment b) {
  return vanishes(a) ? a : formula::binary(Opcode::divide, std::move(a), std::move(b));
}

// The derivative of a function of one operand with respect to that.
Fragment outer_derivative(Instruction const& step, Fragment const& a) {
  using formula::constant;
  auto const of = [&](Opcode opcode) { return formula::unary({opcode}, a); };
  auto const to_the = [](Fragment base, double exponent) {
    return exponent == 0 ? constant(1)
                         : formula::binary(Opcode::power, std::move(base), constant(exponent));
  };
  auto const bell = [&] { return formula::unary({Opcode::exp}, constant(0) - to_the(a, 2)); };
  // clang-format off
  switch (step.opcode) {
    case Opcode::constant_minus: return constant(-1);
    case Opcode::multiply_constant: return constant(step.number);
    case Opcode::divide_by_constant: return constant(1 / step.number);
    case Opcode::constant_over: return constant(-step.number) * to_the(a, -2);
    case Opcode::square: return constant(2) * a;
    case Opcode::integer_power: return constant(step.integer) * to_the(a, step.integer - 1);
    case Opcode::real_power: return constant(step.number) * to_the(a, step.number - 1);
    case Opcode::sin: return of(Opcode::cos);
    case Opcode::cos: return constant(0) - of(Opcode::sin);
    case Opcode::tan: return to_the(of(Opcode::cos), -2);
    case Opcode::exp: return of(Opcode::exp);
    case Opcode::log: return constant(1) / a;
    case Opcode::sqrt: return constant(0.5) / of(Opcode::sqrt);
    case Opcode::abs: return constant(1) - constant(2) * formula::binary(Opcode::less, a, constant(0));
    case Opcode::sinh: return of(Opcode::cosh);
    case Opcode::cosh: return of(Opcode::sinh);
    case Opcode::tanh: return constant(1) - to_the(of(Opcode::tanh), 2);
    case Opcode::erf: return constant(M_2_SQRTPI) * bell();
    case Opcode::erfc: return constant(-M_2_SQRTPI) * bell();
    default: return constant(1);
  }
  // clang-format on
}

// From the operands and their derivatives, of which one at least is not 0.
Fragment chain_rule(Instruction const& step, std::vector<Fragment> const& of,
                    std::vector<Fragment> const& slopes) {
  if (of.size() == 1) return outer_derivative(step, of[0]) * slopes[0];
  Fragment const& a = of[0];
  Fragment const& b = of[1];
  switch (step.opcode) {
    case Opcode::add:
      return slopes[0] + slopes[1];
    case Opcode::subtract:
      return slopes[0] - slopes[1];
    case Opcode::multiply:
      return slopes[0] * b + a * slopes[1];
    case Opcode::divide:
      return slopes[0] / b - a * slopes[1] / (b * b);
    case Opcode::power:
      return b * formula::binary(Opcode::power, a, b - formula::constant(1)) * slopes[0] +
             applied(step, of) * formula::unary({Opcode::log}, a) * slopes[1];
    case Opcode::min:
      return formula::selection(formula::binary(Opcode::less, a, b), slopes[0], slopes[1]);
    case Opcode::max:
      return formula::selection(formula::binary(Opcode::less, b, a), slopes[0], slopes[1]);
    case Opcode::select:
      return applied(step, {slopes[0], slopes[1], of[2]});
    default:
      return formula::constant(0);
  }
}

}  // namespace

Expression operator+(Expression const& a, Expression const& b) {
  return expression_of(fragment_of(a) + fragment_of(b));
}
Expression operator-(Expression const& a, Expression const& b) {
  return expression_of(fragment_of(a) - fragment_of(b));
}
Expression operator*(Expression const& a, Expression const& b) {
  return expression_of(fragment_of(a) * fragment_of(b));
}
Expression operator/(Expression const& a, Expression const& b) {
  return expression_of(fragment_of(a) / fragment_of(b));
}

Expression substituted(Expression const& formula, Variable variable, Expression const& value) {
  Fragment const replacement = fragment_of(value);
  return expression_of(
      fold_code<Fragment>(formula, [&](Instruction const& step, std::vector<Fragment> operands) {
        if (step.opcode == Opcode::multiply) return std::move(operands[0]) * std::move(operands[1]);
        return is_leaf_of(step, variable) ? replacement : applied(step, std::move(operands));
      }));
}

Expression derivative(Expression const& formula, Variable variable) {
  using Dual = std::pair<Fragment, Fragment>;
  auto const apply = [&](Instruction const& step, std::vector<Dual> operands) {
    std::vector<Fragment> values;
    std::vector<Fragment> slopes;
    bool varies = false;
    for (auto& [value, slope] : operands) {
      varies = varies || !vanishes(slope);
      values.push_back(std::move(value));
      slopes.push_back(std::move(slope));
    }
    Fragment slope = varies ? chain_rule(step, values, slopes)
                            : formula::constant(is_leaf_of(step, variable) ? 1 : 0);
    return Dual(applied(step, std::move(values)), std::move(slope));
  };
  return expression_of(fold_code<Dual>(formula, apply).second);
}

bool may_jump_in(Expression const& formula, Variable variable) {
  bool may_jump = false;
  fold_code<int>(formula, [&](Instruction const& step, std::vector<int> const& varying) {
    int count = is_leaf_of(step, variable) ? 1 : 0;
    for (int const own : varying) count += own;
    may_jump =
        may_jump ||
        (step.opcode == Opcode::select ? varying[2] > 0 : step.opcode >= Opcode::less && count > 0);
    return count;
  });
  return may_jump;
}

}  // namespace ekeland
