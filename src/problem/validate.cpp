#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include "ekeland/core/error.hpp"
#include "ekeland/problem/problem.hpp"
#include "expression/algebra.hpp"
#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"
#include "probes.hpp"
#include "search.hpp"

namespace ekeland {
namespace {

using Point = Probes::Point;

// Long formulas are tried at fewer points, so that checking a deck stays quick.
constexpr std::int64_t probe_work = 10'000'000;
constexpr std::int64_t most_probes = 4096;
constexpr std::int64_t fewest_probes = 2;

[[noreturn]] void refuse(std::string const& key, std::string const& message) {
  throw InputError("Problem/" + key, message);
}

// A formula of the problem, with its deck key and its name in a sentence.
struct Datum {
  Expression const& formula;
  std::string key;
  std::string name;
};

enum class Variables { x, t_and_x, u, all };

void check_variables(Datum const& datum, Variables allowed, int dimension) {
  auto const forbid = [&](bool is_used, char const* variable) {
    if (!is_used || allowed == Variables::all) return;
    constexpr char const* names[] = {"x", "t and x", "u"};
    refuse(datum.key, fmt::format("{} cannot depend on {}; write it in {} alone", datum.name,
                                  variable, names[static_cast<int>(allowed)]));
  };
  auto const& axes = datum.formula.axes();
  forbid(allowed != Variables::t_and_x && datum.formula.depends_on_time(), "t");
  forbid(allowed != Variables::u && datum.formula.depends_on_solution(), "u");
  forbid(allowed == Variables::u && !axes.empty(), "x");
  if (!axes.empty() && axes.back() >= dimension) {
    refuse(datum.key, fmt::format("{} uses x{}; use only coordinates up to Dimension, which is {}",
                                  datum.name, axes.back() + 1, dimension));
  }
}

// The values of the variables that the formula uses, as in " at t = 0, x2 = 0.5".
std::string place(Expression const& formula, double t, Point const& x, double u = 0) {
  std::string text;
  if (formula.depends_on_time()) text += fmt::format(", t = {:.9g}", t);
  if (formula.depends_on_solution()) text += fmt::format(", u = {:.9g}", u);
  for (int axis : formula.axes()) text += fmt::format(", x{} = {:.9g}", axis + 1, x[axis]);
  return text.empty() ? text : " at" + text.substr(1);
}

double finite_value(Datum const& datum, double t, Point const& x, double u = 0) {
  double const value = datum.formula(t, x.data(), u);
  if (std::isfinite(value)) return value;
  refuse(datum.key,
         fmt::format("{} is {}{}; look for a division by zero, an overflow, or a root, power or "
                     "logarithm of a negative number, and guard it with where(condition, a, b)",
                     datum.name, std::isnan(value) ? "NaN" : "infinite",
                     place(datum.formula, t, x, u)));
}

// For one of several formulas that share the work.
int probe_count(Expression const& formula, int dimension, std::int64_t sharers = 1) {
  if (formula.is_constant()) return 1;
  auto const cost = static_cast<std::int64_t>(formula.code().size()) + dimension;
  return static_cast<int>(std::clamp(probe_work / (cost * sharers), fewest_probes, most_probes));
}

void check_above(double value, double limit, char const* key) {
  if (std::isfinite(value) && value > limit) return;
  refuse(key, fmt::format("{} is {}; give a finite number above {}", key, value, limit));
}

// The initial values are the only ones that the solution is known to take.
double known_value(Datum const& datum, Problem const& problem, Point const& x) {
  if (!datum.formula.depends_on_solution()) return 0;
  double const u = problem.initial_condition(0, x.data());
  return std::isfinite(u) ? u
                          : problem.initial_condition(0, Probes(problem.domain).inside(0).data());
}

// A run checks the arguments that depend on u as it goes.
void check_tables(Datum const& datum, Problem const& problem, int face) try {
  SearchRegion const region{problem.domain, {0, problem.final_time}, {}, face};
  for (auto [table, number, argument] : table_calls(datum.formula)) {
    if (argument.depends_on_solution()) {
      if (problem.is_steady) continue;
      argument = substituted(substituted(argument, Variable::time(), Expression(0.0)),
                             Variable::solution(), problem.initial_condition);
    }
    bool const is_searchable = is_whole_box(problem.domain) || argument.axes().empty() ||
                               (face == SearchRegion::inside && !argument.depends_on_time());
    if (is_searchable) {
      table->check_argument(number, least_value(argument, region).attained);
      table->check_argument(number, greatest_value(argument, region).attained);
      continue;
    }
    Probes const probes(problem.domain);
    for (int k = 0; k < probe_count(argument, problem.dimension()); ++k) {
      auto const x = face == SearchRegion::inside ? probes.in_closure(k) : probes.on_face(face, k);
      table->check_argument(number,
                            argument(probes.time_fraction(k) * problem.final_time, x.data()));
    }
  }
} catch (InputError const& error) {
  refuse(datum.key, error.what());
}

void check_form(Datum const& datum, Variables allowed, Problem const& problem,
                int face = SearchRegion::inside) {
  check_variables(datum, allowed, problem.dimension());
  if (problem.is_steady && datum.formula.depends_on_time())
    refuse(datum.key,
           datum.name +
               " depends on t, which a steady problem does not have; remove t, or remove Steady");
  check_tables(datum, problem, face);
}

void check_inside(Datum const& datum, Variables allowed, Problem const& problem,
                  double earliest_time = 0) {
  check_form(datum, allowed, problem);
  Probes const probes(problem.domain);
  int const count = probe_count(datum.formula, problem.dimension());
  for (int k = 0; k < count; ++k) {
    double const t = std::max(earliest_time, probes.time_fraction(k) * problem.final_time);
    Point const x = probes.inside(k);
    finite_value(datum, t, x, known_value(datum, problem, x));
  }
}

void check_positive(Datum const& datum, Variables allowed, Problem const& problem, int sharers) {
  check_form(datum, allowed, problem);
  // A density such as exp(-V) underflows far from its bulk, and is positive all the same.
  Expression const sign =
      problem.capacity_factor.is_constant() ? datum.formula : without_exponentials(datum.formula);
  auto const check_at = [&](double t, Point const& x) {
    double const u = known_value(datum, problem, x);
    double const value = finite_value(datum, t, x, u);
    if (sign(t, x.data(), u) > 0) return;
    refuse(datum.key,
           fmt::format("{} is {:.6g}{}; make it positive on the whole domain, boundary included",
                       datum.name, value, place(datum.formula, t, x, u)));
  };
  Probes const probes(problem.domain);
  int const count = probe_count(datum.formula, problem.dimension(), sharers);
  for (int k = 0; k < count; ++k)
    check_at(probes.time_fraction(k) * problem.final_time, probes.in_closure(k));
  // A thin region slips between the probes.
  if (!sign.depends_on_time() && !sign.depends_on_solution())
    check_at(0, search_sign(sign, problem.domain, search_work / sharers).point);
}

void check_drift(Problem const& problem) {
  auto const entries = static_cast<int>(problem.drift.size());
  if (entries > 1 && entries != problem.dimension()) {
    refuse("Drift",
           fmt::format("the drift has {} entries; give one, or one for each of the {} dimensions",
                       entries, problem.dimension()));
  }
  for (int i = 0; i < entries; ++i) {
    check_inside({problem.drift[i], "Drift",
                  entries == 1 ? "the drift" : fmt::format("the drift along x{}", i + 1)},
                 Variables::t_and_x, problem);
  }
}

void check_conductivity(Problem const& problem) {
  auto const entries = static_cast<int>(problem.conductivity.size());
  if (entries != 1 && entries != problem.dimension()) {
    refuse("Conductivity", fmt::format("the conductivity has {} entries; give one, or one for each "
                                       "of the {} dimensions",
                                       entries, problem.dimension()));
  }
  if (entries != 1 && problem.exponent != 2) {
    refuse("Conductivity", fmt::format("a list of conductivities needs Exponent 2, not {}; give a "
                                       "single conductivity",
                                       problem.exponent));
  }
  for (int i = 0; i < entries; ++i) {
    std::string const name =
        entries == 1 ? "the conductivity" : fmt::format("the conductivity along x{}", i + 1);
    check_positive({problem.conductivity[i], "Conductivity", name}, Variables::all, problem,
                   entries);
  }
}

void check_potential(Problem const& problem) {
  if (problem.potential_curvature && !problem.potential) {
    refuse("Potential Curvature",
           "there is no Potential for this to bound; add one or remove this");
  }
  if (problem.potential_curvature && !std::isfinite(*problem.potential_curvature)) {
    refuse("Potential Curvature",
           fmt::format("the curvature is {}; give a finite number", *problem.potential_curvature));
  }
  if (!problem.potential) return;
  Datum const potential{*problem.potential, "Potential", "the potential"};
  check_form(potential, Variables::u, problem);
  Probes const probes(problem.domain);
  int const count = std::min(probe_count(potential.formula, problem.dimension()),
                             probe_count(problem.initial_condition, problem.dimension()));
  for (int k = 0; k < count; ++k) {
    Point const x = probes.inside(k);
    finite_value(potential, 0, x, problem.initial_condition(0, x.data()));
  }
}

std::string boundary_key(Problem const& problem, int face) {
  return "Boundary/" + (problem.boundary.size() == 1 ? "All" : problem.domain.face_name(face));
}

// Both sides of a seam must look alike.
void check_seam(Composite const& composite, int face, std::string const& key) {
  int const axis = Geometry::axis_of_pair(face);
  for (int other = 2 * composite.dimension(); other < composite.face_count(); ++other) {
    int const number = composite.record(other).solid;
    shapes::Solid const& solid = composite.view().solid(number);
    bool const is_clear =
        solid.lower(axis) > composite.lower(axis) && solid.upper(axis) < composite.upper(axis);
    if (number == 0 ? composite.record(other).own_face != face
                    : is_clear || composite.spans(number, axis))
      continue;
    refuse(key, fmt::format("{} reaches the Periodic face {}; shift the box so that it does not",
                            composite.face_description(other), composite.face_name(face)));
  }
}

void check_periodic(Problem const& problem, int face) {
  std::string const key = boundary_key(problem, face) + "/Type";
  if (!geometry_of(problem.domain).is_product()) {
    refuse(key,
           "only a box has opposite faces to join; use Dirichlet, Flux or Robin on a ball or a "
           "cylinder");
  }
  if (face >= 2 * problem.dimension()) {
    refuse(key, fmt::format(
                    "{} has no opposite face to join; give it a Dirichlet, Flux or Robin condition",
                    geometry_of(problem.domain).face_description(face)));
  }
  if (composite_of(problem.domain) != nullptr) check_seam(*composite_of(problem.domain), face, key);
  int const opposite = Geometry::opposite_face(face);
  if (problem.condition_on(opposite).type != BoundaryType::periodic) {
    refuse(key, fmt::format("{} is Periodic but {} is not; make both Periodic, under x{}",
                            problem.domain.face_name(face), problem.domain.face_name(opposite),
                            geometry_of(problem.domain).axis_across(face) + 1));
  }
}

void check_face(Problem const& problem, Probes const& probes, int face) {
  BoundaryCondition const& condition = problem.condition_on(face);
  if (!is_exposed(problem.domain, face)) return;
  if (condition.type == BoundaryType::periodic) return check_periodic(problem, face);
  std::string const key = boundary_key(problem, face);
  bool const is_robin = condition.type == BoundaryType::robin;
  if (is_robin && !(condition.coefficient >= 0 && std::isfinite(condition.coefficient))) {
    refuse(key + "/Coefficient",
           fmt::format("the Robin coefficient is {}; give a finite number of at least 0, so that "
                       "heat flows from warm to cold",
                       condition.coefficient));
  }
  Domain const& domain = problem.domain;
  Datum const value{condition.value, key + (is_robin ? "/Ambient" : "/Value"),
                    fmt::format("the {} value on {}", is_robin ? "ambient" : "boundary",
                                geometry_of(domain).face_description(face))};
  check_form(value, condition.type == BoundaryType::flux ? Variables::all : Variables::t_and_x,
             problem, face);
  Datum const factor{condition.coefficient_factor, key + "/Coefficient", "the Robin coefficient"};
  if (is_robin) check_form(factor, Variables::t_and_x, problem, face);
  bool const factor_is_longer =
      factor.formula.code().size() > value.formula.code().size() || value.formula.is_constant();
  int const count = probe_count((is_robin && factor_is_longer ? factor : value).formula,
                                problem.dimension(), domain.face_count());
  for (int k = 0; k < count; ++k) {
    double const t = probes.time_fraction(k) * problem.final_time;
    Point const x = probes.on_face(face, k);
    finite_value(value, t, x, known_value(value, problem, x));
    if (!is_robin || finite_value(factor, t, x) >= 0) continue;
    refuse(factor.key, fmt::format("the Robin coefficient is negative{}; make it at least 0, so "
                                   "that heat flows from warm to cold",
                                   place(factor.formula, t, x)));
  }
}

// Without these, any constant could be added to a steady solution.
void check_uniqueness(Problem const& problem) {
  auto const feels_u = [](Expression const& formula) {
    return may_jump_in(formula, Variable::solution()) ||
           !derivative(formula, Variable::solution()).is_zero();
  };
  auto const fixes_level = [&](BoundaryCondition const& condition) {
    return condition.type == BoundaryType::dirichlet ||
           (condition.type == BoundaryType::robin && condition.coefficient > 0) ||
           (condition.type == BoundaryType::flux && feels_u(condition.value));
  };
  for (int face = 0; face < problem.domain.face_count(); ++face) {
    if (is_exposed(problem.domain, face) && fixes_level(problem.condition_on(face))) return;
  }
  if (feels_u(problem.source) ||
      (problem.potential && feels_u(derivative(*problem.potential, Variable::solution()))))
    return;
  refuse("Steady",
         "the steady problem has no unique solution, since no face and no reaction fixes the level "
         "of u; make a face Dirichlet or Robin, or give a Final Time instead");
}

void check_boundary(Problem const& problem) {
  int const faces = problem.domain.face_count();
  if (problem.boundary.size() != 1 && problem.boundary.size() != static_cast<std::size_t>(faces)) {
    refuse("Boundary", fmt::format("there are {} boundary conditions; give one, or one for each of "
                                   "the {} faces",
                                   problem.boundary.size(), faces));
  }
  Probes const probes(problem.domain);
  for (int face = 0; face < faces; ++face) check_face(problem, probes, face);
}

}  // namespace

void validate(Problem const& problem) {
  check_above(problem.final_time, 0, "Final Time");
  check_above(problem.capacity, 0, "Capacity");
  check_above(problem.exponent, 1, "Exponent");
  check_inside({problem.initial_condition, "Initial Condition", "the initial condition"},
               Variables::x, problem);
  check_positive({problem.capacity_factor, "Capacity", "the capacity"}, Variables::x, problem, 1);
  check_conductivity(problem);
  check_drift(problem);
  check_inside({problem.source, "Source", "the source"}, Variables::all, problem);
  check_potential(problem);
  check_boundary(problem);
  if (problem.is_steady) check_uniqueness(problem);
  if (problem.exact_solution) {
    // Similarity solutions such as erfc(x/sqrt(t)) have no value at t = 0.
    check_inside({*problem.exact_solution, "Exact Solution", "the exact solution"},
                 Variables::t_and_x, problem, 1e-3 * problem.final_time);
  }
}

}  // namespace ekeland
