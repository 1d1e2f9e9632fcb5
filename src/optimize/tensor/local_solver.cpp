#include "optimize/tensor/local_solver.hpp"

#include <cmath>

namespace ekeland::tensor {
namespace {

// The sweeps do the rest.
constexpr double local_reduction = 1e-3;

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

// At the last axis nothing is left to sum on the right.
LocalSolver::LocalSolver(LocalOperator const& kronecker_sum)
    : left_(schur(kronecker_sum.left[0])),
      right_vectors_(kronecker_sum.right.size() > 1 ? svd(kronecker_sum.right[1]).vectors
                                                    : identity(1)),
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
  double const first_square = dot(rest, rest);
  std::vector<Table> directions;
  std::vector<Table> images;
  while (static_cast<int>(images.size()) < most_iterations &&
         dot(rest, rest) > local_reduction * local_reduction * first_square) {
    Core const unweighed =
        residual.with_entries(weighed(diagonal, residual.with_entries(rest), false));
    Core const guess = out_of_bases(substituted(left_.form, diagonal, unweighed));
    Table direction = guess.tall();
    Table image = weighed(diagonal, into_bases(other(guess)), true);
    for (std::size_t earlier = 0; earlier < images.size(); ++earlier) {
      double const overlap = dot(image, images[earlier]);
      image = image - overlap * images[earlier];
      direction = direction - overlap * directions[earlier];
    }
    double const length = std::sqrt(dot(image, image));
    if (!(length > 0)) break;
    images.push_back((1 / length) * image);
    directions.push_back((1 / length) * direction);
    double const step = dot(rest, images.back());
    solution = solution + step * directions.back();
    rest = rest - step * images.back();
  }
  return residual.with_entries(solution);
}

}  // namespace ekeland::tensor
