#include "ekeland/expression/interval.hpp"

#include <algorithm>
#include <cmath>

#include "ekeland/expression/real.hpp"

// Ends are rounded to nearest, like the values that they enclose. Rounding them outwards would
// leave x < 1/2 undecided on [1/2, 1], and so blur every layered conductivity.
namespace ekeland::arithmetic {
namespace {

constexpr Interval everything{-HUGE_VAL, HUGE_VAL};
constexpr Interval yes{1, 1};
constexpr Interval no{0, 0};
constexpr Interval maybe{0, 1};

// A NaN, from an undefined or indeterminate end, leaves nothing known.
Interval spanning(double a, double b) {
  if (std::isnan(a) || std::isnan(b)) return everything;
  return {std::min(a, b), std::max(a, b)};
}

Interval hull(Interval a, Interval b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

bool is_point(Interval a) { return a.lower == a.upper; }

Interval from_zero(Interval a) { return {a.lower > 0 ? a.lower : 0.0, a.upper}; }

// An infinite end stands for numbers that are merely large.
double times(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

Interval reciprocal(Interval a) {
  if (a.lower > 0 || a.upper < 0) return {1 / a.upper, 1 / a.lower};
  if (a.lower == 0 && a.upper > 0) return {1 / a.upper, HUGE_VAL};
  if (a.upper == 0 && a.lower < 0) return {-HUGE_VAL, 1 / a.lower};
  return everything;
}

// Does a hold phase + k period for some integer k? Where rounding leaves doubt, it does.
bool meets(Interval a, double phase, double period) {
  double const first = (a.lower - phase) / period;
  double const last = (a.upper - phase) / period;
  double const doubt = 1e-15 * (1 + std::abs(first) + std::abs(last));
  return !(std::ceil(first - doubt) > last + doubt);
}

Interval wave(Interval a, Interval at_ends, double crest) {
  return {meets(a, crest + M_PI, 2 * M_PI) ? -1 : at_ends.lower,
          meets(a, crest, 2 * M_PI) ? 1 : at_ends.upper};
}

// For a base that is not negative, a power is monotone in each argument.
Interval power_at_corners(Interval a, Interval b) {
  return hull(spanning(pow(a.lower, b.lower), pow(a.upper, b.lower)),
              spanning(pow(a.lower, b.upper), pow(a.upper, b.upper)));
}

}  // namespace

Interval operator+(Interval a, Interval b) {
  return spanning(a.lower + b.lower, a.upper + b.upper);
}

Interval operator-(Interval a, Interval b) {
  return spanning(a.lower - b.upper, a.upper - b.lower);
}

Interval operator*(Interval a, Interval b) {
  return hull(spanning(times(a.lower, b.lower), times(a.upper, b.lower)),
              spanning(times(a.lower, b.upper), times(a.upper, b.upper)));
}

Interval operator/(Interval a, Interval b) {
  bool const is_bounded = std::isfinite(a.lower) && std::isfinite(a.upper);
  if (!is_bounded || (b.lower <= 0 && b.upper >= 0)) return a * reciprocal(b);
  return hull(spanning(a.lower / b.lower, a.upper / b.lower),
              spanning(a.lower / b.upper, a.upper / b.upper));
}

Interval abs(Interval a) {
  return {std::max({0.0, a.lower, -a.upper}), std::max(abs(a.lower), abs(a.upper))};
}

Interval square(Interval a) { return integer_power(a, 2); }

Interval integer_power(Interval a, int exponent) {
  if (exponent < 0) return reciprocal(integer_power(a, -exponent));
  if (exponent % 2 == 0) a = abs(a);
  return spanning(integer_power(a.lower, exponent), integer_power(a.upper, exponent));
}

Interval pow(Interval a, Interval b) {
  // A negative base has a real power only at integer exponents.
  bool const meets_integer = std::ceil(b.lower) <= b.upper;
  if (a.lower >= 0 || !meets_integer) return power_at_corners(from_zero(a), b);
  Interval const size = power_at_corners(abs(a), b);
  if (is_point(b) && std::fmod(b.lower, 2) == 0) return size;
  if (is_point(b) && (b.lower > 0 || a.upper < 0)) return power_at_corners(a, b);
  return {-size.upper, size.upper};
}

Interval sin(Interval a) { return wave(a, spanning(sin(a.lower), sin(a.upper)), M_PI / 2); }
Interval cos(Interval a) { return wave(a, spanning(cos(a.lower), cos(a.upper)), 0); }

Interval tan(Interval a) {
  return meets(a, M_PI / 2, M_PI) ? everything : spanning(tan(a.lower), tan(a.upper));
}

Interval exp(Interval a) { return spanning(exp(a.lower), exp(a.upper)); }
Interval log(Interval a) { return spanning(log(from_zero(a).lower), log(a.upper)); }
Interval sqrt(Interval a) { return spanning(sqrt(from_zero(a).lower), sqrt(a.upper)); }
Interval sinh(Interval a) { return spanning(sinh(a.lower), sinh(a.upper)); }
Interval cosh(Interval a) { return spanning(cosh(abs(a).lower), cosh(abs(a).upper)); }
Interval tanh(Interval a) { return spanning(tanh(a.lower), tanh(a.upper)); }
Interval erf(Interval a) { return spanning(erf(a.lower), erf(a.upper)); }
Interval erfc(Interval a) { return spanning(erfc(a.lower), erfc(a.upper)); }

Interval minimum(Interval a, Interval b) {
  return {std::min(a.lower, b.lower), std::min(a.upper, b.upper)};
}

Interval maximum(Interval a, Interval b) {
  return {std::max(a.lower, b.lower), std::max(a.upper, b.upper)};
}

Interval less(Interval a, Interval b) {
  if (a.upper < b.lower) return yes;
  return a.lower >= b.upper ? no : maybe;
}

Interval less_equal(Interval a, Interval b) { return yes - less(b, a); }

Interval equal(Interval a, Interval b) {
  if (a.upper < b.lower || b.upper < a.lower) return no;
  return is_point(a) && is_point(b) ? yes : maybe;
}

Interval interpolate(Polyline const& line, int order, Interval a) {
  Interval range = spanning(interpolate(line, order, a.lower), interpolate(line, order, a.upper));
  for (int k = line.segment(a.lower); k < line.size && line.knots[k] <= a.upper; ++k) {
    if (line.knots[k] < a.lower) continue;
    double const value = interpolate(line, order, line.knots[k]);
    range = hull(range, {value, value});
  }
  return range;
}

Interval select(Interval condition, Interval a, Interval b) {
  if (condition.lower > 0 || condition.upper < 0) return a;
  return is_point(condition) ? b : hull(a, b);
}

}  // namespace ekeland::arithmetic
