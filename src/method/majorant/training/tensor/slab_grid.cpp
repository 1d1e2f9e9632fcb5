#include "method/majorant/training/tensor/slab_grid.hpp"

#include <algorithm>
#include <cmath>
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Core;
using tensor::Table;

std::vector<double> time_edges(ProblemAnalysis const& analysis, SlabPlan const& plan) {
  std::vector<double> edges{plan.start};
  for (double const time : analysis.period_bounds) {
    if (time > plan.start && time < plan.end) edges.push_back(time);
  }
  if (static_cast<int>(edges.size()) > tensor_thresholds::most_time_pieces) {
    edges.resize(tensor_thresholds::most_time_pieces);
    for (int piece = 0; piece < tensor_thresholds::most_time_pieces; ++piece)
      edges[piece] =
          plan.start + (plan.end - plan.start) * piece / tensor_thresholds::most_time_pieces;
  }
  edges.push_back(plan.end);
  return edges;
}

// At a break the splines keep only the smoothness that the bound needs.
tensor::Knots knots_of(std::vector<double> const& edges, int degree, AxisFeatures const& features,
                       SlabProblem const& slab_problem) {
  auto rough = features.rough_edges;
  if (slab_problem.plan().start == 0)
    rough.insert(rough.end(), features.rough_at_start.begin(), features.rough_at_start.end());
  tensor::Knots knots{degree, edges, {}};
  for (double const edge : edges) {
    bool const is_rough = std::count(rough.begin(), rough.end(), edge) > 0;
    knots.multiplicities.push_back(!is_rough                              ? 1
                                   : slab_problem.analysis().network_flux ? degree
                                                                          : degree - 1);
  }
  knots.multiplicities.front() = knots.multiplicities.back() = degree + 1;
  return knots;
}

// `coordinates` has a column for the times and one for each axis.
Core formula_on(DeviceExpression const& formula, Table const& coordinates, int size, double shift,
                tensor::Fibres const& fibres) {
  int const d = coordinates.columns - 1;
  int const height = fibres.left.rows * size;
  Table const values = tensor::unset_table(height, fibres.right.rows);
  int const width = std::max(1, tensor_thresholds::most_points_at_once / height);
  for (int first = 0; first < values.columns; first += width) {
    Table const part = values.some_columns(first, std::min(width, values.columns - first));
    Table const events = tensor::tabulated(
        height, part.columns * (d + 1), KOKKOS_LAMBDA(int row, int column) {
          int const variable = column / part.columns;
          int const axis = variable - 1;
          int const node = row / fibres.left.rows;
          double const index = axis < fibres.axis ? fibres.left(row % fibres.left.rows, variable)
                               : axis == fibres.axis
                                   ? node
                                   : fibres.right(first + column % part.columns, variable);
          return coordinates(static_cast<int>(index), variable);
        });
    Matrix<double> const points(events.some_columns(part.columns, d * part.columns).entries.data(),
                                d, part.entries.size());
    formula.tabulate({points, 0, events.some_columns(0, part.columns).entries}, part.entries);
  }
  // The certificate sees what is not finite, and gives no bound.
  Table const finite = tensor::tabulated(
      height, values.columns, KOKKOS_LAMBDA(int i, int j) {
        return fabs(values(i, j)) < HUGE_VAL ? values(i, j) - shift : 0.0;
      });
  return {finite, fibres.left.rows, size, values.columns};
}

}  // namespace

SlabGrid::SlabGrid(SlabProblem const& slab_problem, std::vector<AxisFeatures> const& features,
                   Resolution const& resolution, double offset, RandomStream random)
    : slab_problem(slab_problem),
      analysis(slab_problem.analysis()),
      features(features),
      resolution(resolution),
      offset(offset),
      random(random),
      time(time_edges(analysis, slab_problem.plan()), resolution.time_degree) {
  for (int axis = 0; axis < dimension(); ++axis) {
    axes.emplace_back(
        knots_of(resolution.mesh[axis], resolution.spline_degree, features[axis], slab_problem),
        resolution.spline_degree + tensor_thresholds::spare_nodes);
  }
}

double SlabGrid::residual_weight() const {
  return std::sqrt(slab_problem.context().loss_weights.residual * length());
}

double SlabGrid::discount_at(int axis, double x, double discount) const {
  double distance = HUGE_VAL;
  if (is_dirichlet(Geometry::lower_face(axis))) distance = x - analysis.domain().lower()[axis];
  if (is_dirichlet(Geometry::upper_face(axis)))
    distance = std::min(distance, analysis.domain().upper()[axis] - x);
  return 1 / std::sqrt(1 + discount * analysis.least_diffusivity[axis] / (distance * distance));
}

// Lines pass through the peaks of the data, and through the blocks into which their breaks cut the
// box.
tensor::CrossSettings SlabGrid::cross_settings(std::vector<int> const& sizes, bool has_breaks,
                                               double tolerance) const {
  tensor::CrossSettings settings{tolerance, tensor_thresholds::most_data_rank,
                                 tensor_thresholds::cross_probes, random};
  auto const add = [&](std::vector<double> const& point) {
    settings.landmarks.emplace_back(1);
    for (int axis = 0; axis < dimension(); ++axis) {
      auto const& nodes = axes[axis].rule.nodes;
      auto const above = std::lower_bound(nodes.begin(), nodes.end(), point[axis]) - nodes.begin();
      settings.landmarks.back().push_back(std::min(static_cast<int>(above), sizes[axis + 1] - 1));
    }
  };
  for (Peak const& peak : analysis.peaks) add(peak.center);
  for (Spot const& spot : analysis.survey.spots) add(spot.center);
  for (int block = 0; has_breaks && block < tensor_thresholds::most_landmarks; ++block) {
    std::vector<double> middle(dimension());
    std::size_t rest = block;
    for (int axis = 1; axis < dimension(); ++axis) {
      auto const& edges = features[axis].fixed_edges;
      std::size_t const piece = rest % (edges.size() - 1);
      middle[axis] = 0.5 * (edges[piece] + edges[piece + 1]);
      rest /= edges.size() - 1;
    }
    if (rest > 0) break;
    add(middle);
  }
  return settings;
}

tensor::Train SlabGrid::tabulate(Expression const& formula, std::vector<double> const& times,
                                 int face, double shift, double tolerance) const {
  // Along what the formula does not depend on, one node stands for all.
  std::vector<std::vector<double>> grid{times};
  for (auto const& axis : axes) grid.push_back(axis.rule.nodes);
  if (face != inside)
    grid[Geometry::axis_of_pair(face) + 1] = {analysis.geometry().plane_of(face).position};
  std::vector<int> sizes;
  std::vector<Table> repeats;
  for (int variable = 0; variable <= dimension(); ++variable) {
    int const all = static_cast<int>(grid[variable].size());
    bool const varies =
        variable == 0 ? formula.depends_on_time() : formula.depends_on_axis(variable - 1);
    sizes.push_back(varies ? all : 1);
    repeats.push_back(varies ? Table() : tensor::filled(all, 1, 1));
  }
  std::vector<Table> const along_axes(repeats.begin() + 1, repeats.end());
  if (formula.is_constant()) {
    double const value = formula.constant() - shift;
    return value == 0 ? tensor::Train() : tensor::product_train(value * repeats[0], along_axes);
  }
  int const most = *std::max_element(sizes.begin(), sizes.end());
  std::vector<double> columns;
  for (auto& nodes : grid) {
    nodes.resize(most);
    columns.insert(columns.end(), nodes.begin(), nodes.end());
  }
  Table const coordinates = tensor::table_of(most, dimension() + 1, columns);
  DeviceExpression const on_device(formula);
  auto const values = [&](tensor::Fibres const& fibres) {
    return formula_on(on_device, coordinates, sizes[fibres.axis + 1], shift, fibres);
  };
  return tensor::mapped(
      repeats[0], along_axes,
      tensor::cross(values, sizes, cross_settings(sizes, !formula.is_smooth(), tolerance)));
}

tensor::Train SlabGrid::tabulate(tensor::FibreValues const& values, double tolerance) const {
  std::vector<int> sizes{static_cast<int>(time.times.size())};
  for (auto const& axis : axes) sizes.push_back(axis.nodes.rows);
  return tensor::cross(values, sizes, cross_settings(sizes, false, tolerance));
}

}  // namespace ekeland::majorant
