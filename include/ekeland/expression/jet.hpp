#pragma once

#include "ekeland/expression/real.hpp"

namespace ekeland::arithmetic {

// A value with its first and second derivative with respect to one variable. At a kink or a jump
// they are those of the branch that gives the value.
struct Jet {
  double value;
  double first;
  double second;
};

EKELAND_FORMULA_FUNCTION inline bool is_flat(Jet a) { return a.first == 0 && a.second == 0; }

// What does not change contributes nothing, even through an infinite slope such as sqrt's at 0.
EKELAND_FORMULA_FUNCTION inline double carry(double change, double slope) {
  return change == 0 ? 0 : change * slope;
}

// The chain rule, given a function's value and derivatives at a.value.
EKELAND_FORMULA_FUNCTION inline Jet chain(Jet a, double value, double first, double second) {
  return {value, carry(a.first, first), carry(a.first * a.first, second) + carry(a.second, first)};
}

EKELAND_FORMULA_FUNCTION inline Jet operator+(Jet a, Jet b) {
  return {a.value + b.value, a.first + b.first, a.second + b.second};
}
EKELAND_FORMULA_FUNCTION inline Jet operator-(Jet a, Jet b) {
  return {a.value - b.value, a.first - b.first, a.second - b.second};
}

EKELAND_FORMULA_FUNCTION inline Jet operator*(Jet a, Jet b) {
  if (is_flat(a) && is_flat(b)) return {a.value * b.value, 0, 0};
  if (is_flat(a)) return {a.value * b.value, carry(a.value, b.first), carry(a.value, b.second)};
  if (is_flat(b)) return {a.value * b.value, carry(b.value, a.first), carry(b.value, a.second)};
  return {a.value * b.value, a.first * b.value + a.value * b.first,
          a.second * b.value + 2 * a.first * b.first + a.value * b.second};
}

EKELAND_FORMULA_FUNCTION inline Jet operator/(Jet a, Jet b) {
  double const value = a.value / b.value;
  double const inverse = 1 / b.value;
  double const first = carry(a.first - carry(b.first, value), inverse);
  return {value, first,
          carry(a.second - 2 * carry(b.first, first) - carry(b.second, value), inverse)};
}

EKELAND_FORMULA_FUNCTION inline Jet square(Jet a) { return a * a; }

EKELAND_FORMULA_FUNCTION inline Jet integer_power(Jet a, int n) {
  return chain(a, integer_power(a.value, n), carry(n, integer_power(a.value, n - 1)),
               carry(n * (n - 1), integer_power(a.value, n - 2)));
}

EKELAND_FORMULA_FUNCTION inline Jet sin(Jet a) {
  double const value = sin(a.value);
  return is_flat(a) ? Jet{value, 0, 0} : chain(a, value, cos(a.value), -value);
}
EKELAND_FORMULA_FUNCTION inline Jet cos(Jet a) {
  double const value = cos(a.value);
  return is_flat(a) ? Jet{value, 0, 0} : chain(a, value, -sin(a.value), -value);
}
EKELAND_FORMULA_FUNCTION inline Jet tan(Jet a) {
  double const value = tan(a.value);
  double const slope = 1 + value * value;
  return chain(a, value, slope, 2 * value * slope);
}
EKELAND_FORMULA_FUNCTION inline Jet exp(Jet a) {
  double const value = exp(a.value);
  return chain(a, value, value, value);
}
EKELAND_FORMULA_FUNCTION inline Jet log(Jet a) {
  double const slope = 1 / a.value;
  return chain(a, log(a.value), slope, -slope * slope);
}
EKELAND_FORMULA_FUNCTION inline Jet sqrt(Jet a) {
  double const value = sqrt(a.value);
  double const slope = 0.5 / value;
  return chain(a, value, slope, -0.5 * slope / a.value);
}
EKELAND_FORMULA_FUNCTION inline Jet abs(Jet a) {
  return chain(a, abs(a.value), a.value < 0 ? -1 : 1, 0);
}
EKELAND_FORMULA_FUNCTION inline Jet sinh(Jet a) {
  double const value = sinh(a.value);
  return chain(a, value, cosh(a.value), value);
}
EKELAND_FORMULA_FUNCTION inline Jet cosh(Jet a) {
  double const value = cosh(a.value);
  return chain(a, value, sinh(a.value), value);
}
EKELAND_FORMULA_FUNCTION inline Jet tanh(Jet a) {
  double const value = tanh(a.value);
  double const slope = 1 - value * value;
  return chain(a, value, slope, -2 * value * slope);
}
EKELAND_FORMULA_FUNCTION inline Jet erf(Jet a) {
  double const slope = M_2_SQRTPI * exp(-a.value * a.value);
  return chain(a, erf(a.value), slope, -2 * a.value * slope);
}
EKELAND_FORMULA_FUNCTION inline Jet erfc(Jet a) {
  double const slope = -M_2_SQRTPI * exp(-a.value * a.value);
  return chain(a, erfc(a.value), slope, -2 * a.value * slope);
}

EKELAND_FORMULA_FUNCTION inline Jet interpolate(Polyline const& line, int order, Jet a) {
  return chain(a, interpolate(line, order, a.value), order == 0 ? interpolate(line, 1, a.value) : 0,
               0);
}

EKELAND_FORMULA_FUNCTION inline Jet pow(Jet a, Jet b) {
  double const value = pow(a.value, b.value);
  if (is_flat(a) && (is_flat(b) || a.value == 0)) return {value, 0, 0};
  if (!is_flat(b)) return chain(b * log(a), value, value, value);
  double const p = b.value;
  return chain(a, value, carry(p, pow(a.value, p - 1)), carry(p * (p - 1), pow(a.value, p - 2)));
}

// A tie goes to a flat operand, so that max(s, 0)^1.5 has finite derivatives where s is 0.
EKELAND_FORMULA_FUNCTION inline Jet minimum(Jet a, Jet b) {
  return a.value < b.value || (a.value == b.value && is_flat(a)) || std::isnan(a.value) ? a : b;
}
EKELAND_FORMULA_FUNCTION inline Jet maximum(Jet a, Jet b) {
  return a.value > b.value || (a.value == b.value && is_flat(a)) || std::isnan(a.value) ? a : b;
}

EKELAND_FORMULA_FUNCTION inline Jet less(Jet a, Jet b) { return {less(a.value, b.value), 0, 0}; }
EKELAND_FORMULA_FUNCTION inline Jet less_equal(Jet a, Jet b) {
  return {less_equal(a.value, b.value), 0, 0};
}
EKELAND_FORMULA_FUNCTION inline Jet equal(Jet a, Jet b) { return {equal(a.value, b.value), 0, 0}; }

EKELAND_FORMULA_FUNCTION inline Jet select(Jet condition, Jet a, Jet b) {
  if (std::isnan(condition.value)) return condition;
  return condition.value != 0 ? a : b;
}

}  // namespace ekeland::arithmetic

namespace ekeland {
using arithmetic::Jet;
}  // namespace ekeland
