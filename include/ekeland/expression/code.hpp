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
  table,  // the polyline at a, or with integer 1 its slope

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

class LookupTable;

// Linear between its knots, and constant beyond them.
struct Polyline {
  int size;
  double const* knots;
  double const* values;
  // On the host: the table that owns it, and the argument of that which it takes.
  LookupTable const* table;
  int argument;

  // The last knot that is not above a, or else the first; never the last of all.
  EKELAND_FORMULA_FUNCTION int segment(double a) const {
    int first = 0;
    for (int count = size - 1; count > 1; count -= count / 2)
      first += knots[first + count / 2] <= a ? count / 2 : 0;
    return first;
  }
  EKELAND_FORMULA_FUNCTION double slope_of(int segment) const {
    return (values[segment + 1] - values[segment]) / (knots[segment + 1] - knots[segment]);
  }
};

// One step of a stack machine. Code is postfix and has no jumps, so every subexpression is a
// contiguous range of it.
struct Instruction {
  Opcode opcode = Opcode::constant;
  // The code of b comes before that of a. Doing the deeper operand first keeps the stack small.
  bool swapped = false;
  // The axis, from 0, or the exponent.
  int integer = 0;
  double number = 0;
  Polyline const* polyline = nullptr;

  friend bool operator==(Instruction const& a, Instruction const& b) {
    return a.opcode == b.opcode && a.swapped == b.swapped && a.integer == b.integer &&
           a.number == b.number && a.polyline == b.polyline;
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

  // For an axis only.
  EKELAND_FORMULA_FUNCTION constexpr int axis_index() const { return id_; }

  EKELAND_FORMULA_FUNCTION constexpr bool operator==(Variable other) const {
    return id_ == other.id_;
  }

 private:
  EKELAND_FORMULA_FUNCTION constexpr explicit Variable(int id) : id_(id) {}
  int id_;
};

}  // namespace ekeland
