#pragma once

// Each overwrites a matrix that is stored by columns, and throws RunError if LAPACK fails.

#include <vector>

namespace ekeland::tensor::host {

// With R and the reflectors, whose factors it returns; and then with the first columns of Q.
std::vector<double> reflect(int rows, int columns, double* a);
void form_q(int rows, std::vector<double> const& factors, double* a);

// With the left singular vectors; returns the values.
std::vector<double> svd(int rows, int columns, double* a);
// A with the vectors, and B with its Cholesky factor; returns the values.
std::vector<double> eigenpairs(int size, double* a, double* b);
// With its Schur form; returns the vectors.
std::vector<double> schur(int size, double* a);
// B with the solution, and A with its Cholesky factor.
void solve(int size, int columns, double* a, double* b);

}  // namespace ekeland::tensor::host
