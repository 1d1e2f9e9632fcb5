#include "method/majorant/training/tensor/slab_data.hpp"

#include <algorithm>
#include <cmath>

#include "expression/algebra.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"
#include "problem/probes.hpp"
#include "problem/search.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Table;
using tensor::Train;

GridDatum datum_of(SlabGrid const& grid, Expression const& formula,
                   std::vector<double> const& times, std::vector<int> const& faces, double shift,
                   double factor, double weight) {
  if (factor == 0) return {{}, weight, faces};
  // The errors on several faces add up by their squares.
  double const tolerance = tensor_thresholds::accuracy_of_data * grid.resolution.accuracy /
                           (weight * factor * std::sqrt(std::max<std::size_t>(faces.size(), 1)));
  return {tensor::scaled(factor, grid.tabulate(formula, times, faces, shift, tolerance)), weight,
          faces};
}

// The residual beside a face feels an error in its values too.
GridDatum boundary_value_on(SlabGrid const& grid, std::vector<int> const& faces) {
  return datum_of(grid, grid.analysis.problem.condition_on(faces.front()).value, grid.time.times,
                  faces, grid.offset, 1, 1);
}

GridDatum inflow_on(SlabGrid const& grid, std::vector<int> const& faces) {
  auto const& problem = grid.analysis.problem;
  auto const& condition = problem.condition_on(faces.front());
  bool const is_robin = condition.type == BoundaryType::robin;
  return datum_of(grid, condition.value, grid.time.times, faces, is_robin ? grid.offset : 0,
                  is_robin ? transfer_of(grid, faces.front()) : 1 / problem.capacity,
                  weight_of_inflow(grid, faces));
}

Expression with_value(Expression const& formula, double u) {
  return substituted(formula, Variable::solution(), Expression(u));
}

// What an error in a coefficient may be, as a share of it.
double relative_accuracy(SlabGrid const& grid) {
  return tensor_thresholds::accuracy_of_data *
         std::min(1.0, grid.resolution.accuracy / grid.slab_problem.ansatz().amplitude);
}

Train coefficient_of(SlabGrid const& grid, Expression const& formula,
                     std::vector<int> const& faces = {}) {
  double size = arithmetic::abs(formula.enclose({grid.time.times.front(), grid.time.times.back()},
                                                bounding_box(grid.analysis.domain()).data()))
                    .upper;
  if (size == 0) return {};
  if (std::isinf(size)) size = 1 / grid.length();
  return grid.tabulate(formula, formula.depends_on_time() ? grid.time.times : std::vector{0.0},
                       faces, 0, relative_accuracy(grid) * size);
}

// The values that the solution is likely to take within the slab.
Interval likely_values(SlabGrid const& grid) {
  Interval const proven = grid.analysis.rates.range;
  Interval const start = grid.slab_problem.start_range();
  return {std::isfinite(proven.lower) ? proven.lower : start.lower,
          std::isfinite(proven.upper) ? proven.upper : start.upper};
}

// The iteration converges if the frozen diffusivity is more than half of the true one.
Expression frozen(SlabGrid const& grid, Expression formula) {
  if (formula.depends_on_time())
    formula = substituted(formula, Variable::time(),
                          Expression(grid.slab_problem.plan().start + 0.5 * grid.length()));
  if (!formula.depends_on_solution()) return formula;
  auto const x = Probes(grid.analysis.domain()).in_closure(0);
  Interval const values = likely_values(grid);
  std::vector<std::pair<double, double>> samples;
  for (int i = 0; i <= tensor_thresholds::conductivity_samples; ++i) {
    double const u =
        values.lower + (values.upper - values.lower) * i / tensor_thresholds::conductivity_samples;
    samples.emplace_back(formula(0, x.data(), u), u);
  }
  std::sort(samples.begin(), samples.end());
  double const middle = 0.5 * (samples.front().first + samples.back().first);
  auto const chosen =
      samples.front().first == samples.back().first
          ? samples.begin() + tensor_thresholds::conductivity_samples / 2
          : std::lower_bound(samples.begin(), samples.end() - 1, std::pair(middle, -HUGE_VAL));
  return with_value(formula, chosen->second);
}

// A train for each of many faces would cost the square of the dimension, and their sum its cube.
std::vector<std::vector<int>> face_groups(Problem const& problem, std::vector<int> const& faces) {
  std::vector<std::vector<int>> groups;
  for (int const face : faces) {
    auto const& own = problem.condition_on(face);
    auto const alike = std::find_if(groups.begin(), groups.end(), [&](auto const& group) {
      auto const& other = problem.condition_on(group.front());
      return problem.dimension() >= least_high_dimension && other.type == own.type &&
             other.coefficient == own.coefficient && other.value == own.value;
    });
    (alike == groups.end() ? groups.emplace_back() : *alike).push_back(face);
  }
  return groups;
}

// For each axis, the means of a train over all the others.
std::vector<Table> marginal_means(SlabGrid const& grid, Train const& train) {
  auto const means = grid.for_axes([&](int axis) {
    return mapped_axis(transposed(grid.axes[axis].weights), train[axis]).tall();
  });
  std::vector<Table> after(train.size(), tensor::identity(1));
  for (int axis = grid.dimension() - 1; axis > 0; --axis)
    after[axis - 1] = means[axis] * after[axis];
  Table before = tensor::identity(1);
  return grid.for_axes([&](int axis) {
    Table marginal = mapped_right(mapped_left(before, train[axis]), after[axis]).tall();
    before = before * means[axis];
    return marginal;
  });
}

}  // namespace

std::vector<Table> GridDatum::maps(std::vector<Table> of_nodes,
                                   std::function<Table(int)> const& of_face) const {
  for (int const face : faces) {
    Table& map = of_nodes[Geometry::axis_of_pair(face)];
    map = faces.size() == 1 ? of_face(face) : side_by_side(map, of_face(face));
  }
  return of_nodes;
}

double transfer_of(SlabGrid const& grid, int face) {
  auto const& problem = grid.analysis.problem;
  auto const& condition = problem.condition_on(face);
  return condition.type == BoundaryType::robin && grid.form.inflows[face].is_zero()
             ? condition.coefficient / problem.capacity
             : 0;
}

double weight_of_inflow(SlabGrid const& grid, std::vector<int> const& faces) {
  auto const& context = grid.slab_problem.context();
  double area = 0;
  for (int const face : faces)
    area = std::max(area, grid.axes[Geometry::axis_of_pair(face)].end_weight(
                              face == Geometry::upper_face(Geometry::axis_of_pair(face))));
  return std::sqrt(context.loss_weights.flux * grid.length() * area /
                   (1 + transfer_of(grid, faces.front()) * context.norms.robin_discount));
}

double mean_over(SlabGrid const& grid, Train const& train) {
  if (train.empty()) return 0;
  Table mean = tensor::filled(1, train[0].left, 1.0 / train[0].left);
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    bool const is_face = train[axis].size == 1;
    mean = mean *
           (is_face ? train[axis] : mapped_axis(transposed(grid.axes[axis].weights), train[axis]))
               .tall();
  }
  return to_host(mean.entries)[0];
}

SlabData::SlabData(SlabGrid const& grid) : reaction{{}, grid.residual_weight()} {
  auto const& problem = grid.analysis.problem;
  WeakForm const& form = grid.form;
  for (int axis = 0; axis < static_cast<int>(form.diffusivities.size()); ++axis) {
    auto const& least = problem.has_steep_capacity ? grid.analysis.typical_diffusivity
                                                   : grid.analysis.least_diffusivity;
    frozen_diffusivities.push_back(frozen(grid, form.diffusivities[axis]));
    diffusivities.push_back(grid.tabulate(frozen_diffusivities.back(), {0}, {}, 0,
                                          relative_accuracy(grid) * least[axis]));
    auto const means = marginal_means(grid, diffusivities.back());
    if (axis == 0) mean_diffusivities = means;
    mean_diffusivities[axis] = means[axis];
  }
  if (!form.mass.is_constant())
    mass = grid.tabulate(form.mass, {0}, {}, 0,
                         relative_accuracy(grid) / grid.analysis.capacity_ratio);
  for (Expression const& speed : form.drift)
    drift.push_back(coefficient_of(grid, with_value(speed, problem.typical_value)));
  Expression given = form.source;
  if (form.has_field_of_rates()) {
    rates = coefficient_of(grid, derivative(form.reaction, Variable::solution()));
    given = given - with_value(form.reaction, grid.offset);
  }
  source = datum_of(grid, given, grid.time.times, {}, 0, 1, grid.residual_weight());
  Interval const values = likely_values(grid);
  std::vector<int> plain_faces;
  transfers.resize(form.inflows.size());
  for (int const face : grid.analysis.flux_faces) {
    if (form.inflows[face].is_zero()) {
      plain_faces.push_back(face);
    } else {
      Expression const slope =
          Expression(-1.0) * derivative(form.inflows[face], Variable::solution());
      transfers[face] =
          coefficient_of(grid, with_value(slope, 0.5 * (values.lower + values.upper)), {face});
    }
  }
  bool const is_first = grid.slab_problem.context().previous == nullptr;
  initial = datum_of(grid, problem.initial_condition, {0}, {}, grid.offset, is_first ? 1 : 0, 1);
  auto const keep = [](GridDatum const& datum, std::vector<GridDatum>& data) {
    if (!datum.values.empty()) data.push_back(datum);
  };
  for (auto const& faces : face_groups(problem, grid.analysis.dirichlet_faces))
    keep(boundary_value_on(grid, faces), boundary_values);
  for (auto const& faces : face_groups(problem, plain_faces)) keep(inflow_on(grid, faces), inflows);
}

}  // namespace ekeland::majorant
