#pragma once

#include <cstdint>
#include <vector>

namespace ekeland {

// 32 direction numbers for each dimension.
std::vector<std::uint32_t> sobol_directions(int dimensions);

}  // namespace ekeland
