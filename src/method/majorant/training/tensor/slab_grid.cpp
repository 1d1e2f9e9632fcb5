#include "method/majorant/training/tensor/slab_grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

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

}  // namespace

SlabGrid::SlabGrid(SlabProblem const& slab_problem, OrderedProblem const& problem,
                   Resolution const& resolution, double offset, RandomStream random,
                   std::function<void()> pause)
    : slab_problem(slab_problem),
      order(problem.order()),
      analysis(problem.analysis()),
      form(problem.weak_form()),
      features(problem.features()),
      resolution(resolution),
      offset(offset),
      random(random),
      pause(std::move(pause)),
      time(time_edges(analysis, slab_problem.plan()), resolution.time_degree,
           analysis.problem.is_steady) {
  for (int axis = 0; axis < dimension(); ++axis) {
    axes.emplace_back(
        knots_of(resolution.mesh[axis], resolution.spline_degree, features[axis], slab_problem),
        resolution.spline_degree + tensor_thresholds::spare_nodes, form.weights[axis], axis);
  }
}

double SlabGrid::residual_weight() const {
  return std::sqrt(slab_problem.context().loss_weights.residual * length());
}

double SlabGrid::gradient_weight(int axis) const {
  double const gap = analysis.problem.is_steady ? slab_problem.context().loss_weights.gap : 1;
  return std::sqrt(gap * length() * analysis.typical_diffusivity[axis]);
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
std::vector<std::vector<double>> SlabGrid::landmarks(bool has_breaks) const {
  std::vector<std::vector<double>> points;
  for (Peak const& peak : analysis.peaks) points.push_back(peak.center);
  for (Spot const& spot : analysis.survey.spots) points.push_back(spot.center);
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
    points.push_back(middle);
  }
  return points;
}

tensor::CrossSettings SlabGrid::cross_settings(double tolerance) const {
  // The tolerance is to a typical value of any datum as the accuracy of data is to the amplitude.
  double const accuracy = tensor_thresholds::accuracy_of_data * resolution.accuracy;
  return {tolerance,
          tensor_thresholds::most_data_rank,
          tensor_thresholds::cross_probes,
          random,
          {},
          tolerance *
              std::max(slab_problem.ansatz().amplitude,
                       resolution.accuracy / tensor_thresholds::pilot_accuracy) /
              accuracy,
          {},
          {},
          pause};
}

tensor::Train SlabGrid::tabulate(Expression const& formula, std::vector<double> const& times,
                                 std::vector<int> const& faces, double shift,
                                 double tolerance) const {
  NodeGrid grid{times};
  for (auto const& axis : axes) grid.push_back(axis.rule.nodes);
  auto settings = cross_settings(tolerance);
  if (faces.size() > 1) settings.faces.resize(dimension());
  for (int const face : faces) {
    FacePlane const plane = analysis.geometry().plane_of(face);
    if (faces.size() == 1) grid[plane.axis + 1].clear();
    if (faces.size() > 1) ++settings.faces[plane.axis];
    grid[plane.axis + 1].push_back(plane.position);
  }
  return formula_train(formula, shift, grid, landmarks(!formula.is_smooth()), settings).train;
}

NodeGrid SlabGrid::nodes_on(int face) const {
  NodeGrid grid{time.times};
  for (auto const& axis : axes) grid.push_back(axis.rule.nodes);
  if (face < 0) return grid;
  FacePlane const plane = analysis.geometry().plane_of(face);
  grid[plane.axis + 1] = {plane.position};
  return grid;
}

tensor::CrossResult SlabGrid::tabulate(tensor::FibreValues const& values, NodeGrid const& grid,
                                       tensor::Train const& guess, double tolerance,
                                       bool has_breaks) const {
  std::vector<int> sizes;
  for (auto const& nodes : grid) sizes.push_back(static_cast<int>(nodes.size()));
  auto settings = cross_settings(tolerance);
  for (auto const& point : landmarks(has_breaks))
    settings.landmarks.push_back(index_near(point, grid, {}));
  settings.guess = guess;
  return tensor::cross(values, sizes, settings);
}

}  // namespace ekeland::majorant
