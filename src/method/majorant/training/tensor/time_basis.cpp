#include "method/majorant/training/tensor/time_basis.hpp"

#include <cmath>
#include "core/tensor/factorizations.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"
#include "network/tensor/knots.hpp"

namespace ekeland::majorant {

using tensor::Table;

TimeBasis::TimeBasis(std::vector<double> const& edges, int degree, bool is_steady) {
  if (is_steady) degree = 0;
  double const length = edges.back() - edges.front();
  std::vector<double> shares;
  shares.reserve(edges.size());
  for (double const edge : edges) shares.push_back((edge - edges.front()) / length);
  auto const rule =
      tensor::gauss_rule(shares, is_steady ? 1 : degree + tensor_thresholds::spare_times);
  int const count = static_cast<int>(rule.nodes.size());
  std::vector<double> polynomials;
  std::vector<double> slopes;
  std::vector<double> at_start;
  for (int k = 0; k <= degree; ++k) {
    at_start.push_back(is_steady ? 0 : k % 2 == 0 ? 1 : -1);
    for (double const s : rule.nodes) {
      polynomials.push_back(std::legendre(k, 2 * s - 1));
      slopes.push_back(0);
      for (int j = k - 1; j >= 0; j -= 2)
        slopes.back() += 2 * (2 * j + 1) * std::legendre(j, 2 * s - 1);
    }
  }
  std::vector<double> damped;
  std::vector<double> roots;
  for (int i = 0; i < count; ++i) {
    times.push_back(edges.front() + length * rule.nodes[i]);
    damped.push_back(rule.weights[i] * std::exp(-rule.nodes[i]));
    roots.push_back(std::sqrt(rule.weights[i]));
  }
  values = tensor::table_of(count, degree + 1, polynomials);
  Table const unit_rates = tensor::table_of(count, degree + 1, slopes);
  rates = (1 / length) * unit_rates;
  Table const plain = transposed(scaled_rows(tensor::column_of(rule.weights), values));
  projection = tensor::solved(plain * values, plain);
  remainder = scaled_rows(tensor::column_of(roots), tensor::identity(count) - values * projection);

  Table const weighted = transposed(scaled_rows(tensor::column_of(damped), values));
  to_legendre = tensor::eigenpairs(tensor::identity(degree + 1), weighted * values).vectors;
  load = inner(to_legendre, weighted);
  from_legendre = load * values;
  start = inner(to_legendre, tensor::column_of(at_start));
  derivative = load * unit_rates * to_legendre + outer(start, start);
}

}  // namespace ekeland::majorant
