#pragma once

// LAPACK for tables. The QR decompositions are done on the device. The others are of matrices no
// larger than a rank or an axis, and are done on a copy on the host. Each throws RunError if LAPACK
// fails.

#include <vector>

#include "core/tensor/table.hpp"

namespace ekeland::tensor {

// A table on its way to the host. Several that start before the first is used share one wait.
struct HostTable {
  // NOLINTNEXTLINE(google-explicit-constructor): most callers have only one
  HostTable(Table const& a) : entries(a.entries), rows(a.rows), columns(a.columns) {}

  Download<> entries;
  int rows;
  int columns;
};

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
Svd svd_of_square(HostTable const& a);

// A V = B V diag(values) and V^T B V = I, for symmetric A and positive definite B. The values
// increase.
struct Eigenpairs {
  Table vectors;
  std::vector<double> values;
};
Eigenpairs eigenpairs(HostTable const& a, HostTable const& b);

// A = Z T Z^T, where Z is orthogonal and T is upper triangular but for blocks of size 2.
struct Schur {
  Table vectors;
  Table form;
};
Schur schur(HostTable const& a);

// A^-1 B, for a positive definite A.
Table solved(HostTable const& a, HostTable const& b);

}  // namespace ekeland::tensor
