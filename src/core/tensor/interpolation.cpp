#include "core/tensor/interpolation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ekeland::tensor {
namespace {

// Takes a multiple of the pivot's column from each column, so that the pivot's row becomes 0, and
// leaves the sum of the squares of each. Without a column it changes nothing.
void eliminate(Table const& rest, Table const& column, int pivot, Table const& squares) {
  Kokkos::parallel_for(
      "ekeland::tensor::eliminate", Range(0, rest.columns), KOKKOS_LAMBDA(int j) {
        if (column.rows > 0 && squares(j) == 0) return;
        double* const own = &rest(0, j);
        double const factor = column.rows > 0 ? own[pivot] : 0;
        double const* const lower = column.entries.data();
        for (int i = 0; i < column.rows; ++i) own[i] -= factor * lower[i];
        squares(j) = sum_of_squares(own, rest.rows);
      });
}

int largest_in(Table const& column) {
  using Largest = Kokkos::MaxLoc<double, int>;
  Largest::value_type largest;
  Kokkos::parallel_reduce(
      "ekeland::tensor::pivot", Range(0, column.rows),
      KOKKOS_LAMBDA(int row, Largest::value_type& best) {
        if (fabs(column(row)) > best.val) {
          best.val = fabs(column(row));
          best.loc = row;
        }
      },
      Largest(largest));
  return std::clamp(largest.loc, 0, column.rows - 1);
}

// The inverse of the chosen rows of the lower factor, which are a triangle with a diagonal of 1.
Table inverse_of_rows(Table const& lower, std::vector<int> const& rows) {
  Table const chosen = column_of({rows.begin(), rows.end()});
  Table inverse = identity(lower.columns);
  Kokkos::parallel_for(
      "ekeland::tensor::invert_triangle", Range(0, lower.columns), KOKKOS_LAMBDA(int j) {
        for (int i = j + 1; i < lower.columns; ++i) {
          for (int k = j; k < i; ++k)
            inverse(i, j) -= lower(static_cast<int>(chosen(i)), k) * inverse(k, j);
        }
      });
  return inverse;
}

}  // namespace

Interpolation interpolation_of(Table const& matrix, double tolerance, int most_rank) {
  Table const rest = 1.0 * matrix;
  Table const squares = unset_table(rest.columns, 1);
  int const full_rank = std::min(rest.rows, rest.columns);
  Table const lower = unset_table(rest.rows, std::min(full_rank, most_rank));
  std::vector<int> rows;
  bool is_cut_short = false;
  for (eliminate(rest, {}, 0, squares); static_cast<int>(rows.size()) < full_rank;) {
    auto const sizes = to_host(squares.entries);
    if (!rows.empty() && !(std::sqrt(std::accumulate(sizes.begin(), sizes.end(), 0.0)) > tolerance))
      break;
    is_cut_short = static_cast<int>(rows.size()) == most_rank;
    if (is_cut_short) break;
    Table const source = rest.some_columns(
        static_cast<int>(std::max_element(sizes.begin(), sizes.end()) - sizes.begin()), 1);
    Table const column = lower.some_columns(static_cast<int>(rows.size()), 1);
    int const pivot = rows.emplace_back(largest_in(source));
    Kokkos::parallel_for(
        "ekeland::tensor::lower_factor", Range(0, column.rows), KOKKOS_LAMBDA(int i) {
          column(i) = i == pivot ? 1 : source(pivot) == 0 ? 0 : source(i) / source(pivot);
        });
    eliminate(rest, column, pivot, squares);
  }
  Table const used = lower.some_columns(0, static_cast<int>(rows.size()));
  return {rows, used * inverse_of_rows(used, rows), is_cut_short};
}

}  // namespace ekeland::tensor
