#pragma once

// The widest vector of the target CPU, through the vector extension of GCC and Clang.
// Kokkos 3.4 has no SIMD type, and the kernels need the bit masks of AVX-512.

#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

#ifdef __AVX__
#include <immintrin.h>
#endif

namespace ekeland::simd {

#if defined(__AVX512F__)
constexpr int bytes = 64;
constexpr int registers = 32;
#elif defined(__AVX__)
constexpr int bytes = 32;
constexpr int registers = 16;
#else
constexpr int bytes = 16;
constexpr int registers = 16;
#endif

template <class Real>
struct PackOf {
  using type __attribute__((vector_size(bytes), may_alias)) = Real;
};
template <class Real>
using Pack = typename PackOf<Real>::type;
template <class Real>
constexpr int lanes = bytes / sizeof(Real);

// The address must be a multiple of `bytes`.
template <class Real>
inline Pack<Real>& pack_at(Real* address) {
  return *reinterpret_cast<Pack<Real>*>(address);
}
template <class Real>
inline Pack<Real> pack_at(Real const* address) {
  return *reinterpret_cast<Pack<Real> const*>(address);
}

template <class Real>
inline Pack<Real> broadcast(Real value) {
  return value - Pack<Real>{};
}

// Signs records which lanes were not positive; scale_where multiplies those lanes alone. bits_of
// has one bit for each of at most 64 lanes.
#ifdef __AVX512F__
template <class Real>
using Signs = std::conditional_t<sizeof(Real) == 4, __mmask16, __mmask8>;

inline __mmask16 signs_of(Pack<float> a) { return _mm512_cmp_ps_mask(a, __m512{}, _CMP_LE_OQ); }
inline __mmask8 signs_of(Pack<double> a) { return _mm512_cmp_pd_mask(a, __m512d{}, _CMP_LE_OQ); }
template <class S, int Count>
inline std::uint64_t bits_of(S const (&signs)[Count]) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, signs, sizeof signs);
  return bits;
}
inline Pack<float> scale_where(__mmask16 signs, Pack<float> a, Pack<float> factor) {
  return _mm512_mask_mul_ps(a, signs, a, factor);
}
inline Pack<double> scale_where(__mmask8 signs, Pack<double> a, Pack<double> factor) {
  return _mm512_mask_mul_pd(a, signs, a, factor);
}
#else
template <class Real>
using Signs = decltype(Pack<Real>{} <= Pack<Real>{});

template <class P>
inline auto signs_of(P a) {
  return a <= P{};
}
template <class S>
inline int sign_bits(S signs) {
  constexpr bool is_single = sizeof(signs[0]) == 4;
#if defined(__AVX__)
  return is_single ? _mm256_movemask_ps(__m256(signs)) : _mm256_movemask_pd(__m256d(signs));
#else
  int bits = 0;
  for (int lane = 0; lane < (is_single ? 4 : 2); ++lane) bits |= signs[lane] & (1 << lane);
  return bits;
#endif
}
template <class S, int Count>
inline std::uint64_t bits_of(S const (&signs)[Count]) {
  constexpr int n = bytes / sizeof(signs[0][0]);
  std::uint64_t bits = 0;
  for (int i = 0; i < Count; ++i) {
    bits |= std::uint64_t{static_cast<unsigned>(sign_bits(signs[i]))} << i * n;
  }
  return bits;
}
template <class S, class P>
inline P scale_where(S signs, P a, P factor) {
  return signs ? a * factor : a;
}
#endif

// Within each span of lanes, the grains of one half of a and b, alternating.
template <int Half, int Grain, int Span, class P, int... Lane>
inline P interleave(P a, P b, std::integer_sequence<int, Lane...> /*lanes*/) {
  constexpr int count = sizeof...(Lane);
  return __builtin_shufflevector(a, b,
                                 (Lane / Span * Span + Half * Span / 2 + Lane % Grain +
                                  Lane % Span / Grain / 2 * Grain + Lane / Grain % 2 * count)...);
}

// Transposes squares of grains, one in each span, whose rows are a grain apart. Each perfect
// shuffle moves one bit from the row index to the column index.
template <int Grain, int Span, class P, int Count>
inline void transpose_grains(P (&rows)[Count]) {
  constexpr auto all = std::make_integer_sequence<int, Count>{};
#pragma GCC unroll 4
  for (int done = Grain; done < Span; done *= 2) {
    P next[Count];
#pragma GCC unroll 8
    for (int pair = 0; pair < Count / 2; ++pair) {
      int const within = pair % (Span / 2);
      int const from = 2 * (pair - within) + within;
      int const to = from + within / Grain * Grain;
      next[to] = interleave<0, Grain, Span>(rows[from], rows[from + Span / 2], all);
      next[to + Grain] = interleave<1, Grain, Span>(rows[from], rows[from + Span / 2], all);
    }
#pragma GCC unroll 16
    for (int i = 0; i < Count; ++i) rows[i] = next[i];
  }
}

template <int Distance, class P, int... Lane>
inline auto sum_of_lanes(P pack, std::integer_sequence<int, Lane...> lanes) {
  if constexpr (Distance == 0) {
    return pack[0];
  } else {
    return sum_of_lanes<Distance / 2>(
        pack + __builtin_shufflevector(pack, pack, (Lane ^ Distance)...), lanes);
  }
}
template <class Real>
inline Real sum_of_lanes(Pack<Real> pack) {
  return sum_of_lanes<lanes<Real> / 2>(pack, std::make_integer_sequence<int, lanes<Real>>{});
}

// A square of lanes by lanes entries. Returns the sum of the new rows.
template <class Real>
inline Pack<Real> transpose(Real const* from, int from_stride, Real* to, int to_stride) {
  constexpr int n = lanes<Real>;
  // AVX2 has one instruction for a shuffle within 16 bytes, or of whole groups of them.
  constexpr int group = 16 / sizeof(Real);
  Pack<Real> rows[n];
#pragma GCC unroll 16
  for (int i = 0; i < n; ++i) rows[i] = pack_at(from + i * from_stride);
  transpose_grains<1, group>(rows);
  transpose_grains<group, n>(rows);
#pragma GCC unroll 16
  for (int i = 0; i < n; ++i) pack_at(to + i * to_stride) = rows[i];
#pragma GCC unroll 16
  for (int i = n - 1; i > 0; --i) rows[(i - 1) / 2] += rows[i];
  return rows[0];
}

}  // namespace ekeland::simd
