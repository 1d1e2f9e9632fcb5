#include "method/majorant/training/tensor/reaction.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Core;
using tensor::Table;
using tensor::Train;

tensor::Knots halved(tensor::Knots const& knots) {
  tensor::Knots finer{knots.degree, {knots.edges.front()}, {knots.multiplicities.front()}};
  for (std::size_t edge = 1; edge < knots.edges.size(); ++edge) {
    finer.edges.insert(finer.edges.end(),
                       {0.5 * (knots.edges[edge - 1] + knots.edges[edge]), knots.edges[edge]});
    finer.multiplicities.insert(finer.multiplicities.end(), {1, knots.multiplicities[edge]});
  }
  return finer;
}

// The means of the inner knots of each B-spline, at which interpolation is stable.
std::vector<double> greville_points(tensor::Knots const& knots) {
  auto const sequence = knots.sequence();
  std::vector<double> points(knots.size());
  for (int i = 0; i < knots.size(); ++i)
    points[i] =
        std::accumulate(sequence.begin() + i + 1, sequence.begin() + i + 1 + knots.degree, 0.0) /
        knots.degree;
  return points;
}

Core reaction_on(DeviceProblem const& problem, Core const& values, double offset,
                 Table const& rates, Table const& left) {
  DeviceExpression const potential = problem.potential;
  double const inverse_capacity = problem.inverse_capacity;
  Table const all = values.wide();
  return values.with_entries(tensor::tabulated(
      all.rows, all.columns, KOKKOS_LAMBDA(int a, int j) {
        double const* const nowhere = nullptr;
        double const slope =
            potential.jet(Variable::solution(), 0, nowhere, offset + all(a, j)).first;
        double const rate = rates(static_cast<int>(left(a, 0)));
        return fabs(slope) < HUGE_VAL ? inverse_capacity * slope - rate * all(a, j) : 0.0;
      }));
}

double middle_rate(Problem const& problem, Interval values) {
  Interval rates{HUGE_VAL, -HUGE_VAL};
  for (int i = 0; i <= tensor_thresholds::curvature_samples; ++i) {
    double const u =
        values.lower + (values.upper - values.lower) * i / tensor_thresholds::curvature_samples;
    double const rate =
        problem.potential->jet(Variable::solution(), 0, nullptr, u).second / problem.capacity;
    if (std::isfinite(rate)) rates = {std::min(rates.lower, rate), std::max(rates.upper, rate)};
  }
  return rates.lower + rates.upper > 0 ? 0.5 * (rates.lower + rates.upper) : 0;
}

Table diagonal_lines(NodeGrid const& points) {
  std::vector<double> indices;
  for (auto const& of_axis : points) {
    for (int line = 0; line < tensor_thresholds::cross_probes; ++line)
      indices.push_back(std::floor(static_cast<double>(of_axis.size()) * (line + 0.5) /
                                   tensor_thresholds::cross_probes));
  }
  return tensor::table_of(tensor_thresholds::cross_probes, static_cast<int>(points.size()),
                          indices);
}

}  // namespace

Reaction::Reaction(SlabGrid const& grid) : grid_(grid), points_{grid.time.times} {
  for (SplineSpace const& space : grid.axes) {
    tensor::Knots const finer = halved(space.knots);
    Table const points = tensor::column_of(points_.emplace_back(greville_points(finer)));
    Table const collocation = finer.basis_at(points, 0);
    splines_.push_back(space.knots.basis_at(points, 0));
    to_nodes_.push_back(finer.basis_at(space.nodes, 0) *
                        tensor::solved(inner(collocation, collocation), transposed(collocation)));
  }
  lines_ = diagonal_lines(points_);
}

Train Reaction::at_points(Train const& coefficients) const {
  return tensor::mapped(grid_.time.values, splines_, coefficients);
}

std::vector<double> Reaction::middle_rates(Train const& at_points) const {
  int const times = at_points[0].left;
  std::vector<double> each_time(times);
  std::iota(each_time.begin(), each_time.end(), 0);
  auto const values =
      to_host(tensor::fibre_values(at_points)({tensor::column_of(each_time), 0, lines_}).entries);
  std::vector<Interval> ranges(times, {HUGE_VAL, -HUGE_VAL});
  for (std::size_t i = 0; i < values.size(); ++i) {
    Interval& range = ranges[i % times];
    range = {std::min(range.lower, grid_.offset + values[i]),
             std::max(range.upper, grid_.offset + values[i])};
  }
  std::vector<double> rates(times);
  std::transform(ranges.begin(), ranges.end(), rates.begin(),
                 [&](Interval range) { return middle_rate(grid_.analysis.problem, range); });
  return rates;
}

bool Reaction::update(Train const& at_points, std::vector<double> const& rates, double tolerance) {
  auto const on_lines = tensor::fibre_values(at_points);
  Table const of_time = tensor::column_of(rates);
  auto const [values, has_converged] = grid_.tabulate(
      [&](tensor::Fibres const& fibres) {
        if (fibres.axis == 0) lines_ = fibres.right;
        return reaction_on(grid_.slab_problem.context().problem, on_lines(fibres), grid_.offset,
                           of_time, fibres.left);
      },
      points_, values_, tolerance);
  values_ = values;
  return has_converged;
}

}  // namespace ekeland::majorant
