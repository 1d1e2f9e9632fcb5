#pragma once

#include <vector>

#include "method/majorant/ansatz/equation.hpp"

namespace ekeland::majorant {

// The equation as Galerkin's method sees it. Integrals have a product W of one weight for each
// axis:
//   mass w_t + drift . grad w - div(W diffusivity grad w) / W + reaction = source.
// A steep capacity is divided out, since a train could not hold it to its digits where it is small.
struct WeakForm {
  explicit WeakForm(Equation const& problem);

  // Each has the mean 1.
  std::vector<Expression> weights;
  Expression mass{1.0};
  // One for all axes, or one for each.
  std::vector<Expression> diffusivities;
  // None, or one for each axis.
  std::vector<Expression> drift;
  Expression source{0.0};
  Expression reaction{0.0};
  // For each face, the inflow in t, x and u; 0 for one whose Robin coefficient or flux is plain
  // data.
  std::vector<Expression> inflows;

  // Such a reaction is part of the operator. Any other is found by iteration.
  bool has_field_of_rates() const;
};

}  // namespace ekeland::majorant
