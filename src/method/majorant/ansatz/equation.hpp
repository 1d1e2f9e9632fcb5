#pragma once

#include <vector>

#include "ekeland/problem/problem.hpp"

namespace ekeland::majorant {

// A problem in the form that the method works with:
//   c (u_t + b . grad u) - div sigma + reaction(u) = source,   sigma . n + outflow(u) = value
// on Flux faces. The formulas of its base hold a typical value in place of u, so that they can be
// surveyed like any data. A Robin face whose coefficient varies is a Flux face here.
struct Equation : Problem {
  // The capacity factor is divided by `mean_factor`, and the capacity multiplied by it.
  // NOLINTNEXTLINE(google-explicit-constructor): it is the same problem.
  Equation(Problem const& given, double mean_factor = 1);

  // In t, x and u. The reaction includes the derivative of the potential.
  Expression reaction{0.0};
  // For each face.
  std::vector<Expression> outflows;
  std::vector<Expression> full_conductivity;
  // Source less reaction, and for each face the whole flux, without terms that cancel.
  Expression heating{0.0};
  std::vector<Expression> inflows;
  // In t and x. It is part of both the source and the reaction, for the survey to see.
  Expression source_features{0.0};
  double typical_value;
  bool source_has_solution;
  // A smooth capacity that spans many decades, like the density of a particle in a potential.
  // What is multiplied by it is then smooth only after a division by it.
  bool has_steep_capacity;

  Expression whole_capacity() const;
  bool capacity_varies() const { return !capacity_factor.is_constant(); }
  bool has_outflows() const;
  // With t or with u.
  bool conductivity_changes() const;
  bool conductivity_has_solution() const;
};

// Whether the reaction or the outflow is linear in u.
bool is_linear_in_solution(Expression const& formula);
// Whether any formula of the equation depends on u.
bool depends_on_solution(Problem const& problem);

}  // namespace ekeland::majorant
