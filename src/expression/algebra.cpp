#include "algebra.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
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
    case Opcode::table: return step.integer > 0 ? constant(0) : formula::unary({Opcode::table, false, 1, 0, step.polyline}, a);
    default: return constant(1);
  }
  // clang-format on
}

// The p of a = c |b|^p, or 0. The product rule would give |b|^p b, as in free convection, a slope
// that has no enclosure at 0.
double power_of_size(Fragment const& a, Fragment const& b) {
  auto code = a.code;
  while (code.back().opcode == Opcode::multiply_constant) code.pop_back();
  Instruction const last = code.back();
  if (code.size() != b.code.size() + 2 || code.end()[-2].opcode != Opcode::abs) return 0;
  code.resize(b.code.size());
  auto const turned = [](Instruction const& step) {
    return Instruction{Opcode::add_constant, false, 0, -step.number};
  };
  auto other = b.code;
  for (auto* const steps : {&code, &other}) {
    if (steps->back().opcode == Opcode::constant_minus) steps->back() = turned(steps->back());
  }
  return code != other                       ? 0
         : last.opcode == Opcode::sqrt       ? 0.5
         : last.opcode == Opcode::real_power ? last.number
                                             : 0;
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
      for (int const k : {0, 1}) {
        if (double const power = power_of_size(of[k], of[1 - k]); power > 0)
          return formula::constant(1 + power) * of[k] * slopes[1 - k];
      }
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

// number * factor * exp(exponent)
struct Factored {
  double number = 1;
  Fragment factor = formula::constant(1);
  Fragment exponent = formula::constant(0);

  Fragment whole() const {
    return formula::constant(number) * (factor * formula::unary({Opcode::exp}, exponent));
  }
};

Factored divided(Factored a, Factored b) {
  auto const cancel = [](Fragment& one, Fragment& other, double neutral) {
    if (one.code == other.code) one = other = formula::constant(neutral);
  };
  cancel(a.factor, b.factor, 1);
  cancel(a.exponent, b.exponent, 0);
  return {a.number / b.number, a.factor / b.factor, a.exponent - b.exponent};
}

Factored factored_operation(Instruction const& step, std::vector<Factored> of) {
  switch (step.opcode) {
    case Opcode::constant:
      return {step.number};
    case Opcode::exp:
      return {1, formula::constant(1), of[0].whole()};
    case Opcode::multiply_constant:
    case Opcode::divide_by_constant:
      of[0].number *= step.opcode == Opcode::multiply_constant ? step.number : 1 / step.number;
      return of[0];
    case Opcode::constant_over:
      return divided({step.number}, of[0]);
    case Opcode::divide:
      return divided(of[0], of[1]);
    case Opcode::multiply:
      return {of[0].number * of[1].number, std::move(of[0].factor) * of[1].factor,
              std::move(of[0].exponent) + of[1].exponent};
    default:
      break;
  }
  if (step.opcode == Opcode::constant_minus && step.number == 0)
    return {-of[0].number, of[0].factor, of[0].exponent};
  Fragment common = formula::constant(0);
  bool const is_sum = step.opcode == Opcode::add || step.opcode == Opcode::subtract;
  if (is_sum && of[0].exponent.code == of[1].exponent.code) {
    std::swap(common, of[0].exponent);
    of[1].exponent = of[0].exponent;
  }
  std::vector<Fragment> operands;
  operands.reserve(of.size());
  for (Factored const& operand : of) operands.push_back(operand.whole());
  return {1, applied(step, std::move(operands)), common};
}

Factored factored(Expression const& expression) {
  return fold_code<Factored>(expression, factored_operation);
}

}  // namespace

Expression quotient(Expression const& a, Expression const& b) {
  return b.is_constant() ? a / b : expression_of(divided(factored(a), factored(b)).whole());
}

Expression without_exponentials(Expression const& formula) {
  Factored parts = factored(formula);
  parts.exponent = formula::constant(0);
  return expression_of(parts.whole());
}

Expression logarithm(Expression const& formula) {
  Factored const parts = factored(formula);
  return expression_of(
      formula::unary({Opcode::log}, formula::constant(parts.number) * parts.factor) +
      parts.exponent);
}

Expression exponential(Expression const& formula) {
  return expression_of(formula::unary({Opcode::exp}, fragment_of(formula)));
}

Expression selection(Expression const& condition, Expression const& a, Expression const& b) {
  if (a == b) return a;
  return expression_of(
      applied({Opcode::select}, {fragment_of(a), fragment_of(b), fragment_of(condition)}));
}

Expression clamped(Expression const& formula, Interval range) {
  Fragment result = fragment_of(formula);
  if (std::isfinite(range.lower))
    result = formula::binary(Opcode::max, result, formula::constant(range.lower));
  if (std::isfinite(range.upper))
    result = formula::binary(Opcode::min, result, formula::constant(range.upper));
  return expression_of(result);
}

Expression variable_formula(Variable variable) {
  if (variable == Variable::time()) return expression_from_code({{Opcode::time}});
  if (variable == Variable::solution()) return expression_from_code({{Opcode::solution}});
  return expression_from_code({{Opcode::coordinate, false, variable.axis_index()}});
}

std::vector<Expression> parts_without_solution(Expression const& formula) {
  std::vector<Expression> parts;
  // Nothing stands for a value that depends on u.
  using Part = std::optional<Fragment>;
  fold_code<Part>(formula, [&](Instruction const& step, std::vector<Part> const& operands) -> Part {
    std::vector<Fragment> known;
    for (Part const& operand : operands) {
      if (operand) known.push_back(*operand);
    }
    if (step.opcode != Opcode::solution && known.size() == operands.size())
      return applied(step, std::move(known));
    for (Fragment const& fragment : known) {
      Expression const part = expression_of(fragment);
      if (!part.is_constant() && std::find(parts.begin(), parts.end(), part) == parts.end())
        parts.push_back(part);
    }
    return std::nullopt;
  });
  return parts;
}

std::vector<TableCall> table_calls(Expression const& formula) {
  std::vector<TableCall> calls;
  auto const& code = formula.code();
  for (auto step = code.begin(); step != code.end(); ++step) {
    if (step->opcode != Opcode::table) continue;
    auto begin = step;
    for (int missing = 1; missing > 0; missing += operand_count(begin->opcode) - 1) --begin;
    TableCall const call{step->polyline->table, step->polyline->argument,
                         expression_from_code({begin, step})};
    auto const is_same = [&](TableCall const& other) {
      return other.table == call.table && other.number == call.number &&
             other.argument == call.argument;
    };
    if (std::none_of(calls.begin(), calls.end(), is_same)) calls.push_back(call);
  }
  return calls;
}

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
    for (Dual& operand : operands) {
      varies = varies || !vanishes(operand.second);
      values.push_back(std::move(operand.first));
      slopes.push_back(std::move(operand.second));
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
    bool const is_step =
        step.opcode >= Opcode::less || (step.opcode == Opcode::table && step.integer > 0);
    may_jump = may_jump || (step.opcode == Opcode::select ? varying[2] > 0 : is_step && count > 0);
    return count;
  });
  return may_jump;
}

}  // namespace ekeland
