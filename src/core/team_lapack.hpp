#pragma once

#include "core/vendor_lapack.hpp"

namespace ekeland {

// The routines of vendor_lapack.hpp as Kokkos kernels, for a GPU whose libraries are not linked.
struct TeamLapack {
  static void multiply_slices(SliceProducts const& p);
  static void rank_update(int size, int depth, double const* a, double* sum);
  static void cholesky(int size, double* matrix, int* status);
  static void cholesky_solve(int size, double const* factor, double* x);
  static void reflect(int rows, int columns, double* a, double* factors);
  static void form_q(int rows, int count, double* a, double const* factors);
};

}  // namespace ekeland
