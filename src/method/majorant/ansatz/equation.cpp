#include "method/majorant/ansatz/equation.hpp"

#include <algorithm>
#include <cmath>

#include "expression/algebra.hpp"
#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"
#include "problem/probes.hpp"
#include "problem/search.hpp"

namespace ekeland::majorant {
namespace {

// Solids and gases differ by less.
constexpr double steep_capacity_ratio = 1e5;
// Of the size of the initial condition. A factor such as 20 - u must not hide what it multiplies.
constexpr double generic_offset = 0.0618;
// For the square of a difference of logarithms.
constexpr double seam_rounding = 1e-26;
constexpr int typical_probes = 15;

bool has_solution(Expression const& formula) { return formula.depends_on_solution(); }

Expression at_value(Expression const& formula, double u) {
  return has_solution(formula) ? substituted(formula, Variable::solution(), Expression(u))
                               : formula;
}

double median_initial_value(Problem const& problem) {
  Probes const probes(problem.domain);
  std::vector<double> values(typical_probes);
  for (int k = 0; k < typical_probes; ++k)
    values[k] = problem.initial_condition(0, probes.inside(k).data());
  std::nth_element(values.begin(), values.begin() + typical_probes / 2, values.end());
  return values[typical_probes / 2];
}

// A factor such as max(u - 80, 0) hides what it multiplies at any one value of u. This sum of the
// parts in t and x, each with about the given size, has all their narrow features.
Expression features_in(Expression const& formula, Problem const& problem, double size) {
  Expression sum(0.0);
  if (is_linear_in_solution(formula)) return sum;
  Expression const slope = derivative(formula, Variable::solution());
  auto const box = bounding_box(problem.domain);
  for (Expression const& part :
       parts_without_solution(may_jump_in(formula, Variable::solution()) ? formula : slope)) {
    double const largest = arithmetic::abs(part.enclose({0, problem.final_time}, box.data())).upper;
    // No two are alike, lest they cancel.
    size *= 1 + generic_offset / static_cast<double>(sum.code().size());
    sum = sum + Expression(size / (std::isnormal(largest) ? largest : 1)) * part;
  }
  return sum;
}

// Leaves the formula at a fixed u, and returns by how much the given one falls short of that.
Expression split_off_solution(Expression& formula, double typical, std::vector<double> const& x) {
  if (!has_solution(formula)) return Expression(0.0);
  Expression whole = formula;
  Expression const slope = derivative(whole, Variable::solution());
  bool const varies =
      may_jump_in(whole, Variable::solution()) || slope.depends_on_time() || !slope.axes().empty();
  double const generic = typical + generic_offset * (typical != 0 ? typical : 1);
  double const u = varies && std::isfinite(whole(0, x.data(), generic)) ? generic : typical;
  formula = at_value(whole, u);
  if (varies) return formula - whole;
  // The difference is the same at all times and places.
  Expression here = substituted(whole, Variable::time(), Expression(0.0));
  for (int const axis : whole.axes())
    here = substituted(here, Variable::axis(axis), Expression(x[axis]));
  if (std::isfinite(here(0, x.data(), u))) whole = here;
  return at_value(whole, u) - whole;
}

// Otherwise a flux with the capacity as a factor would jump at the seam.
bool is_periodic_where_needed(Expression const& exponent, Problem const& problem) {
  auto const& axes = exponent.axes();
  return std::all_of(axes.begin(), axes.end(), [&](int axis) {
    if (problem.condition_on(Geometry::lower_face(axis)).type != BoundaryType::periodic)
      return true;
    Expression const lower = on_face(exponent, problem.domain, Geometry::lower_face(axis));
    Expression const upper = on_face(exponent, problem.domain, Geometry::upper_face(axis));
    return lower == upper ||
           greatest_value((upper - lower) * (upper - lower), {problem.domain, {}}, seam_rounding)
                   .proven <= 2 * seam_rounding;
  });
}

// The flux of an energy of the user's may be projected, which allows no factor of several axes.
bool is_steep(Problem const& problem) {
  if (problem.capacity_factor.is_constant() || !problem.capacity_factor.is_smooth() ||
      problem.energy || composite_of(problem.domain) != nullptr)
    return false;
  Expression const exponent = logarithm(problem.capacity_factor);
  SearchRegion const region{problem.domain, {}};
  return greatest_value(exponent, region).attained - least_value(exponent, region).attained >
             std::log(steep_capacity_ratio) &&
         is_periodic_where_needed(exponent, problem);
}

// A steady problem has no time of its own. With this capacity, diffusion takes about the final
// time.
double steady_capacity(Problem const& problem) {
  auto const center = Probes(problem.domain).in_closure(0);
  double sum = 0;
  for (int axis = 0; axis < problem.dimension(); ++axis) {
    sum += quotient(problem.conductivity_along(axis), problem.capacity_factor)(0, center.data()) *
           std::pow(M_PI_2 / problem.domain.half_width(axis), 2);
  }
  return sum * problem.final_time;
}

}  // namespace

Equation::Equation(Problem const& given, double mean_factor)
    : Problem(given),
      full_conductivity(given.conductivity),
      typical_value(median_initial_value(given)),
      source_has_solution(has_solution(given.source)),
      has_steep_capacity(is_steep(given)) {
  if (!capacity_varies()) mean_factor = capacity_factor.constant();
  capacity *= mean_factor;
  capacity_factor = capacity_factor / Expression(mean_factor);
  for (Expression& entry : conductivity) entry = at_value(entry, typical_value);
  if (std::all_of(drift.begin(), drift.end(),
                  [](Expression const& entry) { return entry.is_zero(); }))
    drift.clear();
  if (is_steady) {
    double const own = steady_capacity(*this);
    for (Expression& entry : drift) entry = entry * Expression(capacity / own);
    capacity = own;
  }

  Probes const probes(domain);
  Expression const force =
      potential ? derivative(*potential, Variable::solution()) : Expression(0.0);
  heating = source - force;
  // These would change u by its own size in the final time.
  double const of_source =
      capacity * (typical_value != 0 ? std::abs(typical_value) : 1) / final_time;
  double const of_flux = of_source / domain.boundary_area_over_volume();
  source_features = features_in(source, *this, of_source);
  reaction = force + split_off_solution(source, typical_value, probes.inside(0)) + source_features;
  if (!source_features.is_zero()) source = source + source_features;
  for (int face = 0; face < static_cast<int>(boundary.size()); ++face) {
    BoundaryCondition& condition = boundary[face];
    Expression inflow = condition.type == BoundaryType::flux ? condition.value : Expression(0.0);
    if (condition.type == BoundaryType::robin) {
      Expression const coefficient =
          Expression(condition.coefficient) * condition.coefficient_factor;
      inflow = coefficient * (condition.value - variable_formula(Variable::solution()));
      condition =
          coefficient.is_constant()
              ? BoundaryCondition{BoundaryType::robin, condition.value, coefficient.constant()}
              : BoundaryCondition{BoundaryType::flux, inflow};
    }
    inflows.push_back(inflow);
    outflows.emplace_back(0.0);
    if (!has_solution(condition.value)) continue;
    Expression const features = features_in(condition.value, *this, of_flux);
    outflows.back() =
        split_off_solution(condition.value, typical_value, probes.on_face(face, 0)) + features;
    condition.value = condition.value + features;
  }
  for (auto* const of_faces : {&inflows, &outflows})
    of_faces->resize(domain.face_count(), Expression(of_faces->front()));
}

Expression Equation::whole_capacity() const { return Expression(capacity) * capacity_factor; }

bool Equation::has_outflows() const {
  return std::any_of(outflows.begin(), outflows.end(), has_solution);
}

bool Equation::conductivity_changes() const {
  return conductivity_has_solution() ||
         std::any_of(conductivity.begin(), conductivity.end(),
                     [](Expression const& entry) { return entry.depends_on_time(); });
}

bool Equation::conductivity_has_solution() const {
  return std::any_of(full_conductivity.begin(), full_conductivity.end(), has_solution);
}

bool is_linear_in_solution(Expression const& formula) {
  return !may_jump_in(formula, Variable::solution()) &&
         !has_solution(derivative(formula, Variable::solution()));
}

bool depends_on_solution(Problem const& problem) {
  return problem.potential || has_solution(problem.source) ||
         std::any_of(problem.conductivity.begin(), problem.conductivity.end(), has_solution) ||
         std::any_of(
             problem.boundary.begin(), problem.boundary.end(),
             [](BoundaryCondition const& condition) { return has_solution(condition.value); });
}

}  // namespace ekeland::majorant
