#pragma once

#include <vector>

namespace ekeland {

// On the host: the Cholesky factor of a sum, of which each rank holds one term. Matrices are stored
// by columns, and only their lower triangle is used.
class SharedCholesky {
 public:
  // The diagonal is added once. Every rank gets the whole factor, and the same answer: false if
  // the sum is not positive definite.
  bool factorize(int size, double const* own_term, double const* diagonal, double* factor);

 private:
  std::vector<double> panel_;
};

}  // namespace ekeland
