#include "core/tensor/table.hpp"

#include <KokkosBlas3_gemm.hpp>

#include "core/team_launch.hpp"
#include "core/team_product.hpp"
#include "core/tensor/contraction_meter.hpp"
#include "core/thin_products.hpp"
#include "ekeland/core/dense.hpp"

namespace ekeland::tensor {
namespace {

BlasView<double**> for_blas(Table const& a) {
  return BlasView<double**>(a.entries.data(), a.rows, a.columns);
}

// to = A B + keep to
void multiply_into(Table const& to, double keep, Table const& a, bool transposes_a, Table const& b,
                   bool transposes_b) {
  int const depth = transposes_a ? a.rows : a.columns;
  assert(depth == (transposes_b ? b.columns : b.rows));
  ContractionMeter::Product const metered(1.0 * to.rows * to.columns * depth);
  SliceProducts const product{
      1, to.rows, to.columns, depth, a.entries.data(), b.entries.data(), keep, to.entries.data()};
  if (multiply_if_thin({product}, {transposes_a, transposes_b})) return;
  KokkosBlas::gemm(transposes_a ? "T" : "N", transposes_b ? "T" : "N", 1.0, for_blas(a),
                   for_blas(b), keep, for_blas(to));
}

Table multiplied(Table const& a, bool transposes_a, Table const& b, bool transposes_b) {
  Table product = unset_table(transposes_a ? a.columns : a.rows, transposes_b ? b.rows : b.columns);
  multiply_into(product, 0, a, transposes_a, b, transposes_b);
  return product;
}

Table plus_multiple(Table const& a, double factor, Table const& b) {
  assert(a.rows == b.rows && a.columns == b.columns);
  return tabulated(
             a.rows * a.columns, 1, KOKKOS_LAMBDA(int i, int) { return a(i) + factor * b(i); })
      .reshaped(a.rows, a.columns);
}

}  // namespace

Table Table::some_columns(int first, int count) const {
  assert(first >= 0 && first + count <= columns);
  std::size_t const height = rows;
  return {Kokkos::subview(entries, std::pair(height * first, height * (first + count))), rows,
          count};
}

Table unset_table(int rows, int columns) {
  return {unset_vector<double>("ekeland::tensor::table", static_cast<std::size_t>(rows) * columns),
          rows, columns};
}

Table table_of(int rows, int columns, std::vector<double> const& by_columns) {
  assert(by_columns.size() == static_cast<std::size_t>(rows) * columns);
  Table table = unset_table(rows, columns);
  copy_to_device(table.entries, by_columns);
  return table;
}

Table filled(int rows, int columns, double value) {
  return tabulated(
             rows * columns, 1, KOKKOS_LAMBDA(int, int) { return value; })
      .reshaped(rows, columns);
}

Table identity(int size) {
  return tabulated(
      size, size, KOKKOS_LAMBDA(int i, int j) { return i == j ? 1.0 : 0.0; });
}

Table transposed(Table const& a) {
  return tabulated(
      a.columns, a.rows, KOKKOS_LAMBDA(int i, int j) { return a(j, i); });
}

Table diagonal_of(Table const& a) {
  return tabulated(
      a.rows, 1, KOKKOS_LAMBDA(int i, int) { return a(i, i); });
}

Table side_by_side(Table const& a, Table const& b) {
  assert(a.rows == b.rows);
  return tabulated(
      a.rows, a.columns + b.columns,
      KOKKOS_LAMBDA(int i, int j) { return j < a.columns ? a(i, j) : b(i, j - a.columns); });
}

Table scaled_rows(Table const& factors, Table const& a) {
  assert(factors.rows == a.rows);
  return tabulated(
      a.rows, a.columns, KOKKOS_LAMBDA(int i, int j) { return factors(i) * a(i, j); });
}

Table scaled_columns(Table const& a, std::vector<double> const& factors) {
  Table const of_column = column_of(factors);
  return tabulated(
      a.rows, a.columns, KOKKOS_LAMBDA(int i, int j) { return of_column(j) * a(i, j); });
}

Table operator*(double factor, Table const& a) {
  return tabulated(
             a.rows * a.columns, 1, KOKKOS_LAMBDA(int i, int) { return factor * a(i); })
      .reshaped(a.rows, a.columns);
}

Table operator+(Table const& a, Table const& b) { return plus_multiple(a, 1, b); }

Table operator-(Table const& a, Table const& b) { return plus_multiple(a, -1, b); }

Table operator*(Table const& a, Table const& b) { return multiplied(a, false, b, false); }

Table inner(Table const& a, Table const& b) { return multiplied(a, true, b, false); }

Table outer(Table const& a, Table const& b) { return multiplied(a, false, b, true); }

void add_outer(Table const& a, Table const& b, Table const& to) {
  multiply_into(to, 1, a, false, b, true);
}

double dot(Table const& a, Table const& b) { return dense::dot(a.entries, b.entries); }

Table dot_on_device(Table const& a, Table const& b) {
  return {dense::dot_on_device(a.entries, b.entries), 1, 1};
}

Table row_squares(Table const& a) {
  return tabulated(
             a.rows, a.columns, KOKKOS_LAMBDA(int i, int j) { return a(i, j) * a(i, j); }) *
         filled(a.columns, 1, 1);
}

Table column_sizes_on_device(Table const& a) {
  Table sizes = unset_table(a.columns, 1);
  launch_teams(
      "ekeland::tensor::column_sizes", a.columns, KOKKOS_LAMBDA(Team const& team) {
        double const* const own = &a(0, team.league_rank());
        auto const squares_times = [&](double factor) {
          return team_sum(team, a.rows,
                          [&](int i) { return (factor * own[i]) * (factor * own[i]); });
        };
        double squares = squares_times(1);
        double const factor = squares < 0x1p-900 ? 0x1p600 : squares > 0x1p900 ? 0x1p-600 : 1;
        if (factor != 1) squares = squares_times(factor);
        if (team.team_rank() == 0) sizes(team.league_rank()) = sqrt(squares / a.rows) / factor;
      });
  return sizes;
}

std::vector<double> column_sizes(Table const& a) {
  return to_host(column_sizes_on_device(a).entries);
}

}  // namespace ekeland::tensor
