#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "ekeland/expression/expression.hpp"
#include "ekeland/geometry/domain.hpp"
#include "ekeland/problem/energy.hpp"

namespace ekeland {

enum class BoundaryType { dirichlet, flux, robin, periodic };

// With the flux sigma and the outward normal n:
//   dirichlet  u = value
//   flux       sigma.n = value
//   robin      sigma.n = coefficient (value - u), so value is the ambient temperature
// The value is a function of t and x, for a flux also of u, and need only be defined on its face.
struct BoundaryCondition {
  BoundaryType type = BoundaryType::dirichlet;
  Expression value{0.0};
  double coefficient = 0;
  // In t and x. It multiplies the coefficient.
  Expression coefficient_factor{1.0};

  bool is_insulated() const {
    return type == BoundaryType::flux ? value.is_zero()
                                      : type == BoundaryType::robin && coefficient == 0;
  }
};

// capacity (u_t + drift . grad u) - div(conductivity |grad u|^(exponent - 2) grad u) +
// potential'(u) = source. The conductivity and the source may depend on t, x and u.
struct Problem {
  Domain domain;
  double final_time = 1;
  Expression initial_condition{0.0};
  // One entry, or the diagonal of a tensor.
  std::vector<Expression> conductivity{Expression(1.0)};
  double capacity = 1;
  Expression source{0.0};
  double exponent = 2;
  // If set, this takes the place of the energy that the exponent gives; see energies.hpp.
  std::shared_ptr<Energy const> energy;
  std::optional<Expression> potential;
  // A lower bound on the second derivative of the potential, for all real u. Without one,
  // the solver seeks its own.
  std::optional<double> potential_curvature;
  // One entry for all faces, or one for each face of the domain.
  std::vector<BoundaryCondition> boundary{BoundaryCondition{}};
  // For error reports only.
  std::optional<Expression> exact_solution;
  // In x. It multiplies the capacity, and weighs every root mean square.
  Expression capacity_factor{1.0};
  // A velocity in t and x: no entry, one for all axes, or one for each.
  std::vector<Expression> drift{};
  // Without u_t. The initial condition is then a first guess, and the solution is reported at the
  // final time.
  bool is_steady = false;

  int dimension() const { return domain.dimension(); }
  BoundaryCondition const& condition_on(int face) const {
    return boundary[boundary.size() == 1 ? 0 : face];
  }
  Expression const& conductivity_along(int axis) const {
    return conductivity[conductivity.size() == 1 ? 0 : axis];
  }
  // At time 0 the exact solution is the initial condition, which a truncated series is not.
  Expression exact_at(double time) const {
    return time == 0 && !is_steady ? initial_condition : exact_solution.value_or(Expression(0.0));
  }
  Expression drift_along(int axis) const {
    return drift.empty() ? Expression(0.0) : drift[drift.size() == 1 ? 0 : axis];
  }
};

// Throws InputError, naming the deck key and a point, if the problem is inconsistent, its data are
// not finite or its conductivity is not positive. Needs no device.
void validate(Problem const& problem);

}  // namespace ekeland
