#pragma once

// The routines that Kokkos Kernels does not offer in all its versions. Matrices are stored
// by columns, and of a symmetric one only the lower triangle is used.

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

  // As their namesakes in tensor/host_factorizations.hpp, but the SVD is of a square matrix.
  void reflect(int rows, int columns, double* a, double* factors) {
    int length = 0;
    check(cusolverDnDgeqrf_bufferSize(solver_, rows, columns, a, rows, &length), "geqrf size");
    check(cusolverDnDgeqrf(solver_, rows, columns, a, rows, factors, work_.vector(length).data(),
                           length, info_.data()),
          "cusolverDnDgeqrf");
  }
  void form_q(int rows, int count, double* a, double const* factors) {
    int length = 0;
    check(cusolverDnDorgqr_bufferSize(solver_, rows, count, count, a, rows, factors, &length),
          "orgqr size");
    check(cusolverDnDorgqr(solver_, rows, count, count, a, rows, factors,
                           work_.vector(length).data(), length, info_.data()),
          "cusolverDnDorgqr");
  }
  void svd(int size, double* a, double* values, double* vectors) {
    int length = 0;
    check(cusolverDnDgesvd_bufferSize(solver_, size, size, &length), "gesvd size");
    check(cusolverDnDgesvd(solver_, 'A', 'N', size, size, a, size, values, vectors, size, nullptr,
                           size, work_.vector(length).data(), length, nullptr, info_.data()),
          "cusolverDnDgesvd");
    check(to_host(info_)[0], "cusolverDnDgesvd");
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
