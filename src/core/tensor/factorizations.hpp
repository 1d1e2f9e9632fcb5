#pragma once

// LAPACK for tables. With CUDA, cuSOLVER does the QR and singular value decompositions. All else is
// done on a copy on the host. Each throws RunError if LAPACK fails.

#include <vector>

#include "core/tensor/table.hpp"

namespace ekeland::tensor {

// Q has orthonormal columns, as many as the lesser of A's sizes.
struct Qr {
  Table q;
  Table r;
};
Qr qr(Table const& a);
// R alone, at half the cost.
Table triangular_factor(Table const& a);

// The left singular vectors, and the values in decreasing order.
struct Svd {
  Table vectors;
  std::vector<double> values;
};
Svd svd(Table const& a);

// A V = B V diag(values) and V^T B V = I, for symmetric A and positive definite B. The values
// increase.
struct Eigenpairs {
  Table vectors;
  std::vector<double> values;
};
Eigenpairs eigenpairs(Table const& a, Table const& b);

// A = Z T Z^T, where Z is orthogonal and T is upper triangular but for blocks of size 2.
struct Schur {
  Table vectors;
  Table form;
};
Schur schur(Table const& a);

// A^-1 B, for a positive definite A.
Table solved(Table const& a, Table const& b);

}  // namespace ekeland::tensor
