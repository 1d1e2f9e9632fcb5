#pragma once

#include <vector>

#include "core/tensor/table.hpp"

namespace ekeland::tensor {

constexpr int highest_spline_degree = 10;

// Splines on an interval, in the basis of B-splines whose first and last alone reach its ends.
struct Knots {
  int degree;
  // Of the cells, increasing.
  std::vector<double> edges;
  // For each edge. A spline has degree - multiplicity continuous derivatives there, and the ends
  // have the multiplicity degree + 1.
  std::vector<int> multiplicities;

  int cell_count() const { return static_cast<int>(edges.size()) - 1; }
  double length() const { return edges.back() - edges.front(); }
  // The edges, each as often as its multiplicity.
  std::vector<double> sequence() const;
  int size() const;
  bool is_valid() const;

  // Indexed (point, B-spline). The points are a column.
  Table basis_at(Table const& points, int derivative) const;
  // The slopes of continuous splines, from the differences of their coefficients. On narrow cells
  // that keeps digits which a sum over the B-splines loses.
  Table slopes_at(Table const& points, Table const& coefficients) const;
  // Indexed (inner edge, B-spline): the jump of the highest derivative.
  Table highest_jumps() const;
  // The B-splines' coefficients for the splines whose value, and with two conditions also whose
  // slope, agree at the two ends.
  Table periodic_basis(int conditions) const;
};

std::vector<double> middles_of(std::vector<double> const& edges);

// Gauss-Legendre nodes on each cell, with weights that add up to 1 in all.
struct Quadrature {
  std::vector<double> nodes;
  std::vector<double> weights;
};
Quadrature gauss_rule(std::vector<double> const& edges, int nodes_of_a_cell);

// The B-splines that do not vanish at one point, from `first` on, with their first two derivatives.
struct LocalBasis {
  static constexpr int derivatives = 3;

  int first;
  double values[derivatives][highest_spline_degree + 1];

  // A point outside belongs to the nearest cell, and one on an edge to the cell above it.
  KOKKOS_FUNCTION LocalBasis(double const* sequence, int size, int degree, double x) {
    int span = degree;
    for (int end = size; end - span > 1;) {
      int const middle = (span + end) / 2;
      (x < sequence[middle] ? end : span) = middle;
    }
    first = span - degree;
    values[0][0] = 1;
    // The recursion of Cox and de Boor. A derivative takes its last steps by the rule for slopes.
    for (int level = 1; level <= degree; ++level) {
      int const orders = greater(level - degree + derivatives, 1);
      for (int j = 0; orders > 1 && j < level; ++j)
        values[derivatives + 1 - orders][j] = values[0][j];
      orders == 1   ? step<0>(sequence + span, level, x)
      : orders == 2 ? step<1>(sequence + span, level, x)
                    : step<2>(sequence + span, level, x);
    }
  }

 private:
  // The highest `Slopes` derivatives take the rule for slopes, and the others are not begun yet.
  template <int Slopes>
  KOKKOS_FUNCTION void step(double const* span, int level, double x) {
    double carried[derivatives] = {};
    for (int j = 0; j < level; ++j) {
      double const below = span[1 + j - level];
      double const above = span[1 + j];
      double const inverse = 1 / (above - below);
      double const share = values[0][j] * inverse;
      values[0][j] = carried[0] + share * (above - x);
      carried[0] = share * (x - below);
      for (int order = derivatives - Slopes; order < derivatives; ++order) {
        double const slope = values[order][j] * inverse * level;
        values[order][j] = carried[order] - slope;
        carried[order] = slope;
      }
    }
    values[0][level] = carried[0];
    for (int order = derivatives - Slopes; order < derivatives; ++order)
      values[order][level] = carried[order];
  }
};

}  // namespace ekeland::tensor
