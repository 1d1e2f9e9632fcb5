#include "ekeland/optimize/levenberg_marquardt.hpp"

#include "core/all_reduce.hpp"

namespace ekeland {
namespace {

constexpr int most_conjugate_gradients = 40;
constexpr double conjugate_gradient_tolerance = 1e-3;

Vector<double> rows_of(Matrix<double> const& tile, Vector<double> const& rows, int first_row) {
  return Vector<double>(rows.data() + first_row, tile.extent(1));
}

void add_row_squares(Matrix<double> const& tile, Vector<double> const& sums) {
  Kokkos::parallel_for(
      "ekeland::optimize::row_squares", Range(0, sums.extent_int(0)), KOKKOS_LAMBDA(int i) {
        for (int row = 0; row < tile.extent_int(1); ++row) sums(i) += tile(i, row) * tile(i, row);
      });
}

// Damping by the mean diagonal hides a parameter that acts on a thin layer alone, and damping by
// its own diagonal lets an idle parameter leap. So each gets the geometric mean of the two.
// Without a positive mean, the shift is such that the factorisation fails.
void set_shift(Vector<double> const& diagonal, Vector<double> const& mean, double damping,
               Vector<double> const& shift) {
  Kokkos::parallel_for(
      "ekeland::optimize::shift", Range(0, shift.extent_int(0)), KOKKOS_LAMBDA(int i) {
        shift(i) = mean(0) > 0 ? damping * mean(0) * sqrt(diagonal(i) / mean(0) + 1e-10) : -1;
      });
}

Vector<int> one_unless_positive(Vector<double> const& mean) {
  auto status = unset_vector<int>("ekeland::optimize::status", 1);
  Kokkos::parallel_for(
      "ekeland::optimize::status", Range(0, 1),
      KOKKOS_LAMBDA(int) { status(0) = mean(0) > 0 ? 0 : 1; });
  return status;
}

// The weights of different layers act on scales that are orders of magnitude apart.
void divide_by_diagonal(Vector<double> const& x, Vector<double> const& diagonal,
                        Vector<double> const& shift, Vector<double> const& quotient) {
  Kokkos::parallel_for(
      "ekeland::optimize::precondition", Range(0, x.extent_int(0)),
      KOKKOS_LAMBDA(int i) { quotient(i) = x(i) / (diagonal(i) + shift(i)); });
}

}  // namespace

void LeastSquares::pull_back(Vector<double> const& parameters, Vector<double> const& rows,
                             Vector<double> const& product) {
  fill(product, 0.0);
  visit_jacobian(parameters, product.extent_int(0), [&](int first, Matrix<double> const& tile) {
    dense::multiply(tile, rows_of(tile, rows, first), 1, product);
  });
}

void NormalEquations::linearize(LeastSquares& problem, Vector<double> const& parameters,
                                Vector<double> const& rows, Vector<double> const& gradient) {
  int const active = gradient.extent_int(0);
  problem_ = &problem;
  parameters_ = parameters;
  shift_ = shift_memory_.vector(active);
  diagonal_ = diagonal_memory_.vector(active);
  is_dense_ = active <= dense_limit_ && active <= ranks::sum(problem.row_count());
  if (is_dense_) gram_.reset(active);
  fill(gradient, 0.0);
  fill(diagonal_, 0.0);
  problem.visit_jacobian(parameters, active, [&](int first, Matrix<double> const& tile) {
    dense::multiply(tile, rows_of(tile, rows, first), 1, gradient);
    is_dense_ ? gram_.add_product(tile) : add_row_squares(tile, diagonal_);
  });
  sum_over_ranks(gradient);
  if (is_dense_) gram_.sum_over_ranks();
  is_dense_ ? gram_.copy_diagonal(diagonal_) : sum_over_ranks(diagonal_);
  fill(shift_, 1.0 / active);
  mean_diagonal_ = dense::dot_on_device(diagonal_, shift_);
}

Download<int> NormalEquations::begin_preparation(double damping) {
  set_shift(diagonal_, mean_diagonal_, damping, shift_);
  return is_dense_ ? gram_.begin_factorization(shift_)
                   : Download<int>(one_unless_positive(mean_diagonal_));
}

void NormalEquations::apply(Vector<double> const& x, Vector<double> const& product) {
  fill(product, 0.0);
  problem_->visit_jacobian(parameters_, x.extent_int(0), [&](int, Matrix<double> const& tile) {
    auto const rows = tile_rows_.vector(tile.extent(1));
    dense::multiply_transposed(tile, x, rows);
    dense::multiply(tile, rows, 1, product);
  });
  sum_over_ranks(product);
  dense::add_scaled(1, shift_, x, product);
}

void NormalEquations::solve_in_place(Vector<double> const& x) {
  if (is_dense_) return gram_.solve_in_place(x);
  std::size_t const size = x.size();
  double* const memory = iteration_vectors_.vector(3 * size).data();
  Vector<double> const residual(memory, size);
  Vector<double> const direction(memory + size, size);
  Vector<double> const image(memory + 2 * size, size);
  copy_on_device(residual, x);
  divide_by_diagonal(residual, diagonal_, shift_, direction);
  fill(x, 0.0);
  double square = dense::dot(residual, direction);
  double const goal = conjugate_gradient_tolerance * conjugate_gradient_tolerance * square;
  for (int iteration = 0; iteration < most_conjugate_gradients && square > goal; ++iteration) {
    apply(direction, image);
    double const length = square / dense::dot(direction, image);
    dense::combine(length, direction, 1, x);
    dense::combine(-length, image, 1, residual);
    double const previous = square;
    divide_by_diagonal(residual, diagonal_, shift_, image);
    square = dense::dot(residual, image);
    dense::combine(1, image, square / previous, direction);
  }
}

}  // namespace ekeland
