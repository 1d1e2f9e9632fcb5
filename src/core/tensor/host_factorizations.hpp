#pragma once

// Each overwrites a matrix that is stored by columns, and throws RunError if LAPACK fails.

#include <vector>

namespace ekeland::tensor::host {

// As in vendor_lapack.hpp.
void reflect(int rows, int columns, double* a, double* factors);
void form_q(int rows, int count, double* a, double const* factors);

// With the left singular vectors; returns the values.
std::vector<double> svd(int rows, int columns, double* a);
// A with the vectors, and B with its Cholesky factor; returns the values.
std::vector<double> eigenpairs(int size, double* a, double* b);
// With its Schur form; returns the vectors.
std::vector<double> schur(int size, double* a);
// B with the solution, and A with its Cholesky factor.
void solve(int size, int columns, double* a, double* b);

}  // namespace ekeland::tensor::host
