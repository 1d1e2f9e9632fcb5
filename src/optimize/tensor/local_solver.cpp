#include "optimize/tensor/local_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ekeland::tensor {
namespace {

// The sweeps do the rest.
constexpr double local_reduction = 1e-3;

// Tells when the iteration may end. A CPU sees each residual at once. A GPU is asked after a few
// iterations, whose rate then foretells how many are needed; those beyond the goal change nothing.
class Progress {
 public:
  explicit Progress(int most_iterations) : last_(most_iterations) {}

  // Takes the square of the residual before each iteration.
  bool is_over(Table const& square) {
    auto const iteration = static_cast<int>(squares_.size());
    auto const& now = squares_.emplace_back(square.entries);
    if (iteration >= last_) return true;
    bool const foretells = now.peek() == nullptr && iteration == first_look;
    if (now.peek() == nullptr && !foretells && (iteration == 0 || iteration % long_period != 0))
      return false;
    if (now.peek() == nullptr) wait_for_device();
    double const goal = local_reduction * local_reduction * arrived(0);
    double const left = arrived(iteration);
    if (!(left > goal)) return true;
    double const rate =
        foretells ? std::log(left / arrived(first_look / 2)) / (0.5 * first_look) : 0;
    if (rate < 0)
      last_ = static_cast<int>(
          std::min<double>(last_, first_look + std::ceil(margin * std::log(goal / left) / rate)));
    return false;
  }

 private:
  double arrived(int iteration) const { return *squares_[iteration].peek(); }

  static constexpr int first_look = 6;
  static constexpr double margin = 1.5;
  // Only a drift is allowed as many iterations, and they cost far more than a wait.
  static constexpr int long_period = 24;

  int last_;
  std::vector<Download<>> squares_;
};

// A + sign factor B, for a factor on the device.
Table plus_scaled(Table const& a, double sign, Table const& factor, Table const& b) {
  return tabulated(
             a.rows * a.columns, 1,
             KOKKOS_LAMBDA(int i, int) { return a(i) + sign * factor(0) * b(i); })
      .reshaped(a.rows, a.columns);
}

// 1 while the square of the residual is above its goal, and 0 from then on.
Table is_above_goal(Table const& square, Table const& first_square) {
  double const share = local_reduction * local_reduction;
  return tabulated(
      1, 1, KOKKOS_LAMBDA(int, int) { return square(0) > share * first_square(0) ? 1.0 : 0.0; });
}

// Over the root of a square, or 0 if it is not wanted or there is no such root.
Table normalized(Table const& a, Table const& square, Table const& is_wanted) {
  return tabulated(
             a.rows * a.columns, 1,
             KOKKOS_LAMBDA(int i, int) {
               return is_wanted(0) > 0 && square(0) > 0 ? a(i) * (1 / sqrt(square(0))) : 0.0;
             })
      .reshaped(a.rows, a.columns);
}

// Back substitution along a, for each (i, b), with another diagonal than the form's own.
Core substituted(Table const& form, Core const& diagonal, Core const& sides) {
  Table const x = 1.0 * sides.wide();
  Table const pivots = diagonal.wide();
  Kokkos::parallel_for(
      "ekeland::tensor::substitute", Range(0, x.columns), KOKKOS_LAMBDA(int fibre) {
        double* const own = &x(0, fibre);
        for (int last = x.rows - 1; last >= 0;) {
          int const first = last > 0 && form(last, last - 1) != 0 ? last - 1 : last;
          if (first == last) {
            own[last] /= pivots(last, fibre);
          } else {
            double const determinant =
                pivots(first, fibre) * pivots(last, fibre) - form(first, last) * form(last, first);
            double const upper = own[first];
            own[first] =
                (pivots(last, fibre) * upper - form(first, last) * own[last]) / determinant;
            own[last] =
                (pivots(first, fibre) * own[last] - form(last, first) * upper) / determinant;
          }
          for (int column = first; column <= last; ++column) {
            double const known = own[column];
            double const* const above = &form(0, column);
            for (int a = 0; a < first; ++a) own[a] -= known * above[a];
          }
          last = first - 1;
        }
      });
  return sides.with_entries(x);
}

Table weighed(Core const& diagonal, Core const& core, bool divides) {
  Table const pivots = diagonal.tall();
  Table const entries = core.tall();
  return tabulated(
      entries.rows, entries.columns, KOKKOS_LAMBDA(int i, int j) {
        double const weight = sqrt(fabs(pivots(i, j)));
        return divides ? entries(i, j) / weight : entries(i, j) * weight;
      });
}

}  // namespace

LocalSolver::LocalSolver(LocalOperator const& kronecker_sum, Schur left, HostTable const& right)
    : left_(std::move(left)),
      right_vectors_(svd_of_square(right).vectors),
      diagonal_(diagonal_in_bases(kronecker_sum)) {}

Core LocalSolver::into_bases(Core const& core) const {
  return mapped_right(mapped_left(transposed(left_.vectors), core), right_vectors_);
}

Core LocalSolver::out_of_bases(Core const& core) const {
  return mapped_right(mapped_left(left_.vectors, core), transposed(right_vectors_));
}

// The diagonal of a Kronecker product is the product of the diagonals.
Core LocalSolver::diagonal_in_bases(LocalOperator const& op) const {
  auto const diagonals = [](Interface const& side, Table const& basis) {
    Interface columns;
    for (Table const& matrix : side) columns.push_back(diagonal_of(inner(basis, matrix * basis)));
    return columns;
  };
  auto blocks = op.blocks;
  int size = 0;
  for (auto& block : blocks) {
    if (block.matrix.is_empty()) continue;
    if (!block.is_diagonal) block.matrix = diagonal_of(block.matrix);
    block.is_diagonal = true;
    size = block.matrix.rows;
  }
  return closed(
      half_applied(diagonals(op.left, left_.vectors), blocks, {filled(size, 1, 1), 1, size, 1}),
      diagonals(op.right, right_vectors_));
}

Core LocalSolver::solve(Core const& residual) const {
  return out_of_bases(substituted(left_.form, diagonal_, into_bases(residual)));
}

// The generalised conjugate residual method. The root of the diagonal weighs the residual, so that
// its norm is about that of the error in energy.
Core LocalSolver::solve(LocalOperator const& other, Core const& residual,
                        int most_iterations) const {
  Core const diagonal = diagonal_in_bases(other);
  Table rest = weighed(diagonal, into_bases(residual), true);
  Table solution = 0.0 * rest;
  Table const first_square = dot_on_device(rest, rest);
  std::vector<Table> directions;
  std::vector<Table> images;
  Progress progress(most_iterations);
  for (Table left = first_square; !progress.is_over(left); left = dot_on_device(rest, rest)) {
    Table const is_needed = is_above_goal(left, first_square);
    Core const unweighed =
        residual.with_entries(weighed(diagonal, residual.with_entries(rest), false));
    Core const guess = out_of_bases(substituted(left_.form, diagonal, unweighed));
    Table direction = guess.tall();
    Table image = weighed(diagonal, into_bases(other(guess)), true);
    for (std::size_t earlier = 0; earlier < images.size(); ++earlier) {
      Table const overlap = dot_on_device(image, images[earlier]);
      image = plus_scaled(image, -1, overlap, images[earlier]);
      direction = plus_scaled(direction, -1, overlap, directions[earlier]);
    }
    Table const square = dot_on_device(image, image);
    images.push_back(normalized(image, square, is_needed));
    directions.push_back(normalized(direction, square, is_needed));
    Table const step = dot_on_device(rest, images.back());
    solution = plus_scaled(solution, 1, step, directions.back());
    rest = plus_scaled(rest, -1, step, images.back());
  }
  return residual.with_entries(solution);
}

}  // namespace ekeland::tensor
