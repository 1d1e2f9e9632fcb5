#pragma once

#include <Kokkos_Macros.hpp>
#include <cmath>
#include <cstdint>

// Random123 makes its functions device-only, or pulls in SSE headers, unless told otherwise.
#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
#define R123_CUDA_DEVICE __host__ __device__
#endif
#define R123_USE_SSE 0
#define R123_USE_PHILOX_64BIT 0
#include <Random123/philox.h>

namespace ekeland {

// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011). A number is a function of the seed, the
// stream and its two indices alone, so it depends on neither back end nor thread count.
struct RandomStream {
  std::uint64_t seed = 0;
  std::uint64_t stream = 0;

  KOKKOS_FUNCTION std::uint64_t bits(std::uint32_t index, std::uint32_t component = 0) const {
    philox4x32_ctr_t const counter{{index, component, low(stream), high(stream)}};
    philox4x32_key_t const key{{low(seed), high(seed)}};
    auto const words = philox4x32_R(10, counter, key);
    return std::uint64_t{words.v[0]} << 32 | words.v[1];
  }

  // In the open interval (0, 1).
  KOKKOS_FUNCTION double uniform(std::uint32_t index, std::uint32_t component = 0) const {
    return (static_cast<double>(bits(index, component) >> 12) + 0.5) * 0x1p-52;
  }

  // In the open interval (-1, 1).
  KOKKOS_FUNCTION double symmetric(std::uint32_t index, std::uint32_t component = 0) const {
    return 2 * uniform(index, component) - 1;
  }

  // An independent stream for each label.
  KOKKOS_FUNCTION RandomStream fork(std::uint32_t label) const {
    return {seed, bits(label, ~std::uint32_t{0})};
  }

 private:
  KOKKOS_FUNCTION static std::uint32_t low(std::uint64_t word) {
    return static_cast<std::uint32_t>(word);
  }
  KOKKOS_FUNCTION static std::uint32_t high(std::uint64_t word) { return low(word >> 32); }
};

}  // namespace ekeland
