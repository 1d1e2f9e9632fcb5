#pragma once

#include <cstring>

#include "network/tensor/knots.hpp"

namespace ekeland::tensor {

// The B-splines of an axis as polynomials on each cell, in a coordinate that runs from -1 to 1.
// Horner's rule takes all of them at once, which is several times faster than their recursion.
struct CellPolynomials {
  // The B-splines of a cell, filled up with zeros to whole vector registers.
  static constexpr int width = 12;
  static_assert(width > highest_spline_degree);

  int degree;
  int cells;
  double const* edges;
  // For each cell, the first B-spline that does not vanish on it.
  double const* firsts;
  // Indexed (B-spline, power, cell).
  double const* coefficients;

  // A point outside belongs to the nearest cell, and one on an edge to the cell above it.
  KOKKOS_FUNCTION int cell_of(double x) const {
    int cell = 0;
    for (int count = cells; count > 1; count -= count / 2)
      cell += edges[cell + count / 2] <= x ? count / 2 : 0;
    return cell;
  }
};

// The tables that the result points to are appended to `memory`.
CellPolynomials cell_polynomials(Knots const& knots, std::vector<Table>& memory);

// As LocalBasis, on a given cell.
struct PolynomialBasis {
#if EKELAND_GPU
  using Pack = double;
#else
  using Pack [[gnu::vector_size(4 * sizeof(double))]] = double;
#endif
  static constexpr int lanes = sizeof(Pack) / sizeof(double);

  int first;
  double values[LocalBasis::derivatives][CellPolynomials::width];

  KOKKOS_FUNCTION PolynomialBasis(CellPolynomials const& axis, int cell, double x)
      : first(static_cast<int>(axis.firsts[cell])) {
    constexpr int width = CellPolynomials::width;
    double const stretch = 2 / (axis.edges[cell + 1] - axis.edges[cell]);
    double const s = (x - axis.edges[cell]) * stretch - 1;
    double const* const powers =
        axis.coefficients + static_cast<std::ptrdiff_t>(cell) * (axis.degree + 1) * width;
    for (int j = 0; j <= axis.degree; j += lanes) {
      Pack value{};
      Pack slope{};
      Pack curvature{};
      for (int power = axis.degree; power >= 0; --power) {
        Pack own;
        memcpy(&own, powers + power * width + j, sizeof own);
        curvature = curvature * s + slope;
        slope = slope * s + value;
        value = value * s + own;
      }
      slope *= stretch;
      curvature *= 2 * stretch * stretch;
      memcpy(values[0] + j, &value, sizeof value);
      memcpy(values[1] + j, &slope, sizeof slope);
      memcpy(values[2] + j, &curvature, sizeof curvature);
    }
    // So that Dirichlet data hold without rounding.
    if (x != axis.edges[0] && x != axis.edges[axis.cells]) return;
    for (int j = 0; j <= axis.degree; ++j) values[0][j] = j == (s < 0 ? 0 : axis.degree) ? 1 : 0;
  }
};

}  // namespace ekeland::tensor
