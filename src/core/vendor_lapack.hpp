#pragma once

// The routines that Kokkos Kernels does not offer in all its versions, on the memory of the device.
// They join the queue of the kernels. Matrices are stored by columns, and of a symmetric one only
// the lower triangle is used.

#include "ekeland/core/views.hpp"

namespace ekeland {

// Kokkos Kernels hands these types to the vendor's BLAS.
template <class Data>
using BlasView =
    Kokkos::View<Data, Kokkos::LayoutLeft, ExecutionSpace::device_type, Kokkos::MemoryUnmanaged>;

// C_s = A_s B^T + keep C_s, for matrices A_s and C_s that lie one after another.
struct SliceProducts {
  int count;
  int rows;
  int columns;
  int depth;
  double const* a;
  double const* b;
  double keep;
  double* c;

  KOKKOS_FUNCTION std::ptrdiff_t step_of_a() const { return std::ptrdiff_t{rows} * depth; }
  KOKKOS_FUNCTION std::ptrdiff_t step_of_c() const { return std::ptrdiff_t{rows} * columns; }
};

namespace vendor {

void multiply_slices(SliceProducts const& p);
// sum += A^T A, for A of `depth` by `size`.
void rank_update(int size, int depth, double const* a, double* sum);
// The status becomes 0 if the matrix is positive definite.
void cholesky(int size, double* matrix, int* status);
void cholesky_solve(int size, double const* factor, double* x);
// Overwrites A with R and the reflectors of its QR decomposition; and then with columns of Q.
void reflect(int rows, int columns, double* a, double* factors);
void form_q(int rows, int count, double* a, double const* factors);

}  // namespace vendor
}  // namespace ekeland
