#pragma once

#include "ekeland/core/views.hpp"

namespace ekeland {

// Between matrices of one shape, whose precisions may differ.
template <class Real>
void convert(Matrix<double> const& from, Matrix<Real> const& to) {
  Kokkos::parallel_for(
      "ekeland::core::convert", Range(0, to.extent_int(1)), KOKKOS_LAMBDA(int column) {
        for (int row = 0; row < to.extent_int(0); ++row)
          to(row, column) = static_cast<Real>(from(row, column));
      });
}

}  // namespace ekeland
