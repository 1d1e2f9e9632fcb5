#pragma once

#include "ekeland/core/views.hpp"

namespace ekeland {

// The routines of vendor_lapack.hpp as Kokkos kernels, for a GPU whose libraries are not linked.
class TeamLapack {
 public:
  static void rank_update(int size, int depth, double const* a, double* sum);
  bool cholesky(int size, double* matrix) const;
  static void cholesky_solve(int size, double const* factor, double* x);

 private:
  Vector<int> failed_{"ekeland::core::cholesky_failed", 1};
};

}  // namespace ekeland
