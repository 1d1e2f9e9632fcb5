#pragma once

// The three routines that Kokkos Kernels does not offer in all its versions. Matrices are stored
// by columns, and only their lower triangle is used.

#include <string>

#include "core/host_lapack.hpp"
#include "core/team_lapack.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/tiled.hpp"

#ifdef KOKKOS_ENABLE_CUDA
#include <cublas_v2.h>
#include <cusolverDn.h>
#endif

namespace ekeland {

#ifdef KOKKOS_ENABLE_CUDA
// Works on the default stream, as the default execution space does.
class VendorLapack {
 public:
  VendorLapack() {
    check(cublasCreate(&blas_), "cublasCreate");
    check(cusolverDnCreate(&solver_), "cusolverDnCreate");
  }
  VendorLapack(VendorLapack const&) = delete;
  VendorLapack& operator=(VendorLapack const&) = delete;
  ~VendorLapack() {
    cusolverDnDestroy(solver_);
    cublasDestroy(blas_);
  }

  void rank_update(int size, int depth, double const* a, double* sum) const {
    double const one = 1;
    check(cublasDsyrk(blas_, lower, CUBLAS_OP_T, size, depth, &one, a, depth, &one, sum, size),
          "cublasDsyrk");
  }
  bool cholesky(int size, double* matrix) {
    int length = 0;
    check(cusolverDnDpotrf_bufferSize(solver_, lower, size, matrix, size, &length), "potrf size");
    check(cusolverDnDpotrf(solver_, lower, size, matrix, size, work_.vector(length).data(), length,
                           info_.data()),
          "cusolverDnDpotrf");
    return to_host(info_)[0] == 0;
  }
  void cholesky_solve(int size, double const* factor, double* x) const {
    check(cusolverDnDpotrs(solver_, lower, size, 1, factor, size, x, size, info_.data()),
          "cusolverDnDpotrs");
  }

 private:
  static constexpr cublasFillMode_t lower = CUBLAS_FILL_MODE_LOWER;

  static void check(int status, std::string const& call) {
    if (status != 0) throw RunError(call + " failed with status " + std::to_string(status));
  }

  cublasHandle_t blas_{};
  cusolverDnHandle_t solver_{};
  Buffer work_{"ekeland::core::cholesky_work"};
  Vector<int> info_{"ekeland::core::cholesky_info", 1};
};
#elif EKELAND_GPU
using VendorLapack = TeamLapack;
#else
using VendorLapack = HostLapack;
#endif

}  // namespace ekeland
