#pragma once

// Dense algebra in double precision, on data that stay on the device.

#include <memory>
#include <vector>

#include "ekeland/core/views.hpp"

namespace ekeland::dense {

double dot(Vector<double> const& x, Vector<double> const& y);
// With one entry. The host does not wait for it.
Vector<double> dot_on_device(Vector<double> const& x, Vector<double> const& y);
// y = a x + b y; for b = 0, y is not read.
void combine(double a, Vector<double> const& x, double b, Vector<double> const& y);
// y += a diag(d) x
void add_scaled(double a, Vector<double> const& d, Vector<double> const& x,
                Vector<double> const& y);
// y = A x + b y
void multiply(Matrix<double> const& a, Vector<double> const& x, double b, Vector<double> const& y);
// y = A^T x
void multiply_transposed(Matrix<double> const& a, Vector<double> const& x, Vector<double> const& y);

// A symmetric matrix that is built as a sum of products A A^T, and then solved with.
class GramMatrix {
 public:
  GramMatrix();
  GramMatrix(GramMatrix const&) = delete;
  GramMatrix& operator=(GramMatrix const&) = delete;
  ~GramMatrix();

  // Becomes zero.
  void reset(int size);
  void add_product(Matrix<double> const& a);
  // After the last product: becomes the sum of the matrices of all ranks, which until the next
  // reset must all make the same calls.
  void sum_over_ranks();
  // Factorises the matrix plus a diagonal; false if that is not positive definite.
  bool factorize(Vector<double> const& diagonal) { return begin_factorization(diagonal)[0] == 0; }
  // The same without a wait. Its one entry is 0 on success.
  Download<int> begin_factorization(Vector<double> const& diagonal);
  void solve_in_place(Vector<double> const& x) const;
  void copy_diagonal(Vector<double> const& to) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// On the host: the x that minimises |A x - b|^2 + ridge |A|^2 |x|^2, for A given row by row.
std::vector<double> ridge_regression(std::vector<double> const& a, std::vector<double> const& b,
                                     double ridge);

}  // namespace ekeland::dense
