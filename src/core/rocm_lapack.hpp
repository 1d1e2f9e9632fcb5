#pragma once

// The routines of vendor_lapack.hpp from rocBLAS and rocSOLVER.

#include <rocblas/rocblas.h>
#include <rocsolver/rocsolver.h>

#include <string>

#include "core/vendor_lapack.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/views.hpp"

namespace ekeland {

// rocSOLVER declares no argument as const, even where it only reads.
class RocmLapack {
 public:
  RocmLapack() {
    check(rocblas_create_handle(&handle_), "rocblas_create_handle");
    check(rocblas_set_stream(handle_, ExecutionSpace().hip_stream()), "rocblas_set_stream");
  }
  RocmLapack(RocmLapack const&) = delete;
  RocmLapack& operator=(RocmLapack const&) = delete;
  ~RocmLapack() { rocblas_destroy_handle(handle_); }

  void multiply_slices(SliceProducts const& p) const {
    double const one = 1;
    check(rocblas_dgemm_strided_batched(handle_, rocblas_operation_none,
                                        rocblas_operation_transpose, p.rows, p.columns, p.depth,
                                        &one, p.a, p.rows, p.step_of_a(), p.b, p.columns, 0,
                                        &p.keep, p.c, p.rows, p.step_of_c(), p.count),
          "rocblas_dgemm_strided_batched");
  }
  void rank_update(int size, int depth, double const* a, double* sum) const {
    double const one = 1;
    check(rocblas_dsyrk(handle_, rocblas_fill_lower, rocblas_operation_transpose, size, depth, &one,
                        a, depth, &one, sum, size),
          "rocblas_dsyrk");
  }
  void cholesky(int size, double* matrix, int* status) const {
    check(rocsolver_dpotrf(handle_, rocblas_fill_lower, size, matrix, size, status),
          "rocsolver_dpotrf");
  }
  void cholesky_solve(int size, double const* factor, double* x) const {
    check(rocsolver_dpotrs(handle_, rocblas_fill_lower, size, 1, const_cast<double*>(factor), size,
                           x, size),
          "rocsolver_dpotrs");
  }
  void reflect(int rows, int columns, double* a, double* factors) const {
    check(rocsolver_dgeqrf(handle_, rows, columns, a, rows, factors), "rocsolver_dgeqrf");
  }
  void form_q(int rows, int count, double* a, double const* factors) const {
    check(rocsolver_dorgqr(handle_, rows, count, count, a, rows, const_cast<double*>(factors)),
          "rocsolver_dorgqr");
  }

 private:
  static void check(rocblas_status status, std::string const& call) {
    if (status != rocblas_status_success)
      throw RunError(call + " failed: " + rocblas_status_to_string(status));
  }

  rocblas_handle handle_{};
};

}  // namespace ekeland
