#include "geometry/sobol_table.hpp"

#include <boost/random/sobol.hpp>

namespace ekeland {

// Boost walks the points in Gray-code order and omits the origin, so its point 2^(bit + 1) - 2 is
// the direction number of that bit.
std::vector<std::uint32_t> sobol_directions(int dimensions) {
  boost::random::sobol_engine<std::uint32_t, 32> engine(dimensions);
  std::vector<std::uint32_t> directions(32 * static_cast<std::size_t>(dimensions));
  for (int bit = 0; bit < 31; ++bit) {
    engine.seed((std::uint32_t{2} << bit) - 2);
    for (int dimension = 0; dimension < dimensions; ++dimension) {
      directions[32 * dimension + bit] = engine();
    }
  }
  return directions;
}

}  // namespace ekeland
