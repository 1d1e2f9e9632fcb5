#include "network/tensor/knots.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ekeland::tensor {

std::vector<double> Knots::sequence() const {
  std::vector<double> knots;
  for (std::size_t i = 0; i < edges.size(); ++i)
    knots.insert(knots.end(), multiplicities[i], edges[i]);
  return knots;
}

int Knots::size() const {
  return std::accumulate(multiplicities.begin(), multiplicities.end(), 0) - degree - 1;
}

bool Knots::is_valid() const {
  auto const is_unordered = [](double a, double b) { return !(a < b); };
  return degree >= 2 && degree <= highest_spline_degree && edges.size() >= 2 &&
         edges.size() == multiplicities.size() && std::isfinite(length()) &&
         std::adjacent_find(edges.begin(), edges.end(), is_unordered) == edges.end() &&
         multiplicities.front() == degree + 1 && multiplicities.back() == degree + 1 &&
         std::all_of(multiplicities.begin(), multiplicities.end(),
                     [&](int count) { return count >= 1 && count <= degree + 1; });
}

Table Knots::basis_at(Table const& points, int derivative) const {
  assert(is_valid() && derivative < LocalBasis::derivatives);
  Table const knots = column_of(sequence());
  Table basis = filled(points.rows, size(), 0);
  int const own_degree = degree;
  Kokkos::parallel_for(
      "ekeland::tensor::basis", Range(0, points.rows), KOKKOS_LAMBDA(int p) {
        LocalBasis const local(&knots(0), basis.columns, own_degree, points(p));
        for (int j = 0; j <= own_degree; ++j)
          basis(p, local.first + j) = local.values[derivative][j];
      });
  return basis;
}

Table Knots::slopes_at(Table const& points, Table const& coefficients) const {
  Knots lower = *this;
  lower.multiplicities.front() = lower.multiplicities.back() = lower.degree--;
  Table const knots = column_of(sequence());
  int const own_degree = degree;
  return lower.basis_at(points, 0) *
         tabulated(
             size() - 1, coefficients.columns, KOKKOS_LAMBDA(int i, int j) {
               return own_degree * (coefficients(i + 1, j) - coefficients(i, j)) /
                      (knots(i + own_degree + 1) - knots(i + 1));
             });
}

Table Knots::highest_jumps() const {
  auto const knots = sequence();
  std::size_t const inner_edges = edges.size() - 2;
  std::vector<double> jumps(inner_edges * size());
  int span = -1;
  for (std::size_t cell = 0; cell + 1 < edges.size(); ++cell) {
    span += multiplicities[cell];
    std::vector<double> derivatives{1};
    for (int level = 1; level <= degree; ++level) {
      std::vector<double> next(level + 1);
      for (int j = 0; j < level; ++j) {
        double const share =
            level * derivatives[j] / (knots[span + 1 + j] - knots[span + 1 + j - level]);
        next[j] -= share;
        next[j + 1] += share;
      }
      derivatives = next;
    }
    for (int j = 0; j <= degree; ++j) {
      std::size_t const column = inner_edges * (span - degree + j);
      if (cell > 0) jumps[column + cell - 1] += derivatives[j];
      if (cell < inner_edges) jumps[column + cell] -= derivatives[j];
    }
  }
  return table_of(static_cast<int>(inner_edges), size(), jumps);
}

Table Knots::periodic_basis(int conditions) const {
  std::size_t const n = size();
  assert((conditions == 1 || conditions == 2) && n >= 4);
  std::vector<double> basis(n * (n - conditions));
  if (conditions == 1) {
    for (std::size_t j = 0; j + 1 < n; ++j) basis[j * (n + 1)] = 1;
    basis[n - 1] = 1;
    return table_of(size(), size() - 1, basis);
  }
  // The two ends take the mean of their neighbours at which the slopes agree.
  double const first = edges[1] - edges[0];
  double const last = edges.back() - edges[edges.size() - 2];
  for (std::size_t j = 0; j + 2 < n; ++j) basis[j * (n + 1) + 1] = 1;
  basis[0] = basis[n - 1] = last / (first + last);
  basis[(n - 3) * n] = basis[(n - 3) * n + n - 1] = first / (first + last);
  return table_of(size(), size() - 2, basis);
}

std::vector<double> middles_of(std::vector<double> const& edges) {
  std::vector<double> middles(edges.size() - 1);
  for (std::size_t cell = 0; cell < middles.size(); ++cell)
    middles[cell] = 0.5 * (edges[cell] + edges[cell + 1]);
  return middles;
}

Quadrature gauss_rule(std::vector<double> const& edges, int nodes_of_a_cell) {
  constexpr int newton_steps = 5;
  int const n = nodes_of_a_cell;
  Quadrature unit;
  for (int i = 0; i < n; ++i) {
    double x = -std::cos(M_PI * (i + 0.75) / (n + 0.5));
    double slope = 0;
    for (int step = 0; step <= newton_steps; ++step) {
      slope = n * (std::legendre(n - 1, x) - x * std::legendre(n, x)) / (1 - x * x);
      x -= std::legendre(n, x) / slope;
    }
    unit.nodes.push_back(0.5 + 0.5 * x);
    unit.weights.push_back(1 / ((1 - x * x) * slope * slope));
  }
  Quadrature rule;
  for (std::size_t cell = 0; cell + 1 < edges.size(); ++cell) {
    double const width = edges[cell + 1] - edges[cell];
    for (int i = 0; i < n; ++i) {
      rule.nodes.push_back(edges[cell] + width * unit.nodes[i]);
      rule.weights.push_back(width * unit.weights[i] / (edges.back() - edges.front()));
    }
  }
  return rule;
}

}  // namespace ekeland::tensor
