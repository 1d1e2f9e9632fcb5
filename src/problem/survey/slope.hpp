#pragma once

#include <algorithm>
#include <bitset>
#include <cmath>

#include "ekeland/expression/interval.hpp"

// An arithmetic for the interpreter that bounds how fast a formula can change on a box.
namespace ekeland::surveying {

struct Slope {
  // Variables beyond these share a bit, which only loosens the bound.
  static constexpr int set_size = 256;
  using Set = std::bitset<set_size>;

  Interval value;
  // At least the size of the derivative along any one variable.
  double rate;
  Set variables;
};

inline double magnitude(Interval a) { return abs(a).upper; }
// What does not change contributes nothing, even through an infinite slope.
inline double carried(double rate, double slope) {
  return rate == 0 || slope == 0 ? 0 : rate * slope;
}

inline Slope chain(Slope const& a, Interval value, Interval slope) {
  return {value, carried(a.rate, magnitude(slope)), a.variables};
}

// Rates along different variables do not add up, which keeps a sum over a hundred axes gentle.
inline Slope chain(Slope const& a, Slope const& b, Interval value, double by_a, double by_b) {
  double const first = carried(a.rate, by_a);
  double const second = carried(b.rate, by_b);
  bool const overlap = (a.variables & b.variables).any();
  return {value, overlap ? first + second : std::max(first, second), a.variables | b.variables};
}

inline Slope jump(Slope const& a, Slope const& b, Interval truth) {
  double const slope = truth.lower == truth.upper ? 0 : HUGE_VAL;
  return chain(a, b, truth, slope, slope);
}

inline Slope either(Slope const& a, Slope const& b, Interval value) {
  return {value, std::max(a.rate, b.rate), a.variables | b.variables};
}

inline Interval exactly(double value) { return {value, value}; }
inline Interval bell(Interval a) { return exactly(M_2_SQRTPI) * exp(exactly(0) - square(a)); }

inline Slope operator+(Slope const& a, Slope const& b) {
  return chain(a, b, a.value + b.value, 1, 1);
}
inline Slope operator-(Slope const& a, Slope const& b) {
  return chain(a, b, a.value - b.value, 1, 1);
}
inline Slope operator*(Slope const& a, Slope const& b) {
  return chain(a, b, a.value * b.value, magnitude(b.value), magnitude(a.value));
}
inline Slope operator/(Slope const& a, Slope const& b) {
  Interval const value = a.value / b.value;
  return chain(a, b, value, magnitude(exactly(1) / b.value), magnitude(value / b.value));
}
inline Slope pow(Slope const& a, Slope const& b) {
  Interval const value = pow(a.value, b.value);
  return chain(a, b, value, magnitude(b.value * pow(a.value, b.value - exactly(1))),
               magnitude(value * log(a.value)));
}
inline Slope integer_power(Slope const& a, int n) {
  return chain(a, integer_power(a.value, n), exactly(n) * integer_power(a.value, n - 1));
}
inline Slope square(Slope const& a) { return integer_power(a, 2); }

inline Slope sin(Slope const& a) { return chain(a, sin(a.value), cos(a.value)); }
inline Slope cos(Slope const& a) { return chain(a, cos(a.value), sin(a.value)); }
inline Slope tan(Slope const& a) { return chain(a, tan(a.value), integer_power(cos(a.value), -2)); }
inline Slope exp(Slope const& a) { return chain(a, exp(a.value), exp(a.value)); }
inline Slope log(Slope const& a) { return chain(a, log(a.value), exactly(1) / a.value); }
inline Slope sqrt(Slope const& a) { return chain(a, sqrt(a.value), exactly(0.5) / sqrt(a.value)); }
inline Slope abs(Slope const& a) { return chain(a, abs(a.value), exactly(1)); }
inline Slope sinh(Slope const& a) { return chain(a, sinh(a.value), cosh(a.value)); }
inline Slope cosh(Slope const& a) { return chain(a, cosh(a.value), sinh(a.value)); }
inline Slope tanh(Slope const& a) {
  return chain(a, tanh(a.value), exactly(1) - square(tanh(a.value)));
}
inline Slope erf(Slope const& a) { return chain(a, erf(a.value), bell(a.value)); }
inline Slope erfc(Slope const& a) { return chain(a, erfc(a.value), bell(a.value)); }

inline Slope interpolate(Polyline const& line, int order, Slope const& a) {
  Interval const value = interpolate(line, order, a.value);
  return order == 0 ? chain(a, value, interpolate(line, 1, a.value)) : jump(a, a, value);
}

inline Slope minimum(Slope const& a, Slope const& b) {
  return either(a, b, minimum(a.value, b.value));
}
inline Slope maximum(Slope const& a, Slope const& b) {
  return either(a, b, maximum(a.value, b.value));
}
inline Slope less(Slope const& a, Slope const& b) { return jump(a, b, less(a.value, b.value)); }
inline Slope less_equal(Slope const& a, Slope const& b) {
  return jump(a, b, less_equal(a.value, b.value));
}
inline Slope equal(Slope const& a, Slope const& b) { return jump(a, b, equal(a.value, b.value)); }

inline Slope select(Slope const& condition, Slope const& a, Slope const& b) {
  if (condition.value.lower > 0 || condition.value.upper < 0) return a;
  if (condition.value.lower == condition.value.upper) return b;
  Slope const both = either(a, b, select(condition.value, a.value, b.value));
  return chain(both, condition, both.value, 1, HUGE_VAL);
}

}  // namespace ekeland::surveying
