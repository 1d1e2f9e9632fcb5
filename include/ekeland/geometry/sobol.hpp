#pragma once

#include <cstdint>

#include "ekeland/core/random.hpp"
#include "ekeland/core/views.hpp"

namespace ekeland {

// Sobol points with the direction numbers of Joe and Kuo, under a nested scrambling by hashing in
// the manner of Laine and Karras. Over the seeds, each point is uniform in the unit cube.
class Sobol {
 public:
  static constexpr int most_dimensions = 3667;

  explicit Sobol(int dimensions);

  // `seed` is random bits, other ones for each dimension.
  KOKKOS_FUNCTION double operator()(std::uint32_t index, int dimension, std::uint64_t seed) const {
    std::uint32_t digits = 0;
    for (int table = 0; index != 0; table += 16, index >>= 4) {
      digits ^= sums_(dimension, table + (index & 15));
    }
    // The leading digit is the lowest bit here. Adding and multiplying let each bit depend only on
    // those below it, which keeps the points stratified.
    auto const low = static_cast<std::uint32_t>(seed);
    auto const high = static_cast<std::uint32_t>(seed >> 32);
    digits += low;
    digits *= high | 1;
    digits ^= digits * 0x9e3779b8U;
    digits += high >> 7 | high << 25;
    digits ^= digits * 0x85ebca6aU;
    digits ^= digits * 0xc2b2ae36U;
    return (reversed(digits) + 0.5) * 0x1p-32;
  }

  KOKKOS_FUNCTION static std::uint32_t reversed(std::uint32_t bits) {
    bits = (bits & 0x55555555U) << 1 | (bits >> 1 & 0x55555555U);
    bits = (bits & 0x33333333U) << 2 | (bits >> 2 & 0x33333333U);
    bits = (bits & 0x0f0f0f0fU) << 4 | (bits >> 4 & 0x0f0f0f0fU);
    bits = (bits & 0x00ff00ffU) << 8 | (bits >> 8 & 0x00ff00ffU);
    return bits << 16 | bits >> 16;
  }

 private:
  // For each four bits of the index, the 16 sums of their direction numbers, with the bits
  // reversed.
  Matrix<std::uint32_t> sums_;
};

}  // namespace ekeland
