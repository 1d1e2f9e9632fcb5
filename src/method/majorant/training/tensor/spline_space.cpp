#include "method/majorant/training/tensor/spline_space.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include <numeric>
#include <utility>

namespace ekeland::majorant {

using tensor::Table;

namespace {

// Vectors whose coupling is not this far below the gap of their values count as one cluster.
constexpr double largest_first_order_change = 1e-5;

// The first-order changes that make a nearly diagonal pair diagonal, and the mass the identity.
Table eigenvector_changes(Table const& stiffness, Table const& mass) {
  double const largest = largest_first_order_change;
  return tensor::tabulated(
      mass.rows, mass.columns, KOKKOS_LAMBDA(int i, int j) {
        if (i == j) return 0.5 * (1 - mass(i, i));
        double const own = stiffness(j, j) / mass(j, j);
        double const other = stiffness(i, i) / mass(i, i);
        double const coupling = 0.5 * (stiffness(i, j) + stiffness(j, i));
        double const overlap = 0.5 * (mass(i, j) + mass(j, i));
        bool const is_apart =
            fabs(coupling - 0.5 * (own + other) * overlap) < largest * fabs(own - other);
        return is_apart ? (coupling - own * overlap) / (own - other) : -0.5 * overlap;
      });
}

}  // namespace

SplineSpace::SplineSpace(tensor::Knots of_axis, int nodes_of_a_cell, Expression own_weight,
                         int own_axis)
    : knots(std::move(of_axis)),
      weight(std::move(own_weight)),
      axis(own_axis),
      rule(weighted(tensor::gauss_rule(knots.edges, nodes_of_a_cell))),
      nodes(tensor::column_of(rule.nodes)),
      weights(tensor::column_of(rule.weights)),
      values(knots.basis_at(nodes, 0)),
      slopes(knots.basis_at(nodes, 1)),
      load(transposed(scaled_rows(weights, values))),
      mass(load * values) {}

double SplineSpace::weight_at(double x) const {
  if (weight.is_constant()) return weight.constant();
  std::vector<double> const point(axis + 1, x);
  return weight(0, point.data());
}

tensor::Quadrature SplineSpace::weighted(tensor::Quadrature plain) const {
  for (std::size_t i = 0; i < plain.nodes.size(); ++i)
    plain.weights[i] *= weight_at(plain.nodes[i]);
  return plain;
}

double SplineSpace::end_weight(bool is_upper) const {
  return weight_at(is_upper ? knots.edges.back() : knots.edges.front()) / knots.length();
}

Table SplineSpace::end(bool is_upper) const {
  std::vector<double> unit(size());
  (is_upper ? unit.back() : unit.front()) = 1;
  return tensor::column_of(unit);
}

Table SplineSpace::without_ends(bool lower, bool upper) const {
  int const first = lower ? 1 : 0;
  return tensor::identity(size()).some_columns(first, size() - first - (upper ? 1 : 0));
}

std::vector<double> SplineSpace::root_measures() const {
  auto const sequence = knots.sequence();
  auto roots = centers();
  for (std::size_t i = 0; i < roots.size(); ++i)
    roots[i] = std::sqrt(weight_at(roots[i]) * (sequence[i + knots.degree + 1] - sequence[i]) /
                         ((knots.degree + 1) * knots.length()));
  return roots;
}

std::vector<double> SplineSpace::centers() const {
  auto const sequence = knots.sequence();
  std::vector<double> middles(size());
  for (int i = 0; i < size(); ++i) {
    middles[i] =
        std::accumulate(sequence.begin() + i, sequence.begin() + i + knots.degree + 2, 0.0) /
        (knots.degree + 2);
  }
  return middles;
}

Table SplineSpace::mixed_mass(tensor::Knots const& other) const {
  std::vector<double> edges;
  std::set_union(knots.edges.begin(), knots.edges.end(), other.edges.begin(), other.edges.end(),
                 std::back_inserter(edges));
  auto const common = weighted(tensor::gauss_rule(
      edges, std::max(knots.degree, other.degree) + (weight.is_constant() ? 1 : 2)));
  Table const points = tensor::column_of(common.nodes);
  return inner(knots.basis_at(points, 0),
               scaled_rows(tensor::column_of(common.weights), other.basis_at(points, 0)));
}

Table fit_within(Table const& subspace, Table const& mass, Table const& integrals) {
  return subspace * tensor::solved(inner(subspace, mass * subspace), inner(subspace, integrals));
}

// On graded knots the values span up to sixteen decades. Those of M against M + s K, for an s that
// puts 1 in the middle of them, have half their digits at both ends. One step of the refinement of
// Ogita and Aishima (2018) then gives each vector the accuracy that its own value needs.
tensor::Eigenpairs eigenbasis(std::function<Table(Table const&)> const& stiffness,
                              Table const& mass, Table const& subspace) {
  Table const own_mass = inner(subspace, mass * subspace);
  Table const own_stiffness = stiffness(subspace);
  auto const masses = to_host(diagonal_of(own_mass).entries);
  auto quotients = to_host(diagonal_of(own_stiffness).entries);
  std::transform(quotients.begin(), quotients.end(), masses.begin(), quotients.begin(),
                 std::divides<>());
  auto const [least, largest] = std::minmax_element(quotients.begin(), quotients.end());
  auto [vectors, factors] = tensor::eigenpairs(
      -1.0 * own_mass, own_mass + 1 / (std::sqrt(*least) * std::sqrt(*largest)) * own_stiffness);
  for (double& factor : factors) factor = 1 / std::sqrt(std::abs(factor));
  Table const rough = outer(subspace, scaled_rows(tensor::column_of(factors), transposed(vectors)));
  Table const refined =
      rough + rough * eigenvector_changes(stiffness(rough), inner(rough, mass * rough));
  return {refined, to_host(diagonal_of(stiffness(refined)).entries)};
}

}  // namespace ekeland::majorant
