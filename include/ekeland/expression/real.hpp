#pragma once

#include <cmath>

#include "ekeland/expression/code.hpp"

// The operations of formulas on doubles; jet.hpp and interval.hpp overload them. They have their
// own namespace so that they do not hide the functions of <cmath> from the rest of the program.
namespace ekeland::arithmetic {

using std::abs;
using std::cos;
using std::cosh;
using std::erf;
using std::erfc;
using std::exp;
using std::log;
using std::pow;
using std::sin;
using std::sinh;
using std::sqrt;
using std::tan;
using std::tanh;

EKELAND_FORMULA_FUNCTION inline double square(double a) { return a * a; }

EKELAND_FORMULA_FUNCTION inline double integer_power(double a, int exponent) {
  double product = 1;
  for (int rest = exponent < 0 ? -exponent : exponent; rest != 0; rest /= 2) {
    if (rest % 2 != 0) product *= a;
    a *= a;
  }
  return exponent < 0 ? 1 / product : product;
}

// Everything below passes on a NaN, which would otherwise turn bad data into a plausible number.

EKELAND_FORMULA_FUNCTION inline double minimum(double a, double b) {
  return a <= b || std::isnan(a) ? a : b;
}
EKELAND_FORMULA_FUNCTION inline double maximum(double a, double b) {
  return a >= b || std::isnan(a) ? a : b;
}

EKELAND_FORMULA_FUNCTION inline double truth(bool holds, double a, double b) {
  if (std::isnan(a) || std::isnan(b)) return a + b;
  return holds ? 1 : 0;
}
EKELAND_FORMULA_FUNCTION inline double less(double a, double b) { return truth(a < b, a, b); }
EKELAND_FORMULA_FUNCTION inline double less_equal(double a, double b) {
  return truth(a <= b, a, b);
}
EKELAND_FORMULA_FUNCTION inline double equal(double a, double b) { return truth(a == b, a, b); }

EKELAND_FORMULA_FUNCTION inline double select(double condition, double a, double b) {
  if (std::isnan(condition)) return condition;
  return condition != 0 ? a : b;
}

// The value or, with the order 1, the slope.
EKELAND_FORMULA_FUNCTION inline double interpolate(Polyline const& line, int order, double a) {
  if (a < line.knots[0]) return order == 0 ? line.values[0] : 0;
  if (a > line.knots[line.size - 1]) return order == 0 ? line.values[line.size - 1] : 0;
  int const k = line.segment(a);
  double const way = (a - line.knots[k]) / (line.knots[k + 1] - line.knots[k]);
  if (order > 0) return std::isnan(a) ? a : line.slope_of(k);
  return way == 1 ? line.values[k + 1]
                  : line.values[k] + way * (line.values[k + 1] - line.values[k]);
}

}  // namespace ekeland::arithmetic
