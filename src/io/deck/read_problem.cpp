#include <fmt/core.h>

#include "ekeland/core/error.hpp"
#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"
#include "io/deck/names.hpp"
#include "io/deck/read.hpp"
#include "io/deck/strings.hpp"
#include "problem/first_guess.hpp"

namespace ekeland::deck {
namespace {

constexpr char const* boundary = "Problem/Boundary";
constexpr std::size_t max_boundary_operations = 20'000'000;

// The most specific sublist that covers a face such as "x2 Lower". The sphere of a ball, whose name
// is All, may also be called Side.
std::string governing_sublist(Parameters const& parameters, std::string const& face) {
  std::string const wider = face == "All"              ? "Side"
                            : standard_face_name(face) ? face.substr(0, face.find(' '))
                                                       : face;
  for (auto const& name : {face == "All" ? wider : face, wider}) {
    if (parameters.is_given(child_path(boundary, name))) return child_path(boundary, name);
  }
  return child_path(boundary, "All");
}

// A constant goes into the number, and anything else into the factor.
void split_formula(Expression const& formula, double& number, Expression& factor) {
  number = formula.is_constant() ? formula.constant() : 1;
  if (!formula.is_constant()) factor = formula;
}

BoundaryCondition read_condition(Parameters const& parameters, std::string const& path) {
  auto const& type = parameters.get<std::string>(path + "/Type");
  if (type == "Periodic") return {BoundaryType::periodic};
  if (type == "Insulated") return {BoundaryType::flux};
  if (type == "Robin" || type == "Convection") {
    BoundaryCondition condition{BoundaryType::robin, parameters.formula(path + "/Ambient")};
    split_formula(parameters.formula(path + "/Coefficient"), condition.coefficient,
                  condition.coefficient_factor);
    return condition;
  }
  auto const value = parameters.formula(path + "/Value");
  if (type == "Neumann" && !value.is_zero()) {
    throw InputError(path + "/Type",
                     fmt::format("a Neumann value may be a flux or a derivative; write {{Type: "
                                 "Flux, Value: {0}}} for a flux "
                                 "into the domain, or {{Type: Flux, Value: k*({0})}}, with the "
                                 "conductivity for k, for a derivative along the outward normal",
                                 abridged(value.text())));
  }
  return {type == "Dirichlet" ? BoundaryType::dirichlet : BoundaryType::flux, value};
}

std::vector<BoundaryCondition> read_boundary(Parameters const& parameters, Domain const& domain) {
  std::map<std::string, BoundaryCondition> given;
  for (auto const& face : parameters.names_in_sublist(boundary)) {
    auto const path = child_path(boundary, face);
    given.emplace(path, read_condition(parameters, path));
  }
  for (int face = 0; face < domain.face_count(); ++face) {
    auto const path = child_path(boundary, domain.face_name(face));
    if (!is_exposed(domain, face) && domain.face_name(face) != "All" && parameters.is_given(path))
      throw InputError(path,
                       "holes or parts leave nothing of this face; remove this, or give the "
                       "condition to the hole");
  }
  if (given.size() == 1) return {given.begin()->second};
  std::vector<BoundaryCondition> conditions;
  conditions.reserve(domain.face_count());
  for (int face = 0; face < domain.face_count(); ++face) {
    conditions.push_back(given.at(governing_sublist(parameters, domain.face_name(face))));
  }
  return conditions;
}

// One formula under All is evaluated on up to 2000 faces.
void check_boundary_cost(Problem const& problem) {
  std::size_t operations = 0;
  for (int face = 0; face < problem.domain.face_count(); ++face) {
    operations += problem.condition_on(face).value.code().size();
  }
  if (operations <= max_boundary_operations) return;
  throw InputError(boundary, fmt::format("on all faces together the boundary values take more than "
                                         "{} operations; use fewer terms",
                                         max_boundary_operations));
}

}  // namespace

Problem read_problem(Parameters const& parameters) {
  Problem problem;
  problem.domain = read_domain(parameters);
  problem.is_steady = parameters.get<std::string>("Problem/Steady") == "true";
  if (!problem.is_steady) problem.final_time = parameters.get<double>("Problem/Final Time");
  problem.conductivity = parameters.formulas("Problem/Conductivity");
  split_formula(parameters.formula("Problem/Capacity"), problem.capacity, problem.capacity_factor);
  if (parameters.has("Problem/Drift")) problem.drift = parameters.formulas("Problem/Drift");
  problem.source = parameters.formula("Problem/Source");
  problem.exponent = parameters.get<double>("Problem/Exponent");
  problem.boundary = read_boundary(parameters, problem.domain);
  check_boundary_cost(problem);
  if (parameters.has("Problem/Potential")) {
    problem.potential = parameters.formula("Problem/Potential");
  }
  if (std::string const key = "Problem/Potential Curvature"; parameters.has(key)) {
    if (!problem.potential) throw InputError(key, "there is no Potential; add it, or remove this");
    problem.potential_curvature = parameters.get<double>(key);
  }
  std::string const initial = "Problem/Initial Condition";
  if (!parameters.has(initial) && !problem.is_steady)
    throw InputError(initial, "missing key; give a formula in x");
  problem.initial_condition =
      parameters.has(initial) ? parameters.formula(initial) : Expression(first_guess(problem));
  if (parameters.has("Problem/Exact Solution")) {
    problem.exact_solution = parameters.formula("Problem/Exact Solution");
  }
  return problem;
}

std::string key_as_given(Parameters const& parameters, std::string const& key) {
  auto const names = split(key, '/');
  if (names.size() < 3 || child_path(names[0], names[1]) != boundary) return key;
  auto const sublist = governing_sublist(parameters, names[2]);
  return names.size() == 3 ? sublist : child_path(sublist, names[3]);
}

}  // namespace ekeland::deck
