#pragma once

#include <cstddef>

#include "ekeland/core/views.hpp"

namespace ekeland {

// A matrix in memory that it does not own, with any steps between its rows and its columns.
template <class T>
struct Strided {
  T* entries;
  std::ptrdiff_t row_step;
  std::ptrdiff_t column_step;

  KOKKOS_FUNCTION T& operator()(int row, int column) const {
    return entries[row * row_step + column * column_step];
  }
  Strided from(int row, int column) const { return {&(*this)(row, column), row_step, column_step}; }
};

}  // namespace ekeland
