#pragma once

// BLAS and LAPACK on the host. Matrices are stored by columns, and of a symmetric one only the
// lower triangle is used.

#include <cstddef>

namespace ekeland {

// Under names of our own, since Kokkos Kernels may declare the same symbols with other types.
extern "C" {
void fortran_dgemm(char const*, char const*, int const*, int const*, int const*, double const*,
                   double const*, int const*, double const*, int const*, double const*, double*,
                   int const*, std::size_t, std::size_t) __asm__("dgemm_");
void fortran_dsyrk(char const*, char const*, int const*, int const*, double const*, double const*,
                   int const*, double const*, double*, int const*, std::size_t,
                   std::size_t) __asm__("dsyrk_");
void fortran_dpotrf(char const*, int const*, double*, int const*, int*,
                    std::size_t) __asm__("dpotrf_");
void fortran_dtrsm(char const*, char const*, char const*, char const*, int const*, int const*,
                   double const*, double const*, int const*, double*, int const*, std::size_t,
                   std::size_t, std::size_t, std::size_t) __asm__("dtrsm_");
void fortran_dtrsv(char const*, char const*, char const*, int const*, double const*, int const*,
                   double*, int const*, std::size_t, std::size_t, std::size_t) __asm__("dtrsv_");
}

struct HostLapack {
  // sum += A^T A, for A of `depth` by `size`.
  static void rank_update(int size, int depth, double const* a, double* sum) {
    double const one = 1;
    fortran_dsyrk("L", "T", &size, &depth, &one, a, &depth, &one, sum, &size, 1, 1);
  }
  // panel -= A B^T, for A of `height` by `depth`, and B its first `width` rows.
  static void subtract_product(int height, int width, int depth, double const* a, int stride,
                               double* panel) {
    double const one = 1;
    double const minus_one = -1;
    fortran_dgemm("N", "T", &height, &width, &depth, &minus_one, a, &stride, a, &stride, &one,
                  panel, &height, 1, 1);
  }
  static bool cholesky(int size, double* matrix) { return cholesky_of_corner(size, matrix, size); }
  static bool cholesky_of_corner(int size, double* matrix, int stride) {
    int info = 0;
    fortran_dpotrf("L", &size, matrix, &stride, &info, 1);
    return info == 0;
  }
  // Factorises the first `pivots` columns, and leaves the Schur complement in the others.
  static bool partial_cholesky(int size, int pivots, double* matrix) {
    double const one = 1;
    double const minus_one = -1;
    int const rest = size - pivots;
    if (pivots == 0) return true;
    if (!cholesky_of_corner(pivots, matrix, size)) return false;
    if (rest == 0) return true;
    fortran_dtrsm("R", "L", "T", "N", &rest, &pivots, &one, matrix, &size, matrix + pivots, &size,
                  1, 1, 1, 1);
    fortran_dsyrk("L", "N", &rest, &pivots, &minus_one, matrix + pivots, &size, &one,
                  matrix + pivots + static_cast<std::size_t>(pivots) * size, &size, 1, 1);
    return true;
  }

  // sum += A A^T, for A of `size` by `depth`.
  static void add_outer_products(int size, int depth, double const* a, double* sum) {
    double const one = 1;
    fortran_dsyrk("L", "N", &size, &depth, &one, a, &size, &one, sum, &size, 1, 1);
  }

  static void cholesky_solve(int size, double const* factor, double* x) {
    int const one = 1;
    fortran_dtrsv("L", "N", "N", &size, factor, &size, x, &one, 1, 1, 1);
    fortran_dtrsv("L", "T", "N", &size, factor, &size, x, &one, 1, 1, 1);
  }
};

}  // namespace ekeland
