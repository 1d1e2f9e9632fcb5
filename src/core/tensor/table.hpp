#pragma once

// Small dense matrices on the device, as values: an operation returns a new one.

#include <cassert>
#include <vector>

#include "ekeland/core/views.hpp"

namespace ekeland::tensor {

// Stored by columns. Copies share their entries.
struct Table {
  Vector<double> entries;
  int rows = 0;
  int columns = 0;

  KOKKOS_FUNCTION double& operator()(int row, int column = 0) const {
    return entries.data()[row + static_cast<std::ptrdiff_t>(rows) * column];
  }
  bool is_empty() const { return rows == 0; }
  Table reshaped(int new_rows, int new_columns) const {
    assert(static_cast<std::size_t>(new_rows) * new_columns == entries.size());
    return {entries, new_rows, new_columns};
  }
  Table some_columns(int first, int count) const;
};

Table unset_table(int rows, int columns);
Table table_of(int rows, int columns, std::vector<double> const& by_columns);
inline Table column_of(std::vector<double> const& entries) {
  return table_of(static_cast<int>(entries.size()), 1, entries);
}

template <class Entry>
struct TableKernel {
  // A CPU thread takes a run of one column, which it can vectorise.
  static constexpr int run = EKELAND_GPU ? 1 : 512;
  Table table;
  Entry entry;

  KOKKOS_FUNCTION void operator()(int i) const {
    int const runs = blocks_of(table.rows, run);
    int const column = i / runs;
    int const first = i % runs * run;
    int const end = first + run < table.rows ? first + run : table.rows;
    double* const to = &table(0, column);
    for (int row = first; row < end; ++row) to[row] = entry(row, column);
  }
};

// entry(row, column) runs on the device.
template <class Entry>
Table tabulated(int rows, int columns, Entry const& entry) {
  Table table = unset_table(rows, columns);
  Kokkos::parallel_for("ekeland::tensor::tabulate",
                       Range(0, columns * blocks_of(rows, TableKernel<Entry>::run)),
                       TableKernel<Entry>{table, entry});
  return table;
}

Table filled(int rows, int columns, double value);
Table identity(int size);
Table transposed(Table const& a);
Table diagonal_of(Table const& a);
Table side_by_side(Table const& a, Table const& b);
// diag(factors) A
Table scaled_rows(Table const& factors, Table const& a);
// A diag(factors)
Table scaled_columns(Table const& a, std::vector<double> const& factors);
Table operator*(double factor, Table const& a);
Table operator+(Table const& a, Table const& b);
Table operator-(Table const& a, Table const& b);

// A B, A^T B and A B^T.
Table operator*(Table const& a, Table const& b);
Table inner(Table const& a, Table const& b);
Table outer(Table const& a, Table const& b);
// to += A B^T, in place.
void add_outer(Table const& a, Table const& b, Table const& to);

double dot(Table const& a, Table const& b);
Table dot_on_device(Table const& a, Table const& b);
// The sum of the squares in each row.
Table row_squares(Table const& a);
// The root mean square of each column, even where its squares leave the range of doubles.
std::vector<double> column_sizes(Table const& a);
Table column_sizes_on_device(Table const& a);

}  // namespace ekeland::tensor
