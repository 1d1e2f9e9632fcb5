#pragma once

// The three routines that Kokkos Kernels does not offer in all its versions. Matrices are stored
// by columns, and only their lower triangle is used.

#include <string>

#include "core/team_lapack.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/tiled.hpp"

#ifdef KOKKOS_ENABLE_CUDA
#include <cublas_v2.h>
#include <cusolverDn.h>
#endif

namespace ekeland {

// Under names of our own, since Kokkos Kernels may declare the same symbols with other types.
extern "C" {
void fortran_dsyrk(char const*, char const*, int const*, int const*, double const*, double const*,
                   int const*, double const*, double*, int const*, std::size_t,
                   std::size_t) __asm__("dsyrk_");
void fortran_dpotrf(char const*, int const*, double*, int const*, int*,
                    std::size_t) __asm__("dpotrf_");
void fortran_dtrsv(char const*, char const*, char const*, int const*, double const*, int const*,
                   double*, int const*, std::size_t, std::size_t, std::size_t) __asm__("dtrsv_");
}

struct HostLapack {
  // sum += A^T A, for A of `depth` by `size`.
  static void rank_update(int size, int depth, double const* a, double* sum) {
    double const one = 1;
    fortran_dsyrk("L", "T", &size, &depth, &one, a, &depth, &one, sum, &size, 1, 1);
  }
  static bool cholesky(int size, double* matrix) {
    int info = 0;
    fortran_dpotrf("L", &size, matrix, &size, &info, 1);
    return info == 0;
  }
  static void cholesky_solve(int size, double const* factor, double* x) {
    int const one = 1;
    fortran_dtrsv("L", "N", "N", &size, factor, &size, x, &one, 1, 1, 1);
    fortran_dtrsv("L", "T", "N", &size, factor, &size, x, &one, 1, 1, 1);
  }
};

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
