#include "method/majorant/bound/problem_analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ekeland/problem/curvature.hpp"
#include "ekeland/problem/range.hpp"
#include "expression/algebra.hpp"
#include "method/energy_of.hpp"
#include "method/majorant/bound/data_size.hpp"
#include "problem/interfaces.hpp"

namespace ekeland::majorant {
namespace {

// In durations of a pulse: slabs end where its core does, and where its tails have died out.
constexpr double pulse_cuts[] = {-30, -4, 4, 30};
// Of the final time. Doubles tell little less apart.
constexpr double shortest_period = 1e-13;
// The certificate sums fourth powers of defects that are many decades smaller.
constexpr double least_size_of_data = 1e-55;
// The fields for a kink grow in number with the square of the dimension.
constexpr int most_kink_dimension = 3;

void find_diffusivities(ProblemAnalysis& analysis) {
  auto const& problem = analysis.problem;
  std::vector<double> center(analysis.dimension());
  for (int axis = 0; axis < analysis.dimension(); ++axis)
    center[axis] = problem.domain.center(axis);
  for (auto const& conductivity : problem.conductivity) {
    auto const range = proven_range(conductivity, problem.domain);
    double const mean = std::sqrt(range.lower) * std::sqrt(range.upper);
    analysis.least_diffusivity.push_back(std::max(range.lower, 0.0) / problem.capacity);
    analysis.typical_diffusivity.push_back(
        (mean > 0 && std::isfinite(mean) ? mean : conductivity(0, center.data())) /
        problem.capacity);
  }
  analysis.least_diffusivity.resize(center.size(), analysis.least_diffusivity[0]);
  analysis.typical_diffusivity.resize(center.size(), analysis.typical_diffusivity[0]);
}

// Either one value of time alone for all faces, or one for each face of a single axis.
bool can_build_in(ProblemAnalysis const& analysis) {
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
  if (auto violation = curvature_objection(analysis.problem)) return violation;
  if (!analysis.flux_faces.empty() && !analysis.energy->is_quadratic()) {
    return fmt::format(
        "the term for the face '{}' is proven only for the exponent 2; with other "
        "energies a face must be Dirichlet, periodic or, on a box, of zero flux",
        analysis.domain().face_name(analysis.flux_faces.front()));
  }
  if (!analysis.flux_faces.empty() && !analysis.constants->trace(analysis.flux_faces)) {
    return "no trace inequality is known for the Flux and Robin faces of this shape";
  }
  bool const needs_floor =
      !analysis.flux_faces.empty() || std::isfinite(analysis.energy->flux_limit());
  auto const& least = analysis.least_diffusivity;
  if (needs_floor && *std::min_element(least.begin(), least.end()) == 0) {
    return "no positive lower bound on the conductivity could be proven; write it as "
           "max(lowest value, formula)";
  }
  return std::nullopt;
}

}  // namespace

ProblemAnalysis::ProblemAnalysis(Problem const& given)
    : problem(given), energy(energy_of(given)), survey(ekeland::survey(given)) {
  find_diffusivities(*this);
  constants = shapes::visit(domain().shape(), [&](auto shape) {
    return constants_of(shape, problem, least_diffusivity);
  });
  bool const is_quadratic = energy->is_quadratic();
  if (is_quadratic) eigenvalue = constants->eigenvalue();
  is_plain_diffusion =
      is_quadratic && std::all_of(problem.conductivity.begin(), problem.conductivity.end(),
                                  [](Expression const& entry) { return entry.is_constant(); });
  if (problem.potential) {
    growth = -problem.potential_curvature.value_or(0) / problem.capacity;
    Variable const u = Variable::solution();
    Expression const force = derivative(*problem.potential, u);
    damping = may_jump_in(*problem.potential, u) || may_jump_in(force, u)
                  ? HUGE_VAL
                  : derivative(force, u).enclose({}, nullptr, {-HUGE_VAL, HUGE_VAL}).upper /
                        problem.capacity;
  }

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
  network_flux =
      !is_quadratic || !survey.conductivity_is_regular || source_jumps || !kink_heights.empty();
  insulated = !is_quadratic && geometry().is_product();
  for (int face = 0; face < domain().face_count(); ++face) {
    auto const& condition = problem.condition_on(face);
    if (condition.type == BoundaryType::dirichlet) {
      dirichlet_faces.push_back(face);
    } else if (condition.type != BoundaryType::periodic &&
               !(insulated && condition.is_insulated())) {
      flux_faces.push_back(face);
    }
  }
  if (!dirichlet_faces.empty() && !can_build_in(*this)) count_mismatch();
  period_bounds = find_period_bounds(*this);
  objection = objection_to(*this);
  auto found = find_peaks(problem);
  peaks = std::move(found.peaks);
  if (!objection) objection = found.unresolved;
  if (double const size = size_of_data(problem, peaks);
      !objection && size > 0 && size < least_size_of_data) {
    objection = fmt::format(
        "the data are so small that the squares of their defects underflow; state the problem "
        "in units in which their root mean square is above {:.0e}",
        least_size_of_data);
  }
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
  mismatch =
      is_plain_diffusion && constants->knows_absorption() ? Mismatch::integral : Mismatch::maximum;
}

}  // namespace ekeland::majorant
