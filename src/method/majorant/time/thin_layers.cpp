// What the data alone tell of the solution. The bound rests on none of it.

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/composite/composite.hpp"
#include "method/majorant/ansatz/ansatz.hpp"
#include "method/majorant/bound/data_size.hpp"
#include "method/majorant/time/schedule.hpp"
#include "method/majorant/time/thresholds.hpp"
#include "problem/probes.hpp"

namespace ekeland::majorant {
namespace {

using Point = std::vector<double>;

// Across the face, at time 0.
double conductivity_at(ProblemAnalysis const& analysis, int face, Point const& x) {
  return analysis.problem.conductivity_along(analysis.geometry().axis_across(face))(0, x.data());
}

double capacity_at(Problem const& problem, Point const& x) {
  return problem.capacity * problem.capacity_factor(0, x.data());
}

// Between the initial condition and the condition on one face, at one of its points.
ThinLayer::Onset initial_contradiction(ProblemAnalysis const& analysis, int face, Point const& x) {
  auto const& problem = analysis.problem;
  auto const& condition = problem.condition_on(face);
  double const u = problem.initial_condition(0, x.data());
  Jet const given = condition.value.jet(Variable::time(), 0, x.data());
  bool const is_dirichlet = condition.type == BoundaryType::dirichlet;
  // The Laplacian on every face costs the cube of the dimension, and shows only the mildest layers.
  bool const has_rate = is_dirichlet && analysis.energy->is_quadratic() &&
                        analysis.dimension() <= thresholds::most_dimension_of_rates;
  if (is_dirichlet && !has_rate) return {0, u - given.value, 0, 0};
  double inflow = 0;
  double heating = problem.source(0, x.data());
  for (int axis = 0; axis < analysis.dimension(); ++axis) {
    double const outward = analysis.geometry().outward_normal(face, x.data(), axis);
    if (!is_dirichlet && outward == 0) continue;
    Jet const along = problem.initial_condition.jet(Variable::axis(axis), 0, x.data());
    Jet const conductivity =
        problem.conductivity_along(axis).jet(Variable::axis(axis), 0, x.data());
    if (!problem.drift.empty())
      heating -= capacity_at(problem, x) * problem.drift_along(axis)(0, x.data()) * along.first;
    inflow += outward * conductivity.value * along.first;
    heating += conductivity.value * along.second + conductivity.first * along.first;
  }
  heating -= problem.reaction(0, x.data(), u);
  bool const is_heat = analysis.energy->is_quadratic();
  if (is_dirichlet) return {0, u - given.value, 0, heating / capacity_at(problem, x) - given.first};
  double const wanted = condition.type == BoundaryType::flux
                            ? given.value - problem.outflows[face](0, x.data(), u)
                            : condition.coefficient * (given.value - u);
  return {0, 0, is_heat ? (inflow - wanted) / conductivity_at(analysis, face, x) : 0, 0};
}

// From the jumps of the data at a later time.
ThinLayer::Onset later_contradiction(ProblemAnalysis const& analysis, int face, Point const& x,
                                     double time, double step) {
  auto const& problem = analysis.problem;
  auto const& condition = problem.condition_on(face);
  Jet const jump = condition.value.jet(Variable::time(), time + step, x.data()) -
                   condition.value.jet(Variable::time(), time - step, x.data());
  if (condition.type == BoundaryType::dirichlet) {
    double const heating =
        problem.source(time + step, x.data()) - problem.source(time - step, x.data());
    return {time, jump.value, 0, heating / capacity_at(problem, x) - jump.first};
  }
  // A flux that depends on u is known only at a typical value of it, where it may be small.
  double const weight =
      problem.outflows[face].depends_on_time() ? thresholds::weight_of_switched_outflow : 1;
  double const inflow =
      jump.value * (condition.type == BoundaryType::robin ? condition.coefficient : weight);
  return {time, 0, inflow / conductivity_at(analysis, face, x), 0};
}

void take_largest(double& largest, double number) {
  if (std::isfinite(number)) largest = std::max(largest, std::abs(number));
}

// The root mean square of a datum on a plane across its peaks, over its height there.
double concentration(ProblemAnalysis const& analysis, Datum datum, int face) {
  if (analysis.dimension() < least_high_dimension) return 1;
  double height = 0;
  for (Peak const& peak : analysis.peaks) {
    if (peak.datum == datum && peak.face == face) height = std::max(height, peak.height);
  }
  if (height == 0) return 1;
  return std::min(1.0, thresholds::section_of_a_peak *
                           size_of(analysis.problem, analysis.peaks, datum) / height);
}

ThinLayer face_layer(ProblemAnalysis const& analysis, int face,
                     std::vector<double> const& periods) {
  auto const& domain = analysis.domain();
  FacePlane const plane = analysis.geometry().plane_of(face);
  ThinLayer layer{ThinLayer::Kind::spreading, plane.axis, plane.position, face};
  Probes const probes(domain);
  int const count = std::clamp(thresholds::probed_coordinates / analysis.dimension(),
                               thresholds::least_layer_probes, thresholds::most_layer_probes);
  // Each with the weight that its contradiction has in a root mean square over the face.
  std::vector<std::pair<Point, double>> points(count);
  double const of_face = concentration(analysis, Datum::boundary, face);
  for (int i = 0; i < count; ++i) {
    Point const x = probes.on_face(face, i);
    points[i] = {x, std::min(1.0, std::sqrt(analysis.problem.capacity_factor(0, x.data())))};
  }
  for (Peak const& peak : analysis.peaks) {
    if (peak.face == face)
      points.emplace_back(peak.center, std::min(std::sqrt(peak.share), of_face));
  }
  for (std::size_t e = 0; e + 1 < periods.size(); ++e) {
    ThinLayer::Onset largest{periods[e], 0, 0, 0};
    for (auto const& [x, weight] : points) {
      auto const at = e == 0 ? initial_contradiction(analysis, face, x)
                             : later_contradiction(analysis, face, x, periods[e],
                                                   thresholds::switch_clearance * periods.back());
      take_largest(largest.value, weight * at.value);
      take_largest(largest.slope, weight * at.slope);
      take_largest(largest.rate, weight * at.rate);
    }
    layer.onsets.push_back(largest);
  }
  return layer;
}

// The ends of a periodic axis may disagree.
ThinLayer seam_layer(ProblemAnalysis const& analysis, int axis) {
  auto const& initial = analysis.problem.initial_condition;
  ThinLayer layer{ThinLayer::Kind::spreading, axis, analysis.domain().lower()[axis]};
  ThinLayer::Onset largest{0, 0, 0, 0};
  for (int i = 0; i < thresholds::seam_probes; ++i) {
    auto x = Probes(analysis.domain()).on_face(Geometry::lower_face(axis), i);
    Jet const below = initial.jet(Variable::axis(axis), 0, x.data());
    x[axis] = analysis.domain().upper()[axis];
    Jet const jump = initial.jet(Variable::axis(axis), 0, x.data()) - below;
    take_largest(largest.value, jump.value);
    take_largest(largest.slope, jump.first);
  }
  layer.onsets = {largest};
  return layer;
}

void add_break(ProblemAnalysis const& analysis, Break const& at, std::vector<ThinLayer>& layers) {
  if (at.datum == Datum::initial_condition) {
    auto const& all = analysis.survey.breaks;
    bool const is_interface = std::any_of(all.begin(), all.end(), [&](Break const& other) {
      return other.datum == Datum::conductivity && other.axis == at.axis &&
             other.position == at.position;
    });
    double const weight = concentration(analysis, at.datum, Peak::inside);
    layers.push_back(
        {ThinLayer::Kind::spreading,
         at.axis,
         at.position,
         ThinLayer::inside,
         at.width,
         {{0, weight * at.value_jump,
           weight * (is_interface ? thresholds::kink_at_interface : 1) * at.slope_jump, 0}}});
  } else if (at.width > 0 || at.datum == Datum::boundary || at.datum == Datum::part) {
    double const width =
        std::max(at.width, thresholds::width_of_a_face_jump *
                               analysis.domain().half_width(at.axis) * (at.width == 0));
    layers.push_back({ThinLayer::Kind::standing, at.axis, at.position, ThinLayer::inside, width});
  } else if (analysis.network_flux) {
    layers.push_back({ThinLayer::Kind::kink, at.axis, at.position});
  }
}

void add_spot(Spot const& spot, std::vector<double> const& periods,
              std::vector<ThinLayer>& layers) {
  bool const is_initial = spot.datum == Datum::initial_condition;
  for (std::size_t axis = 0; axis < spot.width.size(); ++axis) {
    if (std::isinf(spot.width[axis])) continue;
    ThinLayer layer{ThinLayer::Kind::standing, static_cast<int>(axis), spot.center[axis],
                    ThinLayer::inside, 2 * spot.width[axis]};
    if (!is_initial) layers.push_back(layer);
    if (spot.datum == Datum::conductivity || spot.datum == Datum::part) continue;
    layer.kind = ThinLayer::Kind::spreading;
    double const begins = std::isinf(spot.duration) ? 0 : std::max(spot.time - spot.duration, 0.0);
    double const onset = *(std::upper_bound(periods.begin(), periods.end() - 1, begins) - 1);
    layer.onsets = {{onset, spot.datum == Datum::source ? 0 : spot.height, 0,
                     spot.datum == Datum::source ? spot.height : 0}};
    layers.push_back(layer);
  }
}

// The share of a function of time that its high Chebyshev modes hold, squared and summed.
struct Tail {
  double tail = 0;
  double whole = 0;

  void add(Expression const& datum, Point const& x, double start, double end) {
    constexpr int nodes = thresholds::data_nodes;
    if (!datum.depends_on_time()) return;
    double values[nodes];
    for (int i = 0; i < nodes; ++i) {
      values[i] =
          datum(start + (end - start) * (0.5 - 0.5 * std::cos(M_PI * (i + 0.5) / nodes)), x.data());
      whole += values[i] * values[i] / nodes;
    }
    for (int k = thresholds::first_unresolved_mode; k < nodes; ++k) {
      double coefficient = 0;
      for (int i = 0; i < nodes; ++i)
        coefficient += 2 * values[i] * std::cos(k * M_PI * (i + 0.5) / nodes) / nodes;
      tail += coefficient * coefficient;
    }
  }
  bool exceeds(double tolerance) const { return tail > tolerance * tolerance * whole; }
};

}  // namespace

std::vector<ThinLayer> find_layers(ProblemAnalysis const& analysis) {
  std::vector<ThinLayer> layers;
  for (int face = 0; face < analysis.domain().face_count(); ++face) {
    int const axis = analysis.geometry().axis_across(face);
    if (!is_exposed(analysis.domain(), face)) continue;
    if (analysis.problem.condition_on(face).type != BoundaryType::periodic) {
      layers.push_back(face_layer(analysis, face, analysis.period_bounds));
    } else if (face == Geometry::lower_face(axis)) {
      layers.push_back(seam_layer(analysis, axis));
      if (analysis.network_flux &&
          analysis.problem.conductivity_along(axis).depends_on_axis(axis)) {
        layers.push_back({ThinLayer::Kind::kink, axis, layers.back().position});
      }
    }
  }
  for (auto const& at : analysis.survey.breaks) {
    if (at.axis != Break::time) add_break(analysis, at, layers);
  }
  for (auto const& spot : analysis.survey.spots) add_spot(spot, analysis.period_bounds, layers);
  return layers;
}

double length_resolving_data(ProblemAnalysis const& analysis, double start, double end,
                             double tolerance) {
  auto const& problem = analysis.problem;
  Probes const probes(problem.domain);
  for (int pieces = 1; pieces <= thresholds::most_pieces; pieces *= 2) {
    double const length = (end - start) / pieces;
    int const tried = std::min(pieces, thresholds::most_tried_pieces);
    Tail source;
    Tail coefficients;
    Tail boundary;
    for (int i = 0; i < thresholds::probes_of_a_piece * tried; ++i) {
      double const from = start + (end - start) * (i % tried) / tried;
      int const face = i / tried * thresholds::face_stride % problem.domain.face_count();
      source.add(problem.source, probes.inside(i), from, from + length);
      for (auto const* const list : {&problem.conductivity, &problem.drift}) {
        if (!list->empty())
          coefficients.add((*list)[i % list->size()], probes.inside(i), from, from + length);
      }
      boundary.add(problem.condition_on(face).value, probes.on_face(face, i), from, from + length);
    }
    if (!source.exceeds(thresholds::source_tail * tolerance) &&
        !coefficients.exceeds(thresholds::source_tail * tolerance) &&
        !boundary.exceeds(thresholds::boundary_tail * tolerance))
      return length;
  }
  return (end - start) / thresholds::pieces_of_rough_data;
}

}  // namespace ekeland::majorant
