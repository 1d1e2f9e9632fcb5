#include "method/majorant/training/tensor/weak_form.hpp"

#include <cmath>

#include "expression/algebra.hpp"
#include "method/majorant/training/tensor/capacity_profile.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"
#include "problem/search.hpp"

namespace ekeland::majorant {
namespace {

double mean_along(Expression const& formula, Domain const& domain, int axis) {
  std::vector<double> x(domain.dimension());
  double sum = 0;
  for (int node = 0; node < tensor_thresholds::capacity_nodes; ++node) {
    x[axis] = domain.lower()[axis] +
              domain.half_width(axis) * (2 * node + 1) / tensor_thresholds::capacity_nodes;
    sum += formula(0, x.data());
  }
  return sum / tensor_thresholds::capacity_nodes;
}

// Along an axis that is coupled to others, the capacity is wider than its line through the peak.
std::vector<Expression> steep_weights(Equation const& problem) {
  Expression const exponent = logarithm(problem.capacity_factor);
  auto weights = capacity_lines(problem);
  for (int axis = 0; axis < problem.dimension(); ++axis) {
    bool const is_coupled = derivative(exponent, Variable::axis(axis)).axes().size() > 1;
    Expression const weight =
        exponential(Expression(is_coupled ? tensor_thresholds::power_of_coupled_weight : 1) *
                    weights[axis]) +
        Expression(tensor_thresholds::least_weight);
    weights[axis] = weight / Expression(mean_along(weight, problem.domain, axis));
  }
  return weights;
}

}  // namespace

WeakForm::WeakForm(Equation const& problem) : weights(problem.dimension(), Expression(1.0)) {
  Expression const& factor = problem.capacity_factor;
  bool const is_divided = problem.has_steep_capacity || factor.axes().size() == 1;
  if (problem.has_steep_capacity) {
    weights = steep_weights(problem);
  } else if (is_divided) {
    weights[factor.axes().front()] = factor;
  } else {
    mass = factor;
  }
  Expression const divisor = is_divided ? problem.whole_capacity() : Expression(problem.capacity);
  for (Expression const& entry : problem.full_conductivity)
    diffusivities.push_back(quotient(entry, divisor));
  for (int axis = 0;
       axis < problem.dimension() && (!problem.drift.empty() || problem.has_steep_capacity);
       ++axis) {
    drift.push_back(mass * problem.drift_along(axis));
    if (!problem.has_steep_capacity) continue;
    drift.back() = drift.back() - diffusivities[diffusivities.size() == 1 ? 0 : axis] *
                                      derivative(logarithm(factor) - logarithm(weights[axis]),
                                                 Variable::axis(axis));
  }
  source = quotient(problem.source - problem.source_features, divisor);
  reaction = quotient(problem.reaction - problem.source_features, divisor);
  for (int face = 0; face < problem.domain.face_count(); ++face) {
    auto const& condition = problem.condition_on(face);
    bool const is_plain = problem.outflows[face].is_zero() && !is_divided;
    Expression const inflow = condition.type == BoundaryType::flux
                                  ? condition.value - problem.outflows[face]
                                  : problem.inflows[face];
    inflows.push_back(is_plain ? Expression(0.0)
                               : on_face(quotient(inflow, divisor), problem.domain, face));
  }
}

bool WeakForm::has_field_of_rates() const {
  return is_linear_in_solution(reaction) &&
         !derivative(reaction, Variable::solution()).axes().empty();
}

}  // namespace ekeland::majorant
