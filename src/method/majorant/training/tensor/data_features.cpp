#include "method/majorant/training/tensor/data_features.hpp"

#include <algorithm>
#include <cmath>
#include "method/majorant/training/tensor/thresholds.hpp"
#include "problem/interfaces.hpp"
#include "problem/probes.hpp"

namespace ekeland::majorant {
namespace {

// Of the extent. Breaks that are closer than this are one.
constexpr double same_place = 1e-11;

bool may_break_along(ProblemAnalysis const& analysis, int face, int axis) {
  auto const& value = analysis.problem.condition_on(face).value;
  return Geometry::axis_of_pair(face) != axis && !value.is_smooth() && value.depends_on_axis(axis);
}

bool any_may_break_along(ProblemAnalysis const& analysis, std::vector<int> const& faces, int axis) {
  return std::any_of(faces.begin(), faces.end(),
                     [&](int face) { return may_break_along(analysis, face, axis); });
}

bool is_sharp_in_space(Break const& at) { return at.axis != Break::time && at.width == 0; }

double fixed(std::vector<double>& edges, double position) {
  double const reach = same_place * (edges.back() - edges.front());
  auto const above = std::lower_bound(edges.begin(), edges.end() - 1, position - reach);
  return *above <= position + reach ? *above : *edges.insert(above, position);
}

bool conflict(ProblemAnalysis const& analysis, int face, int other, SlabPlan const& plan,
              double harmless) {
  auto const& problem = analysis.problem;
  if (problem.condition_on(face).value == problem.condition_on(other).value) return false;
  Probes const probes(problem.domain);
  for (int i = 0; i < tensor_thresholds::edge_probes; ++i) {
    auto const x = analysis.geometry().nearest_on_face(other, probes.on_face(face, i));
    double const time =
        plan.start + (plan.end - plan.start) * (i + 0.5) / tensor_thresholds::edge_probes;
    if (std::abs(problem.condition_on(face).value(time, x.data()) -
                 problem.condition_on(other).value(time, x.data())) > harmless) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::vector<AxisFeatures> features_of(ProblemAnalysis const& analysis) {
  std::vector<AxisFeatures> features(analysis.dimension());
  for (int axis = 0; axis < analysis.dimension(); ++axis)
    features[axis].fixed_edges = {analysis.domain().lower()[axis], analysis.domain().upper()[axis]};
  for (Break const& at : analysis.survey.breaks) {
    if (!is_sharp_in_space(at)) continue;
    AxisFeatures& own = features[at.axis];
    double const edge = fixed(own.fixed_edges, at.position);
    if (edge == own.fixed_edges.front() || edge == own.fixed_edges.back()) continue;
    if (at.datum == Datum::initial_condition) {
      own.rough_at_start.push_back(edge);
    } else if (at.datum != Datum::boundary ||
               any_may_break_along(analysis, analysis.flux_faces, at.axis)) {
      own.rough_edges.push_back(edge);
    }
    if (at.datum == Datum::boundary && at.value_jump > 0 &&
        any_may_break_along(analysis, analysis.dirichlet_faces, at.axis) &&
        std::count(own.jumps.begin(), own.jumps.end(), edge) == 0) {
      own.jumps.push_back(edge);
    }
  }
  return features;
}

bool has_curved_jumps(Problem const& problem, bool is_first_slab) {
  auto const has_any = [](Expression const& formula) { return !interface_levels(formula).empty(); };
  return !interface_levels(problem).empty() ||
         (is_first_slab && has_any(problem.initial_condition)) ||
         std::any_of(problem.boundary.begin(), problem.boundary.end(),
                     [&](auto const& condition) { return has_any(condition.value); });
}

bool flux_may_jump(ProblemAnalysis const& analysis) {
  for (int const face : analysis.flux_faces) {
    if (analysis.problem.inflows[face].is_zero()) continue;
    if (!interface_levels(analysis.problem.condition_on(face).value).empty()) return true;
    for (int const other : analysis.dirichlet_faces) {
      if (Geometry::axis_of_pair(other) != Geometry::axis_of_pair(face)) return true;
    }
  }
  auto const& breaks = analysis.survey.breaks;
  return std::any_of(breaks.begin(), breaks.end(), [&](Break const& at) {
    return is_sharp_in_space(at) && at.datum == Datum::boundary &&
           any_may_break_along(analysis, analysis.flux_faces, at.axis);
  });
}

std::vector<std::vector<double>> ramp_places(ProblemAnalysis const& analysis,
                                             std::vector<AxisFeatures> const& features,
                                             SlabPlan const& plan, double harmless) {
  std::vector<std::vector<double>> places;
  places.reserve(features.size());
  for (auto const& own : features) places.push_back(own.jumps);
  for (int const face : analysis.dirichlet_faces) {
    FacePlane const plane = analysis.geometry().plane_of(face);
    bool has_ramp = false;
    for (int axis = 0; axis < analysis.dimension(); ++axis)
      has_ramp =
          has_ramp || (!features[axis].jumps.empty() && may_break_along(analysis, face, axis));
    for (int const other : analysis.dirichlet_faces)
      has_ramp = has_ramp || (Geometry::axis_of_pair(other) != plane.axis &&
                              conflict(analysis, face, other, plan, harmless));
    if (has_ramp) places[plane.axis].push_back(plane.position);
  }
  return places;
}

CellDemand demand_of_layer(double position, double width) {
  return {position - tensor_thresholds::reach_of_a_layer * width,
          position + tensor_thresholds::reach_of_a_layer * width,
          tensor_thresholds::cell_in_a_layer * width};
}

CellDemands demands_of_layers(ProblemAnalysis const& analysis, std::vector<Input> const& inputs,
                              AxisFeatures const& features, int axis, bool is_first_slab) {
  CellDemands demands;
  double const extent = 2 * analysis.domain().half_width(axis);
  auto const add = [&](double position, double width) {
    for (int image = analysis.is_periodic(axis) ? -1 : 0;
         image <= (analysis.is_periodic(axis) ? 1 : 0); ++image)
      demands.push_back(demand_of_layer(position + image * extent, width));
  };
  for (Input const& input : inputs) {
    bool const is_layer = input.kind == Input::Kind::front || input.kind == Input::Kind::skin ||
                          input.kind == Input::Kind::layer;
    if (input.axis == axis && is_layer) add(input.position, std::abs(input.width));
  }
  // Where a layer of another axis runs into a break or a face that disturbs it, the solution has a
  // corner as small.
  for (Input const& input : inputs) {
    if (input.axis == axis || (input.kind != Input::Kind::front && input.kind != Input::Kind::skin))
      continue;
    double const size = std::abs(input.width) * std::sqrt(analysis.typical_diffusivity[axis] /
                                                          analysis.typical_diffusivity[input.axis]);
    auto places = features.rough_edges;
    for (int const face : {Geometry::lower_face(axis), Geometry::upper_face(axis)}) {
      auto const& condition = analysis.problem.condition_on(face);
      bool const cuts_off_flux =
          condition.type == BoundaryType::dirichlet && input.kind == Input::Kind::skin &&
          analysis.problem
                  .condition_on(input.width > 0 ? Geometry::lower_face(input.axis)
                                                : Geometry::upper_face(input.axis))
                  .type != BoundaryType::dirichlet;
      if (cuts_off_flux || analysis.problem.inflows[face].depends_on_solution())
        places.push_back(analysis.geometry().plane_of(face).position);
    }
    for (double const place : places)
      demands.push_back({place, place, tensor_thresholds::cell_in_a_layer * size});
  }
  for (Peak const& peak : analysis.peaks) {
    if (std::isfinite(peak.width[axis]) &&
        (is_first_slab || peak.datum != Datum::initial_condition))
      add(peak.center[axis], 2 * peak.width[axis]);
  }
  return demands;
}

}  // namespace ekeland::majorant
