#pragma once

#include "ekeland/core/dense.hpp"
#include "ekeland/core/tiled.hpp"
#include "ekeland/optimize/least_squares.hpp"

namespace ekeland {

// The damped normal equations (J^T J + shift) x = b at one point. They are factorised if the
// parameters are few enough, and otherwise solved by conjugate gradients without a matrix.
class NormalEquations {
 public:
  explicit NormalEquations(int dense_limit) : dense_limit_(dense_limit) {}

  // Also sets gradient = J^T rows, whose size gives the number of active parameters.
  void linearize(LeastSquares& problem, Vector<double> const& parameters,
                 Vector<double> const& rows, Vector<double> const& gradient);
  Vector<double> const& shift() const { return shift_; }
  bool is_dense() const { return is_dense_; }
  // False if the damping is too small for the rounding errors.
  bool prepare(double damping) { return begin_preparation(damping)[0] == 0; }
  // The same without a wait. Its one entry is 0 on success.
  Download<int> begin_preparation(double damping);
  void solve_in_place(Vector<double> const& x);
  // product = (J^T J + shift) x, without the matrix.
  void apply(Vector<double> const& x, Vector<double> const& product);

 private:
  int dense_limit_;
  bool is_dense_ = true;
  Vector<double> mean_diagonal_;
  Buffer shift_memory_{"ekeland::optimize::shift"};
  Buffer diagonal_memory_{"ekeland::optimize::diagonal"};
  Vector<double> shift_;
  Vector<double> diagonal_;
  LeastSquares* problem_ = nullptr;
  Vector<double> parameters_;
  dense::GramMatrix gram_;
  Buffer tile_rows_{"ekeland::optimize::tile_rows"};
  Buffer iteration_vectors_{"ekeland::optimize::conjugate_gradients"};
};

struct LeastSquaresStep {
  double loss_before = 0;
  double loss_after = 0;
  int attempts = 0;
};

// Levenberg-Marquardt with the geodesic acceleration of Transtrum and Sethna (2012).
class LevenbergMarquardt {
 public:
  explicit LevenbergMarquardt(int dense_limit = 6000) : equations_(dense_limit) {}

  // Moves the first `active` parameters, unless every attempt raises the loss. `damping` is
  // relative to the diagonal of J^T J, and is adapted for the next step.
  LeastSquaresStep step(LeastSquares& problem, Vector<double> const& parameters, int active,
                        double& damping, bool accelerate = true);

 private:
  struct Work;
  void add_acceleration(LeastSquares& problem, Work const& work);

  NormalEquations equations_;
  Buffer row_vectors_{"ekeland::optimize::rows"};
  Buffer parameter_vectors_{"ekeland::optimize::steps"};
};

}  // namespace ekeland
