#pragma once

#include <functional>
#include <vector>

#include "optimize/sparse/dissection.hpp"

namespace ekeland::sparse {

// The multifrontal Cholesky factorisation of Duff and Reid, on the host.
class FrontalCholesky {
 public:
  // Gives the lower triangle of an element's matrix, by columns. The array is 0 on entry.
  using ElementMatrix = std::function<void(int element, double* matrix)>;

  // False if the sum is not positive definite. An unknown that no matrix acts on gets the pivot 1.
  // The dissection must outlive the factors.
  bool factorize(Dissection const& dissection, std::vector<ElementPattern> const& elements,
                 ElementMatrix const& matrix_of);

  void solve_in_place(double* x) const;

 private:
  Dissection const* dissection_ = nullptr;
  // For each front, the columns of its pivots from the diagonal down.
  std::vector<std::vector<double>> factors_;
};

}  // namespace ekeland::sparse
