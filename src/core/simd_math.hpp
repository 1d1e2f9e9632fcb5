#pragma once

// Functions of <cmath> on a pack of doubles. On x86-64, glibc's libmvec has them to within four
// units in the last place; elsewhere they go lane by lane.

#include <cmath>

#include "core/simd.hpp"

#if defined(__x86_64__) && defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 35)
#if defined(__AVX512F__)
#define EKELAND_LIBMVEC_PREFIX "_ZGVeN8v_"
#elif defined(__AVX2__)
#define EKELAND_LIBMVEC_PREFIX "_ZGVdN4v_"
#endif
#endif

#ifdef EKELAND_LIBMVEC_PREFIX
#define EKELAND_PACK_FUNCTION(name) \
  Pack<double> name(Pack<double>) noexcept __asm__(EKELAND_LIBMVEC_PREFIX #name);
#else
#define EKELAND_PACK_FUNCTION(name)                                                \
  inline Pack<double> name(Pack<double> a) {                                       \
    for (int lane = 0; lane < lanes<double>; ++lane) a[lane] = std::name(a[lane]); \
    return a;                                                                      \
  }
#endif

namespace ekeland::simd {

EKELAND_PACK_FUNCTION(sin)
EKELAND_PACK_FUNCTION(cos)
EKELAND_PACK_FUNCTION(tan)
EKELAND_PACK_FUNCTION(exp)
EKELAND_PACK_FUNCTION(log)
EKELAND_PACK_FUNCTION(sinh)
EKELAND_PACK_FUNCTION(cosh)
EKELAND_PACK_FUNCTION(tanh)
EKELAND_PACK_FUNCTION(erf)
EKELAND_PACK_FUNCTION(erfc)

// For moderate arguments: inline, and accurate to a few units of 1e-16. Adding and subtracting
// 1.5 * 2^52 rounds to a whole number.
template <class Pack>
inline void sincos(Pack x, Pack& sine, Pack& cosine) {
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

}  // namespace ekeland::simd

#undef EKELAND_PACK_FUNCTION
#undef EKELAND_LIBMVEC_PREFIX
