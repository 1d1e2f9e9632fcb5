#pragma once

// Matrix products on a CPU of which two sizes are ranks or axes of a train. The BLAS spends up to
// half of such a product on copying and on ragged edges, and shares it badly among threads.

#include <vector>

#include "core/vendor_lapack.hpp"

namespace ekeland {

struct Transposes {
  bool a = false;
  bool b = true;
};

// In order, for products of one shape, of which none writes what another multiplies. Returns false,
// and does nothing, if the BLAS is the better choice, as on a GPU.
bool multiply_if_thin(std::vector<SliceProducts> const& products, Transposes transposes = {});

}  // namespace ekeland
