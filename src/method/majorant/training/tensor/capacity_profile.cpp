#include "method/majorant/training/tensor/capacity_profile.hpp"

#include <cmath>
#include <numeric>

#include "expression/algebra.hpp"
#include "geometry/train_density.hpp"
#include "method/majorant/training/tensor/couplings.hpp"
#include "method/majorant/training/tensor/formula_train.hpp"
#include "method/majorant/training/tensor/ordered_problem.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"
#include "network/tensor/knots.hpp"
#include "problem/search.hpp"

namespace ekeland::majorant {
namespace {

// The search ends early in high dimension, so its best point climbs along one axis after another.
std::vector<double> peak_of(Expression const& exponent, Domain const& domain) {
  auto peak = greatest_value(exponent, {domain, {}}).point;
  double best = exponent(0, peak.data());
  for (int round = 0; round < tensor_thresholds::capacity_climbs; ++round) {
    for (int const axis : exponent.axes()) {
      auto x = peak;
      for (int node = 0; node <= tensor_thresholds::capacity_climb_nodes; ++node) {
        x[axis] = domain.lower()[axis] +
                  2 * domain.half_width(axis) * node / tensor_thresholds::capacity_climb_nodes;
        if (double const value = exponent(0, x.data()); value > best) {
          best = value;
          peak = x;
        }
      }
    }
  }
  return peak;
}

// Each cell has an equal part of a low power of the line.
std::vector<double> edges_following(Expression const& line, Domain const& domain, int axis) {
  constexpr int nodes = tensor_thresholds::capacity_nodes;
  std::vector<double> x(domain.dimension());
  std::vector<double> heights(nodes);
  auto const place = [&](double node) {
    return domain.lower()[axis] + 2 * domain.half_width(axis) * node / nodes;
  };
  for (int node = 0; node < nodes; ++node) {
    x[axis] = place(node + 0.5);
    heights[node] = std::exp(tensor_thresholds::power_for_capacity_cells * line(0, x.data()));
  }
  double const total = std::accumulate(heights.begin(), heights.end(), 0.0);
  std::vector<double> edges{domain.lower()[axis]};
  double cells = 0;
  for (int node = 0; node + 1 < nodes; ++node) {
    cells += tensor_thresholds::capacity_cells * heights[node] / total +
             tensor_thresholds::least_cells / (1.0 * nodes);
    if (cells < 1) continue;
    edges.push_back(place(node + 1));
    cells = 0;
  }
  edges.push_back(domain.upper()[axis]);
  return edges;
}

}  // namespace

std::vector<Expression> capacity_lines(Problem const& problem) {
  Expression const exponent = logarithm(problem.capacity_factor);
  auto const peak = peak_of(exponent, problem.domain);
  std::vector<Expression> lines;
  for (int axis = 0; axis < problem.dimension(); ++axis) {
    Expression line = exponent - Expression(exponent(0, peak.data()));
    for (int const other : exponent.axes()) {
      if (other != axis) line = substituted(line, Variable::axis(other), Expression(peak[other]));
    }
    lines.push_back(line);
  }
  return lines;
}

TrainDensities capacity_trains(Problem const& given) {
  if (!is_whole_box(given.domain) || given.capacity_factor.is_constant() ||
      !Equation(given).has_steep_capacity)
    return {};
  auto const order = order_by_couplings(given);
  Problem const problem = reordered(given, order);
  Expression const exponent = logarithm(problem.capacity_factor);
  auto const peak = peak_of(exponent, problem.domain);
  auto const lines = capacity_lines(problem);
  NodeGrid grid{{0}};
  std::vector<std::vector<double>> edges;
  // Of the root of the capacity on the grid, if it were the product of its lines.
  double size = 1;
  for (int axis = 0; axis < problem.dimension(); ++axis) {
    auto const& nodes = grid.emplace_back(
        tensor::middles_of(edges.emplace_back(edges_following(lines[axis], problem.domain, axis))));
    auto x = peak;
    double squares = 0;
    for (double const node : nodes) {
      x[axis] = node;
      squares += std::exp(lines[axis](0, x.data()));
    }
    size *= std::sqrt(squares / static_cast<double>(nodes.size()));
  }
  Expression const root =
      exponential(Expression(0.5) * (exponent - Expression(exponent(0, peak.data()))));
  auto const train = formula_train(root, 0, grid, {peak},
                                   {tensor_thresholds::accuracy_of_capacity * size,
                                    tensor_thresholds::most_probed_rank,
                                    tensor_thresholds::cross_probes,
                                    {},
                                    {},
                                    size})
                         .train;
  if (train.empty()) return {};
  return {std::make_shared<TrainDensity const>(order, edges, train, false)};
}

}  // namespace ekeland::majorant
