#include "method/majorant/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ekeland/problem/curvature.hpp"
#include "ekeland/problem/range.hpp"
#include "method/energy_of.hpp"

namespace ekeland::majorant {
namespace {

// Infinite for a Dirichlet face.
double transfer_coefficient(Problem const& problem, int face) {
  auto const& condition = problem.condition_on(face);
  if (condition.type == BoundaryType::dirichlet) return HUGE_VAL;
  return condition.type == BoundaryType::robin ? condition.coefficient / problem.capacity : 0;
}

// On an interval, the smallest wavenumber k solves k L = atan(h0 / kappa k) + atan(h1 / kappa k).
double interval_eigenvalue(double length, double diffusivity, double below, double above) {
  double low = 0;
  double high = M_PI / length;
  for (int halving = 0; halving < 60; ++halving) {
    double const k = 0.5 * (low + high);
    double const angles = std::atan2(below, diffusivity * k) + std::atan2(above, diffusivity * k);
    (k * length < angles ? low : high) = k;
  }
  return diffusivity * low * low;
}

// Rayleigh's sum of the zeros of a Bessel function for Dirichlet data, and otherwise the reciprocal
// of the largest value of the torsion function.
double ball_eigenvalue(int d, double radius, double diffusivity, double transfer) {
  if (transfer == 0 || diffusivity == 0) return 0;
  if (std::isinf(transfer)) return diffusivity * 2 * d * std::sqrt(0.5 * d + 1) / (radius * radius);
  return d / (radius * radius / (2 * diffusivity) + radius / transfer);
}

double eigenvalue_bound(Problem const& problem, std::vector<double> const& diffusivity) {
  auto const& domain = problem.domain;
  if (domain.shape() == Shape::ball) {
    return ball_eigenvalue(domain.dimension(), domain.half_width(0),
                           *std::min_element(diffusivity.begin(), diffusivity.end()),
                           transfer_coefficient(problem, 0));
  }
  double sum = 0;
  for (int axis = 0; axis < domain.dimension(); ++axis) {
    sum += interval_eigenvalue(2 * domain.half_width(axis), diffusivity[axis],
                               transfer_coefficient(problem, 2 * axis),
                               transfer_coefficient(problem, 2 * axis + 1));
  }
  return sum;
}

void find_diffusivities(Model& model) {
  auto const& problem = model.problem;
  std::vector<double> center(model.dimension());
  for (int axis = 0; axis < model.dimension(); ++axis) center[axis] = problem.domain.center(axis);
  for (auto const& conductivity : problem.conductivity) {
    auto const range = proven_range(conductivity, problem.domain);
    double const mean = std::sqrt(range.lower) * std::sqrt(range.upper);
    model.least_diffusivity.push_back(std::max(range.lower, 0.0) / problem.capacity);
    model.typical_diffusivity.push_back(
        (mean > 0 && std::isfinite(mean) ? mean : conductivity(0, center.data())) /
        problem.capacity);
  }
  model.least_diffusivity.resize(center.size(), model.least_diffusivity[0]);
  model.typical_diffusivity.resize(center.size(), model.typical_diffusivity[0]);
}

// Either one value of time alone for all faces, or one for each face of a single axis.
bool can_build_in(Model const& model) {
  auto const& faces = model.dirichlet_faces;
  auto const& problem = model.problem;
  bool const is_one_axis =
      problem.domain.shape() == Shape::box && faces.front() / 2 == faces.back() / 2;
  return std::all_of(faces.begin(), faces.end(), [&](int face) {
    auto const& value = problem.condition_on(face).value;
    if (value.depends_on_time() && !model.survey.boundary_is_regular) return false;
    if (is_one_axis) return value.axes().empty() || value.axes() == std::vector{face / 2};
    return value.axes().empty() && value == problem.condition_on(faces.front()).value;
  });
}

Mismatch mismatch_of(Model const& model) {
  auto const& entries = model.problem.conductivity;
  bool const is_known = std::all_of(entries.begin(), entries.end(), [&](Expression const& entry) {
    return entry.is_constant() && (model.domain().shape() == Shape::box || entry == entries[0]);
  });
  return model.energy->is_quadratic() && is_known ? Mismatch::integral : Mismatch::maximum;
}

std::vector<double> find_epoch_bounds(Model const& model) {
  double const final_time = model.problem.final_time;
  std::vector<double> times;
  for (auto const& at : model.survey.breaks) {
    if (at.axis == Break::time) times.push_back(at.position);
  }
  std::vector<double> const sharp = times;
  for (auto const& spot : model.survey.spots) {
    auto const is_edge = [&](double time) {
      return std::abs(time - spot.time) < 2 * spot.duration;
    };
    if (std::isinf(spot.duration) || std::count_if(sharp.begin(), sharp.end(), is_edge) >= 2)
      continue;
    for (double const durations : {-30, -4, 4, 30})
      times.push_back(spot.time + durations * spot.duration);
  }
  std::sort(times.begin(), times.end());
  std::vector<double> bounds{0};
  for (double const time : times) {
    double const least = 1e-13 * final_time;
    if (time > bounds.back() + least && time < final_time - least) bounds.push_back(time);
  }
  bounds.push_back(final_time);
  return bounds;
}

std::optional<std::string> objection_to(Model const& model) {
  if (model.survey.unresolved) return model.survey.unresolved;
  if (auto violation = curvature_objection(model.problem)) return violation;
  if (!model.flux_faces.empty() && !model.energy->is_quadratic()) {
    return fmt::format(
        "the term for the face '{}' is proven only for the exponent 2; with other "
        "energies a face must be Dirichlet, periodic or, on a box, of zero flux",
        model.domain().face_name(model.flux_faces.front()));
  }
  bool const needs_floor = !model.flux_faces.empty() || std::isfinite(model.energy->flux_limit());
  auto const& least = model.least_diffusivity;
  if (needs_floor && *std::min_element(least.begin(), least.end()) == 0) {
    return "no positive lower bound on the conductivity could be proven; write it as "
           "max(lowest value, formula)";
  }
  return std::nullopt;
}

}  // namespace

Model::Model(Problem const& given)
    : problem(given), energy(energy_of(given)), survey(ekeland::survey(given)) {
  find_diffusivities(*this);
  bool const is_quadratic = energy->is_quadratic();
  if (is_quadratic) eigenvalue = eigenvalue_bound(problem, least_diffusivity);
  if (problem.potential) growth = -problem.potential_curvature.value_or(0) / problem.capacity;

  // Where the source jumps the flux has a kink, which only a network flux can follow.
  bool const source_jumps =
      std::any_of(survey.breaks.begin(), survey.breaks.end(), [](Break const& at) {
        return at.datum == Datum::source && at.axis != Break::time && at.value_jump > 0;
      });
  network_flux = !is_quadratic || !survey.conductivity_is_regular || source_jumps;
  insulated = !is_quadratic && domain().shape() == Shape::box;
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
  epoch_bounds = find_epoch_bounds(*this);
  objection = objection_to(*this);
  auto found = find_peaks(problem);
  peaks = std::move(found.peaks);
  if (!objection) objection = found.unresolved;
}

bool Model::is_steep_in_time() const {
  return std::any_of(survey.breaks.begin(), survey.breaks.end(),
                     [](Break const& at) { return at.axis == Break::time && at.width > 0; }) ||
         std::any_of(survey.spots.begin(), survey.spots.end(),
                     [](Spot const& spot) { return std::isfinite(spot.duration); });
}

void Model::count_mismatch() { mismatch = mismatch_of(*this); }

}  // namespace ekeland::majorant
