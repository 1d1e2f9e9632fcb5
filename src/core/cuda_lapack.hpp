#pragma once

// The routines of vendor_lapack.hpp from cuBLAS and cuSOLVER.

#include <cublas_v2.h>
#include <cusolverDn.h>

#include <string>

#include "core/vendor_lapack.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/tiled.hpp"

namespace ekeland {

class CudaLapack {
 public:
  // Since Kokkos 4.0, its kernels are not on the default stream.
  CudaLapack() {
    check(cublasCreate(&blas_), "cublasCreate");
    check(cusolverDnCreate(&solver_), "cusolverDnCreate");
    check(cublasSetStream(blas_, ExecutionSpace().cuda_stream()), "cublasSetStream");
    check(cusolverDnSetStream(solver_, ExecutionSpace().cuda_stream()), "cusolverDnSetStream");
  }
  CudaLapack(CudaLapack const&) = delete;
  CudaLapack& operator=(CudaLapack const&) = delete;
  ~CudaLapack() {
    cusolverDnDestroy(solver_);
    cublasDestroy(blas_);
  }

  void multiply_slices(SliceProducts const& p) const {
    double const one = 1;
    check(cublasDgemmStridedBatched(blas_, CUBLAS_OP_N, CUBLAS_OP_T, p.rows, p.columns, p.depth,
                                    &one, p.a, p.rows, p.step_of_a(), p.b, p.columns, 0, &p.keep,
                                    p.c, p.rows, p.step_of_c(), p.count),
          "cublasDgemmStridedBatched");
  }
  void rank_update(int size, int depth, double const* a, double* sum) const {
    double const one = 1;
    check(cublasDsyrk(blas_, lower, CUBLAS_OP_T, size, depth, &one, a, depth, &one, sum, size),
          "cublasDsyrk");
  }
  void cholesky(int size, double* matrix, int* status) {
    int length = 0;
    check(cusolverDnDpotrf_bufferSize(solver_, lower, size, matrix, size, &length), "potrf size");
    check(cusolverDnDpotrf(solver_, lower, size, matrix, size, work_.vector(length).data(), length,
                           status),
          "cusolverDnDpotrf");
  }
  void cholesky_solve(int size, double const* factor, double* x) const {
    check(cusolverDnDpotrs(solver_, lower, size, 1, factor, size, x, size, unread_.data()),
          "cusolverDnDpotrs");
  }
  void reflect(int rows, int columns, double* a, double* factors) {
    int length = 0;
    check(cusolverDnDgeqrf_bufferSize(solver_, rows, columns, a, rows, &length), "geqrf size");
    check(cusolverDnDgeqrf(solver_, rows, columns, a, rows, factors, work_.vector(length).data(),
                           length, unread_.data()),
          "cusolverDnDgeqrf");
  }
  void form_q(int rows, int count, double* a, double const* factors) {
    int length = 0;
    check(cusolverDnDorgqr_bufferSize(solver_, rows, count, count, a, rows, factors, &length),
          "orgqr size");
    check(cusolverDnDorgqr(solver_, rows, count, count, a, rows, factors,
                           work_.vector(length).data(), length, unread_.data()),
          "cusolverDnDorgqr");
  }

 private:
  static constexpr cublasFillMode_t lower = CUBLAS_FILL_MODE_LOWER;

  static void check(int status, std::string const& call) {
    if (status != 0) throw RunError(call + " failed with status " + std::to_string(status));
  }

  cublasHandle_t blas_{};
  cusolverDnHandle_t solver_{};
  Buffer work_{"ekeland::core::lapack_work"};
  // For routines that can fail only by a bad argument, which their return value tells too.
  Vector<int> unread_ = unset_vector<int>("ekeland::core::lapack_status", 1);
};

}  // namespace ekeland
