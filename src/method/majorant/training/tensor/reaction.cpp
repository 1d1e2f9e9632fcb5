#include "method/majorant/training/tensor/reaction.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "expression/algebra.hpp"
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

Core less_linear_part(Core const& reaction, Core const& values, Table const& rates,
                      Table const& left) {
  Table const whole = reaction.wide();
  Table const all = values.wide();
  return values.with_entries(tensor::tabulated(
      all.rows, all.columns, KOKKOS_LAMBDA(int a, int j) {
        return whole(a, j) - rates(static_cast<int>(left(a, 0))) * all(a, j);
      }));
}

bool may_break(Expression const& formula, int axis) {
  Variable const along = Variable::axis(axis);
  return formula.depends_on_axis(axis) &&
         (may_jump_in(formula, along) || may_jump_in(derivative(formula, along), along));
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
    if (may_break(grid.form.reaction, static_cast<int>(splines_.size()))) {
      points_.push_back(space.rule.nodes);
      splines_.push_back(space.values);
      to_nodes_.push_back(tensor::identity(space.nodes.rows));
      has_breaks_ = true;
      continue;
    }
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
  tensor::Fibres const fibres{tensor::column_of(each_time), 0, lines_};
  FormulaOfValues const slope(derivative(grid_.form.reaction, Variable::solution()), points_,
                              grid_.offset);
  auto const slopes = to_host(slope(fibres, tensor::fibre_values(at_points)(fibres)).entries);
  std::vector<Interval> ranges(times, {HUGE_VAL, -HUGE_VAL});
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    Interval& range = ranges[i % times];
    range = {std::min(range.lower, slopes[i]), std::max(range.upper, slopes[i])};
  }
  std::vector<double> rates(times);
  std::transform(ranges.begin(), ranges.end(), rates.begin(),
                 [](Interval range) { return std::max(0.5 * (range.lower + range.upper), 0.0); });
  return rates;
}

bool Reaction::update(Train const& at_points, std::vector<double> const& rates, double tolerance) {
  auto const on_lines = tensor::fibre_values(at_points);
  FormulaOfValues const reaction(grid_.form.reaction, points_, grid_.offset);
  Table const of_time = tensor::column_of(rates);
  auto const [values, has_converged] = grid_.tabulate(
      [&](tensor::Fibres const& fibres) {
        if (fibres.axis == 0) lines_ = fibres.right;
        Core const own = on_lines(fibres);
        return less_linear_part(reaction(fibres, own), own, of_time, fibres.left);
      },
      points_, values_, tolerance, has_breaks_);
  values_ = values;
  return has_converged;
}

}  // namespace ekeland::majorant
