#pragma once

#include "ekeland/expression/code.hpp"
#include "ekeland/expression/jet.hpp"
#include "ekeland/expression/real.hpp"

namespace ekeland::arithmetic {

// An Inputs type supplies the leaves of a formula, and thereby chooses its arithmetic.
template <class Point>
struct RealInputs {
  using Scalar = double;
  double t;
  Point const& x;
  double u;

  EKELAND_FORMULA_FUNCTION static double constant(double value) { return value; }
  EKELAND_FORMULA_FUNCTION double time() const { return t; }
  EKELAND_FORMULA_FUNCTION double coordinate(int axis) const { return x[axis]; }
  EKELAND_FORMULA_FUNCTION double solution() const { return u; }
};

template <class Point>
struct JetInputs {
  using Scalar = Jet;
  Variable variable;
  double t;
  Point const& x;
  double u;

  EKELAND_FORMULA_FUNCTION static Jet constant(double value) { return {value, 0, 0}; }
  EKELAND_FORMULA_FUNCTION Jet time() const { return seed(t, Variable::time()); }
  EKELAND_FORMULA_FUNCTION Jet coordinate(int axis) const {
    return seed(x[axis], Variable::axis(axis));
  }
  EKELAND_FORMULA_FUNCTION Jet solution() const { return seed(u, Variable::solution()); }
  EKELAND_FORMULA_FUNCTION Jet seed(double value, Variable leaf) const {
    return {value, leaf == variable ? 1.0 : 0.0, 0};
  }
};

// Runs the code of a formula, or of any subexpression of it; no code gives 0. It stays out of line
// so that a kernel with many formulas holds one copy.
#ifdef __NVCC__
#pragma nv_exec_check_disable  // interval arithmetic exists on the host only
#endif
template <class Inputs>
EKELAND_FORMULA_FUNCTION __attribute__((noinline)) typename Inputs::Scalar interpret(
    Instruction const* code, int size, Inputs const in) {
  using Scalar = typename Inputs::Scalar;
  // The compiler of formulas guarantees that each operand is pushed before it is popped, and that
  // the stack suffices. The top of the stack is kept apart, in registers.
  Scalar stack[formula_stack_size];
  Scalar* slot = stack;
  Scalar top = in.constant(0);
  for (Instruction const* step = code; step != code + size; ++step) {
    // clang-format off
    switch (step->opcode) {
      case Opcode::constant: *slot++ = top; top = in.constant(step->number); continue;
      case Opcode::time: *slot++ = top; top = in.time(); continue;
      case Opcode::coordinate: *slot++ = top; top = in.coordinate(step->integer); continue;
      case Opcode::solution: *slot++ = top; top = in.solution(); continue;
      case Opcode::add_constant: top = top + in.constant(step->number); continue;
      case Opcode::constant_minus: top = in.constant(step->number) - top; continue;
      case Opcode::multiply_constant: top = top * in.constant(step->number); continue;
      case Opcode::divide_by_constant: top = top / in.constant(step->number); continue;
      case Opcode::constant_over: top = in.constant(step->number) / top; continue;
      case Opcode::square: top = square(top); continue;
      case Opcode::integer_power: top = integer_power(top, step->integer); continue;
      case Opcode::real_power: top = pow(top, in.constant(step->number)); continue;
      case Opcode::sin: top = sin(top); continue;
      case Opcode::cos: top = cos(top); continue;
      case Opcode::tan: top = tan(top); continue;
      case Opcode::exp: top = exp(top); continue;
      case Opcode::log: top = log(top); continue;
      case Opcode::sqrt: top = sqrt(top); continue;
      case Opcode::abs: top = abs(top); continue;
      case Opcode::sinh: top = sinh(top); continue;
      case Opcode::cosh: top = cosh(top); continue;
      case Opcode::tanh: top = tanh(top); continue;
      case Opcode::erf: top = erf(top); continue;
      case Opcode::erfc: top = erfc(top); continue;
      case Opcode::table: top = interpolate(*step->polyline, step->integer, top); continue;
      case Opcode::add: top = *--slot + top; continue;
      case Opcode::multiply: top = *--slot * top; continue;
      default: break;
    }
    // The remaining operations mind the order of their operands.
    Scalar const condition = top;
    if (step->opcode == Opcode::select) top = *--slot;
    --slot;
    Scalar const a = step->swapped ? top : *slot;
    Scalar const b = step->swapped ? *slot : top;
    switch (step->opcode) {
      case Opcode::subtract: top = a - b; break;
      case Opcode::divide: top = a / b; break;
      case Opcode::power: top = pow(a, b); break;
      case Opcode::min: top = minimum(a, b); break;
      case Opcode::max: top = maximum(a, b); break;
      case Opcode::less: top = less(a, b); break;
      case Opcode::less_equal: top = less_equal(a, b); break;
      case Opcode::equal: top = equal(a, b); break;
      case Opcode::not_equal: top = in.constant(1) - equal(a, b); break;
      default: top = select(condition, a, b); break;
    }
    // clang-format on
  }
  return top;
}

}  // namespace ekeland::arithmetic
