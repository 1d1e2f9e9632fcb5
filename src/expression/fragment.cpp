#include "fragment.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "ekeland/expression/interpreter.hpp"

namespace ekeland::formula {
namespace {

// Beyond this, repeated multiplication loses more accuracy than it saves time.
constexpr double max_integer_exponent = 32;

Instruction with_number(Opcode opcode, double number) { return {opcode, false, 0, number}; }

Instruction power_of(double exponent) {
  if (exponent == 2) return {Opcode::square};
  if (exponent == std::round(exponent) && std::abs(exponent) <= max_integer_exponent) {
    return {Opcode::integer_power, false, static_cast<int>(exponent)};
  }
  return with_number(Opcode::real_power, exponent);
}

// The one instruction, if any, that does "a opcode c".
std::optional<Instruction> fuse_right(Opcode opcode, double c) {
  if (opcode == Opcode::add) return with_number(Opcode::add_constant, c);
  if (opcode == Opcode::subtract) return with_number(Opcode::add_constant, -c);
  if (opcode == Opcode::multiply) return with_number(Opcode::multiply_constant, c);
  if (opcode == Opcode::divide) return with_number(Opcode::divide_by_constant, c);
  if (opcode == Opcode::power) return power_of(c);
  return std::nullopt;
}

// The same for "c opcode b".
std::optional<Instruction> fuse_left(Opcode opcode, double c) {
  if (opcode == Opcode::add || opcode == Opcode::multiply) return fuse_right(opcode, c);
  if (opcode == Opcode::subtract) return with_number(Opcode::constant_minus, c);
  if (opcode == Opcode::divide) return with_number(Opcode::constant_over, c);
  return std::nullopt;
}

bool changes_nothing(Instruction const& step) {
  return step == with_number(Opcode::add_constant, 0) ||
         step == with_number(Opcode::multiply_constant, 1) ||
         step == with_number(Opcode::divide_by_constant, 1) || step == power_of(1);
}

// Runs the code itself, so that a folded constant has the bits that evaluation would give.
Fragment folded(Fragment fragment) {
  double const origin[] = {0};
  double const* const x = origin;
  double const value =
      arithmetic::interpret(fragment.code.data(), static_cast<int>(fragment.code.size()),
                            arithmetic::RealInputs<double const*>{0, x, 0});
  fragment.code.assign(1, with_number(Opcode::constant, value));
  fragment.depth = 1;
  return fragment;
}

void append(Fragment& fragment, Fragment const& operand, int values_below) {
  fragment.code.insert(fragment.code.end(), operand.code.begin(), operand.code.end());
  fragment.depth = std::max(fragment.depth, values_below + operand.depth);
}

// With the deeper operand first, the stack grows only with the logarithm of the size.
Fragment both(Fragment a, Fragment b, Instruction& operation) {
  operation.swapped = b.depth > a.depth;
  if (operation.swapped) std::swap(a, b);
  append(a, b, 1);
  return a;
}

}  // namespace

Fragment leaf(Instruction instruction) { return {{instruction}}; }

Fragment constant(double number) { return leaf(with_number(Opcode::constant, number)); }

Fragment unary(Instruction instruction, Fragment a) {
  if (changes_nothing(instruction)) return a;
  bool const is_constant = a.is_constant();
  a.code.push_back(instruction);
  if (is_constant) return folded(std::move(a));
  return a;
}

Fragment binary(Opcode opcode, Fragment a, Fragment b) {
  if (auto const fused = b.is_constant() ? fuse_right(opcode, b.constant()) : std::nullopt) {
    return unary(*fused, std::move(a));
  }
  if (auto const fused = a.is_constant() ? fuse_left(opcode, a.constant()) : std::nullopt) {
    return unary(*fused, std::move(b));
  }
  // Half the work, and the enclosure of a square is never negative.
  if (opcode == Opcode::multiply && a.code == b.code) return unary({Opcode::square}, std::move(a));
  bool const is_constant = a.is_constant() && b.is_constant();
  Instruction operation{opcode};
  Fragment result = both(std::move(a), std::move(b), operation);
  result.code.push_back(operation);
  if (is_constant) return folded(std::move(result));
  return result;
}

Fragment selection(Fragment const& condition, Fragment a, Fragment b) {
  Instruction operation{Opcode::select};
  Fragment result = both(std::move(a), std::move(b), operation);
  append(result, condition, 2);
  result.code.push_back(operation);
  return result;
}

}  // namespace ekeland::formula
