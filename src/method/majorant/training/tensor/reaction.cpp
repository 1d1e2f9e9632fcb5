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

Core reaction_on(DeviceProblem const& problem, Core const& values, double offset, double rate) {
  DeviceExpression const potential = problem.potential;
  double const inverse_capacity = problem.inverse_capacity;
  Table const all = values.tall();
  return values.with_entries(tensor::tabulated(
      all.rows, all.columns, KOKKOS_LAMBDA(int i, int j) {
        double const* const nowhere = nullptr;
        double const slope =
            potential.jet(Variable::solution(), 0, nowhere, offset + all(i, j)).first;
        return fabs(slope) < HUGE_VAL ? inverse_capacity * slope - rate * all(i, j) : 0.0;
      }));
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
}

Train Reaction::at_points(Train const& coefficients) const {
  return tensor::mapped(grid_.time.values, splines_, coefficients);
}

double Reaction::middle_rate(Train const& at_points) const {
  std::vector<double> indices;
  for (int variable = 0; variable <= grid_.dimension(); ++variable) {
    int const size = variable == 0 ? at_points[0].left : at_points[variable - 1].size;
    for (int line = 0; line < tensor_thresholds::cross_probes; ++line)
      indices.push_back(std::floor(size * (line + 0.5) / tensor_thresholds::cross_probes));
  }
  Table const lines =
      tensor::table_of(tensor_thresholds::cross_probes, grid_.dimension() + 1, indices);
  auto const values = to_host(tensor::fibre_values(at_points)({lines, 0, lines}).entries);
  auto const [lowest, highest] = std::minmax_element(values.begin(), values.end());
  auto const& problem = grid_.analysis.problem;
  Interval rates{HUGE_VAL, -HUGE_VAL};
  for (int i = 0; i <= tensor_thresholds::curvature_samples; ++i) {
    double const u =
        grid_.offset + *lowest + (*highest - *lowest) * i / tensor_thresholds::curvature_samples;
    double const rate =
        problem.potential->jet(Variable::solution(), 0, nullptr, u).second / problem.capacity;
    if (std::isfinite(rate)) rates = {std::min(rates.lower, rate), std::max(rates.upper, rate)};
  }
  return rates.lower + rates.upper > 0 ? 0.5 * (rates.lower + rates.upper) : 0;
}

bool Reaction::update(Train const& at_points, double rate, double tolerance) {
  auto const on_lines = tensor::fibre_values(at_points);
  auto const [values, has_converged] = grid_.tabulate(
      [&](tensor::Fibres const& fibres) {
        return reaction_on(grid_.slab_problem.context().problem, on_lines(fibres), grid_.offset,
                           rate);
      },
      points_, values_, tolerance);
  values_ = values;
  return has_converged;
}

}  // namespace ekeland::majorant
