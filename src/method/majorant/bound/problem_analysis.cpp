#include "method/majorant/bound/problem_analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ekeland/problem/range.hpp"
#include "expression/algebra.hpp"
#include "geometry/composite/composite.hpp"
#include "method/energy_of.hpp"
#include "method/majorant/bound/data_size.hpp"
#include "method/majorant/bound/resistances.hpp"
#include "method/majorant/bound/torsion.hpp"
#include "problem/interfaces.hpp"
#include "problem/search.hpp"

namespace ekeland::majorant {
namespace {

// In durations of a pulse: slabs end where its core does, and where its tails have died out.
constexpr double pulse_cuts[] = {-30, -4, 4, 30};
// Of the final time. Doubles tell little less apart.
constexpr double shortest_period = 1e-13;
// The certificate sums fourth powers of defects that are many decades smaller.
constexpr double least_size_of_data = 1e-55;
// In e-foldings. With more, the bound would be of no use, and would only mislead the training.
constexpr double most_leak_growth = 20;
// The fields for a kink grow in number with the square of the dimension.
constexpr int most_kink_dimension = 3;

Interval range_of(Expression const& formula, Problem const& problem) {
  if (!formula.depends_on_time()) return proven_range(formula, problem.domain);
  SearchRegion const region{problem.domain, {0, problem.final_time}};
  return {least_value(formula, region).proven, greatest_value(formula, region).proven};
}

// Returns the least ratios of conductivity and capacity at one and the same point.
std::vector<double> find_diffusivities(ProblemAnalysis& analysis, double largest_capacity) {
  auto const& problem = analysis.problem;
  std::vector<double> center(analysis.dimension());
  for (int axis = 0; axis < analysis.dimension(); ++axis)
    center[axis] = problem.domain.center(axis);
  std::vector<double> pointwise;
  for (auto const& conductivity : problem.conductivity) {
    Interval range = range_of(conductivity, problem);
    analysis.least_diffusivity.push_back(std::max(range.lower, 0.0) / largest_capacity);
    Expression const ratio = quotient(conductivity, problem.capacity_factor);
    if (problem.capacity_varies()) range = range_of(ratio, problem);
    pointwise.push_back(std::max(range.lower, 0.0) / problem.capacity);
    double const mean = std::sqrt(range.lower) * std::sqrt(range.upper);
    analysis.typical_diffusivity.push_back(
        (mean > 0 && std::isfinite(mean) ? mean : ratio(0, center.data())) / problem.capacity);
  }
  for (auto* const list : {&analysis.least_diffusivity, &analysis.typical_diffusivity, &pointwise})
    list->resize(center.size(), double{list->front()});
  return pointwise;
}

std::unique_ptr<ShapeConstants> constants_with(Problem const& problem,
                                               LeastCoefficients const& least) {
  if (composite_of(problem.domain) != nullptr) return composite_constants(problem, least);
  return shapes::visit(problem.domain.shape(),
                       [&](auto shape) { return constants_of(shape, problem, least); });
}

// A steep capacity stays inside the divergence theorem, and any other is replaced by its extremes.
std::optional<TraceConstants> weighted_trace(ProblemAnalysis const& analysis,
                                             std::vector<double> const& pointwise,
                                             std::vector<int> const& faces) {
  auto const& problem = analysis.problem;
  if (!problem.has_steep_capacity) {
    auto const trace = analysis.constants->trace(faces);
    if (!trace) return {};
    return TraceConstants{analysis.capacity_ratio * trace->area,
                          analysis.capacity_ratio * trace->resistance};
  }
  auto trace = constants_with(problem, {pointwise, analysis.rates.transfers})->trace(faces);
  Expression const exponent = logarithm(problem.capacity_factor);
  auto const box = bounding_box(problem.domain);
  for (int axis = 0; trace && axis < problem.dimension(); ++axis)
    trace->area +=
        arithmetic::abs(derivative(exponent, Variable::axis(axis)).enclose({}, box.data())).upper;
  return trace;
}

void find_constants(ProblemAnalysis& analysis) {
  auto const& problem = analysis.problem;
  Growth& rates = analysis.rates;
  Interval const factors = proven_range(problem.capacity_factor, problem.domain);
  analysis.capacity_ratio = factors.lower > 0 ? factors.upper / factors.lower : HUGE_VAL;
  double const largest_capacity = problem.capacity * factors.upper;
  auto const pointwise = find_diffusivities(analysis, largest_capacity);
  analysis.least_transfers = rates.transfers;
  for (double& transfer : analysis.least_transfers)
    transfer = std::isinf(transfer) ? transfer : transfer / largest_capacity;
  analysis.constants =
      constants_with(problem, {analysis.least_diffusivity, analysis.least_transfers});
  analysis.trace = weighted_trace(analysis, pointwise, analysis.flux_faces);
  analysis.growth = rates.of_reaction + rates.of_drift;
  if (!rates.leaking_faces.empty()) {
    // The weights of chords would leave some of the inflow unchecked.
    auto const trace = analysis.constants->long_chord() > 0
                           ? std::nullopt
                           : weighted_trace(analysis, pointwise, rates.leaking_faces);
    auto const [area, resistance] = trace.value_or(TraceConstants{HUGE_VAL, HUGE_VAL});
    double const of_leak = rates.leak * (area + 2 * rates.leak * resistance);
    if (of_leak * problem.final_time < most_leak_growth) {
      analysis.retained = 0.5;
      analysis.growth += of_leak;
    } else if (!rates.objection) {
      rates.objection = fmt::format(
          "the drift enters through '{}' faster than diffusion can hold an error there in check; "
          "make the inlet a Dirichlet "
          "face, or a Robin face whose Coefficient is the capacity times the speed",
          problem.domain.face_name(rates.leaking_faces.front()));
    }
  }
  if (analysis.energy->is_quadratic())
    analysis.eigenvalue =
        analysis.retained * std::max(analysis.constants->eigenvalue(),
                                     eigenvalue_by_resistances(problem, rates.transfers));
}

// A steep capacity and its conductivity are peaks by nature. What can be narrow is their ratio, and
// the exponent.
Survey survey_of(Equation const& equation) {
  Problem problem = equation;
  if (!equation.has_steep_capacity) return survey(problem);
  for (Expression& entry : problem.conductivity) entry = quotient(entry, problem.capacity_factor);
  problem.capacity_factor = logarithm(problem.capacity_factor);
  return survey(problem);
}

// The whole spheres of holes with a depth, and the whole faces of a box, as far as they have the
// value of the last of them.
std::vector<int> enveloped_faces_of(ProblemAnalysis const& analysis) {
  Composite const& composite = *composite_of(analysis.domain());
  auto const& conditions = analysis.problem.boundary;
  auto const is_periodic = [](BoundaryCondition const& condition) {
    return condition.type == BoundaryType::periodic;
  };
  std::vector<int> faces;
  if (std::any_of(conditions.begin(), conditions.end(), is_periodic)) return faces;
  for (auto face = analysis.dirichlet_faces.rbegin(); face != analysis.dirichlet_faces.rend();
       ++face) {
    int const solid = composite.record(*face).solid;
    Expression const& value = analysis.problem.condition_on(*face).value;
    bool const has_envelope =
        solid == 0 ? composite.is_product()
                   : solid < depth_count(analysis.domain()) &&
                         composite.view().solid(solid).round_axes() == analysis.dimension();
    if (has_envelope && !analysis.domain().has_parts() && value.axes().empty() &&
        (!value.depends_on_time() || analysis.survey.boundary_is_regular) &&
        (faces.empty() || value == analysis.problem.condition_on(faces.back()).value))
      faces.insert(faces.begin(), *face);
  }
  return faces;
}

// Either one value of time alone for all faces, or one for each face of a single axis.
bool can_build_in(ProblemAnalysis const& analysis) {
  if (composite_of(analysis.domain()) != nullptr)
    return analysis.enveloped_faces == analysis.dirichlet_faces;
  auto const& faces = analysis.dirichlet_faces;
  auto const& problem = analysis.problem;
  int const axis = analysis.geometry().plane_of(faces.front()).axis;
  bool const is_one_axis =
      analysis.geometry().is_product() && axis == analysis.geometry().plane_of(faces.back()).axis;
  return std::all_of(faces.begin(), faces.end(), [&](int face) {
    auto const& value = problem.condition_on(face).value;
    if (value.depends_on_time() && !analysis.survey.boundary_is_regular) return false;
    if (is_one_axis) return value.axes().empty() || value.axes() == std::vector{axis};
    return value.axes().empty() && value == problem.condition_on(faces.front()).value;
  });
}

std::vector<double> find_period_bounds(ProblemAnalysis const& analysis) {
  double const final_time = analysis.problem.final_time;
  std::vector<double> times;
  for (auto const& at : analysis.survey.breaks) {
    if (at.axis == Break::time) times.push_back(at.position);
  }
  std::vector<double> const sharp = times;
  for (auto const& spot : analysis.survey.spots) {
    auto const is_edge = [&](double time) {
      return std::abs(time - spot.time) < 2 * spot.duration;
    };
    if (std::isinf(spot.duration) || std::count_if(sharp.begin(), sharp.end(), is_edge) >= 2)
      continue;
    for (double const durations : pulse_cuts)
      times.push_back(spot.time + durations * spot.duration);
  }
  std::sort(times.begin(), times.end());
  std::vector<double> bounds{0};
  for (double const time : times) {
    double const least = shortest_period * final_time;
    if (time > bounds.back() + least && time < final_time - least) bounds.push_back(time);
  }
  bounds.push_back(final_time);
  return bounds;
}

std::optional<std::string> objection_to(ProblemAnalysis const& analysis) {
  if (analysis.survey.unresolved) return analysis.survey.unresolved;
  if (analysis.rates.objection) return analysis.rates.objection;
  auto const& problem = analysis.problem;
  if (problem.conductivity_has_solution())
    return "none is proven for a conductivity that depends on u";
  if ((problem.is_steady || !problem.drift.empty()) && !analysis.energy->is_quadratic())
    return "for a steady problem or a drift, it is proven only for the exponent 2";
  if (needs_torsion(analysis)) {
    return "the rate at which this shape loses heat could not be established; a piece of it may be "
           "sealed "
           "off, or a larger Time Budget may help";
  }
  if (problem.is_steady && analysis.eigenvalue == 0 && analysis.growth >= 0) {
    return "for a steady problem it needs a Dirichlet face, a face that loses heat at some least "
           "rate all over, or a reaction that falls with u everywhere";
  }
  if (problem.is_steady && !(analysis.eigenvalue > analysis.growth)) {
    return fmt::format(
        "the steady solution could not be proven unique, since errors may grow at the rate {:.3g} "
        "and are only known to decay at {:.3g}; the result may depend on the Initial Condition",
        analysis.growth * problem.capacity, analysis.eigenvalue * problem.capacity);
  }
  if (!analysis.flux_faces.empty() && !analysis.energy->is_quadratic()) {
    return fmt::format(
        "the term for the face '{}' is proven only for the exponent 2; with other "
        "energies a face must be Dirichlet, periodic or, on a box, of zero flux",
        analysis.domain().face_name(analysis.flux_faces.front()));
  }
  if (!analysis.flux_faces.empty() && !analysis.trace) {
    return "no trace inequality is known for the Flux and Robin faces of this shape";
  }
  auto const& least = analysis.least_diffusivity;
  auto const [area, resistance] = analysis.trace.value_or(TraceConstants{0, 0});
  if ((!analysis.flux_faces.empty() && !std::isfinite(area + resistance)) ||
      (std::isfinite(analysis.energy->flux_limit()) &&
       *std::min_element(least.begin(), least.end()) == 0)) {
    return "no positive lower bound on the conductivity or the capacity could be proven; write it "
           "as "
           "max(lowest value, formula)";
  }
  return analysis.objection_to_data;
}

}  // namespace

ProblemAnalysis::ProblemAnalysis(Equation const& given, TrainDensities densities)
    : stated(given),
      problem(given),
      rates(confine(problem)),
      capacity_densities(std::move(densities)),
      energy(energy_of(given)),
      survey(survey_of(given)) {
  bool const is_quadratic = energy->is_quadratic();
  has_spectrum = is_quadratic && problem.drift.empty() && !problem.conductivity_changes();
  has_fixed_faces =
      std::all_of(problem.outflows.begin(), problem.outflows.end(), [](Expression const& outflow) {
        return is_linear_in_solution(outflow) &&
               !derivative(outflow, Variable::solution()).depends_on_time();
      });
  is_plain_diffusion = has_spectrum && !problem.capacity_varies() &&
                       std::all_of(problem.conductivity.begin(), problem.conductivity.end(),
                                   [](Expression const& entry) { return entry.is_constant(); });

  // Where the source jumps the flux has a kink, which only a network flux can follow.
  bool const source_jumps =
      std::any_of(survey.breaks.begin(), survey.breaks.end(), [](Break const& at) {
        return at.datum == Datum::source && at.axis != Break::time && at.value_jump > 0;
      });
  if (is_quadratic && dimension() <= most_kink_dimension)
    kink_heights = ekeland::kink_heights(problem);
  if (std::all_of(kink_heights.begin(), kink_heights.end(),
                  [](double height) { return height == 0; }))
    kink_heights.clear();
  if (!kink_heights.empty()) kink_levels = interface_levels(problem);
  network_flux = !is_quadratic || !survey.conductivity_is_regular || source_jumps ||
                 !kink_heights.empty() || problem.conductivity_changes();
  insulated = !is_quadratic && is_whole_box(domain());
  for (int face = 0; face < domain().face_count(); ++face) {
    auto const& condition = problem.condition_on(face);
    if (!is_exposed(domain(), face)) continue;
    if (condition.type == BoundaryType::dirichlet) {
      dirichlet_faces.push_back(face);
    } else if (condition.type != BoundaryType::periodic &&
               !(insulated && condition.is_insulated() && problem.outflows[face].is_zero())) {
      flux_faces.push_back(face);
    }
  }
  find_constants(*this);
  if (composite_of(domain()) != nullptr) enveloped_faces = enveloped_faces_of(*this);
  if (!dirichlet_faces.empty() && !can_build_in(*this)) count_mismatch();
  period_bounds = find_period_bounds(*this);
  auto found = find_peaks(problem);
  peaks = std::move(found.peaks);
  objection_to_data = found.unresolved;
  if (double const size = size_of_data(problem, peaks);
      !objection_to_data && size > 0 && size < least_size_of_data) {
    objection_to_data = fmt::format(
        "the data are so small that the squares of their defects underflow; state the problem "
        "in units in which their root mean square is above {:.0e}",
        least_size_of_data);
  }
  objection = objection_to(*this);
}

void ProblemAnalysis::take_eigenvalue(double value) {
  eigenvalue = value;
  objection = objection_to(*this);
}

bool ProblemAnalysis::is_steep_in_time() const {
  return std::any_of(survey.breaks.begin(), survey.breaks.end(),
                     [](Break const& at) { return at.axis == Break::time && at.width > 0; }) ||
         std::any_of(survey.spots.begin(), survey.spots.end(),
                     [](Spot const& spot) { return std::isfinite(spot.duration); });
}

double ProblemAnalysis::depth(double const* x) const {
  if (!geometry().is_product()) return geometry().depth(x);
  double sum = 0;
  for (std::size_t level = 0; level < kink_heights.size(); ++level) {
    if (kink_heights[level] != 0) sum += saturated(kink_levels[level](0, x) / kink_heights[level]);
  }
  return sum;
}

void ProblemAnalysis::count_mismatch() {
  bool const fades = !problem.is_steady || rates.of_reaction <= 0;
  mismatch = is_plain_diffusion && fades && constants->knows_absorption() ? Mismatch::integral
                                                                          : Mismatch::maximum;
}

}  // namespace ekeland::majorant
