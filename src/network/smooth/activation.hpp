#pragma once

#include <cmath>
#include <type_traits>

#include "core/point_pack.hpp"
#include "ekeland/network/smooth_weights.hpp"

namespace ekeland::smooth {

#if !EKELAND_GPU
// A Pade approximant of tanh(x / 64) as a fraction, whose argument is then doubled six times.
// It is accurate to a few units of 1e-16.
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
      sine_and_cosine(z, value, first);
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
