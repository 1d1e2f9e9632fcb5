#pragma once

#include <vector>
#include "core/tensor/table.hpp"

namespace ekeland::majorant {

// Polynomials on a slab, and the discontinuous Galerkin method for them. Its inner product has the
// weight exp(-s), for s from 0 to 1, which keeps the derivative positive definite on every
// subspace. The unknowns are coefficients in a basis that is orthonormal for it.
struct TimeBasis {
  // The edges are the start of the slab, the switches of the data within it, and its end. A steady
  // problem has one time, and neither a derivative nor a start.
  TimeBasis(std::vector<double> const& edges, int degree, bool is_steady);

  std::vector<double> times;
  // From Legendre coefficients to the values and the rates at the times, and back from values.
  tensor::Table values, rates, projection;
  // From values at the times to what the polynomials miss of them, times the roots of the weights.
  tensor::Table remainder;
  tensor::Table to_legendre, from_legendre;
  // The derivative with respect to s, plus the jump at the start.
  tensor::Table derivative;
  // The inner products with values at the times, and with a unit jump.
  tensor::Table load, start;
};

}  // namespace ekeland::majorant
