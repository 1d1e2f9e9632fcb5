#pragma once

#include <cstdint>

// Kokkos has such a macro, but host code should be able to evaluate formulas without Kokkos.
#if defined(__CUDACC__) || defined(__HIPCC__)
#define EKELAND_FORMULA_FUNCTION __attribute__((host)) __attribute__((device))
#else
#define EKELAND_FORMULA_FUNCTION
#endif

namespace ekeland {

// Grouped by the number of operands. Below, a and b are operands and c is the instruction's number.
enum class Opcode : std::uint8_t {
  constant,
  time,
  coordinate,
  solution,

  add_constant,        // a + c
  constant_minus,      // c - a
  multiply_constant,   // a c
  divide_by_constant,  // a / c
  constant_over,       // c / a
  square,
  integer_power,  // a^integer
  real_power,     // a^c
  sin,
  cos,
  tan,
  exp,
  log,
  sqrt,
  abs,
  sinh,
  cosh,
  tanh,
  erf,
  erfc,

  add,
  multiply,
  subtract,
  divide,
  power,
  min,
  max,
  less,
  less_equal,
  equal,
  not_equal,

  select,  // the third operand is the condition: a if it holds, else b
};

constexpr int operand_count(Opcode opcode) {
  if (opcode <= Opcode::solution) return 0;
  if (opcode < Opcode::add) return 1;
  return opcode == Opcode::select ? 3 : 2;
}

// One step of a stack machine. Code is postfix and has no jumps, so every subexpression is a
// contiguous range of it.
struct Instruction {
  Opcode opcode = Opcode::constant;
  // The code of b comes before that of a. Doing the deeper operand first keeps the stack small.
  bool swapped = false;
  // The axis, from 0, or the exponent.
  int integer = 0;
  double number = 0;

  friend bool operator==(Instruction const& a, Instruction const& b) {
    return a.opcode == b.opcode && a.swapped == b.swapped && a.integer == b.integer &&
           a.number == b.number;
  }
};

// No code needs more values than this at once.
constexpr int formula_stack_size = 16;

// What a formula can be differentiated with respect to.
class Variable {
 public:
  // Axes count from 0.
  EKELAND_FORMULA_FUNCTION static constexpr Variable axis(int index) { return Variable(index); }
  EKELAND_FORMULA_FUNCTION static constexpr Variable time() { return Variable(-1); }
  EKELAND_FORMULA_FUNCTION static constexpr Variable solution() { return Variable(-2); }

  EKELAND_FORMULA_FUNCTION constexpr bool operator==(Variable other) const {
    return id_ == other.id_;
  }

 private:
  EKELAND_FORMULA_FUNCTION constexpr explicit Variable(int id) : id_(id) {}
  int id_;
};

}  // namespace ekeland
