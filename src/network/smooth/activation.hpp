#pragma once

#include <cmath>
#include <type_traits>

#include "ekeland/network/smooth_weights.hpp"

namespace ekeland::smooth {

#if !EKELAND_GPU
// The C library has no portable SIMD functions, hence these two, which are accurate to a few units
// of 1e-16. Adding and subtracting 1.5 * 2^52 rounds to a whole number.
template <class Pack>
inline void pack_sincos(Pack x, Pack& sine, Pack& cosine) {
  constexpr double rounder = 0x1.8p52;
  Pack const turns = (x * M_1_PI + rounder) - rounder;
  Pack const odd = turns - 2 * ((turns * 0.5 + rounder) - rounder);
  Pack const sign = 1 - 2 * odd * odd;
  Pack const rest = (x - turns * 0x1.921fb54p1) - turns * 0x1.10b4611a62633p-29;
  Pack const square = rest * rest;
  Pack odd_series{};
  Pack even_series{};
  double coefficient = -1 / 1124000727777607680000.0;  // 1 / 22!
#pragma GCC unroll 11
  for (int n = 22; n > 0; n -= 2) {
    even_series = even_series * square + coefficient;
    odd_series = odd_series * square - coefficient * n;
    coefficient *= -n * (n - 1);
  }
  sine = sign * rest * odd_series;
  cosine = sign * (1 + square * even_series);
}

// A Pade approximant of tanh(x / 64) as a fraction, whose argument is then doubled six times.
template <class Pack>
inline Pack pack_tanh(Pack x) {
  Pack const limit = Pack{} + 20;
  Pack const y = (x > limit ? limit : x < -limit ? -limit : x) * (1.0 / 64);
  Pack const square = y * y;
  Pack above = y * (1 + square * (1260.0 / 10395 + square * (21.0 / 10395)));
  Pack below = 1 + square * (4725.0 / 10395 + square * (210.0 / 10395 + square * (1.0 / 10395)));
#pragma GCC unroll 6
  for (int doubling = 0; doubling < 6; ++doubling) {
    Pack const product = above * below;
    below = above * above + below * below;
    above = product + product;
  }
  return above / below;
}
#endif

// The value and three derivatives.
template <class Value>
struct Activated {
  Value value, first, second, third;
};

template <class Value>
KOKKOS_INLINE_FUNCTION Activated<Value> activated(Activation activation, Value z) {
  Value value;
  Value first;
  if (activation == Activation::sine) {
    if constexpr (std::is_same_v<Value, double>) {
      value = sin(z);
      first = cos(z);
    } else {
      pack_sincos(z, value, first);
    }
    return {value, first, -value, -first};
  }
  if constexpr (std::is_same_v<Value, double>) {
    value = tanh(z);
  } else {
    value = pack_tanh(z);
  }
  first = 1 - value * value;
  return {value, first, -2 * value * first, first * (4 - 6 * first)};
}

}  // namespace ekeland::smooth
