#pragma once

#include "ekeland/expression/code.hpp"

namespace ekeland::arithmetic {

// A closed interval; its ends may be infinite but are never NaN. The result of an operation holds,
// up to rounding, every value that it takes where it is defined: sqrt([-1, 4]) is [0, 2].
struct Interval {
  double lower;
  double upper;
};

Interval operator+(Interval a, Interval b);
Interval operator-(Interval a, Interval b);
Interval operator*(Interval a, Interval b);
Interval operator/(Interval a, Interval b);
Interval square(Interval a);
Interval integer_power(Interval a, int exponent);
Interval pow(Interval a, Interval b);

Interval sin(Interval a);
Interval cos(Interval a);
Interval tan(Interval a);
Interval exp(Interval a);
Interval log(Interval a);
Interval sqrt(Interval a);
Interval abs(Interval a);
Interval sinh(Interval a);
Interval cosh(Interval a);
Interval tanh(Interval a);
Interval erf(Interval a);
Interval erfc(Interval a);
Interval interpolate(Polyline const& line, int order, Interval a);

Interval minimum(Interval a, Interval b);
Interval maximum(Interval a, Interval b);
Interval less(Interval a, Interval b);
Interval less_equal(Interval a, Interval b);
Interval equal(Interval a, Interval b);
Interval select(Interval condition, Interval a, Interval b);

}  // namespace ekeland::arithmetic

namespace ekeland {
using arithmetic::Interval;
}  // namespace ekeland
