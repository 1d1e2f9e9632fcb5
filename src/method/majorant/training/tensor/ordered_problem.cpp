#include "method/majorant/training/tensor/ordered_problem.hpp"

#include <utility>

#include "expression/from_code.hpp"

namespace ekeland::majorant {

Problem reordered(Problem const& problem, tensor::AxisOrder const& order) {
  if (tensor::is_natural(order)) return problem;
  std::vector<int> positions(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) positions[order[k]] = static_cast<int>(k);
  auto const renamed = [&](Expression const& formula) {
    auto code = formula.code();
    for (Instruction& step : code) {
      if (step.opcode == Opcode::coordinate) step.integer = positions[step.integer];
    }
    return expression_from_code(std::move(code));
  };
  Problem own = problem;
  std::vector<double> lower;
  std::vector<double> upper;
  for (int const axis : order) {
    lower.push_back(problem.domain.lower()[axis]);
    upper.push_back(problem.domain.upper()[axis]);
  }
  own.domain = Domain::box(lower, upper);
  own.initial_condition = renamed(problem.initial_condition);
  own.source = renamed(problem.source);
  own.exact_solution.reset();
  for (std::size_t k = 0; k < own.conductivity.size(); ++k)
    own.conductivity[k] = renamed(problem.conductivity_along(order[k]));
  for (int face = 0; face < static_cast<int>(own.boundary.size()); ++face) {
    int const axis = Geometry::axis_of_pair(face);
    own.boundary[face] = problem.condition_on(face == Geometry::lower_face(axis)
                                                  ? Geometry::lower_face(order[axis])
                                                  : Geometry::upper_face(order[axis]));
    own.boundary[face].value = renamed(own.boundary[face].value);
  }
  return own;
}

OrderedProblem::OrderedProblem(ProblemAnalysis const& given, tensor::AxisOrder order)
    : given_(given), order_(std::move(order)) {
  if (!tensor::is_natural(order_)) {
    problem_ = majorant::reordered(given.problem, order_);
    auto& own = own_.emplace(problem_);
    own.network_flux = given.network_flux;
    own.mismatch = given.mismatch;
    own.period_bounds = given.period_bounds;
  }
  features_ = features_of(analysis());
}

std::vector<Input> OrderedProblem::reordered(std::vector<Input> inputs) const {
  for (Input& input : inputs) input.axis = tensor::position_in(order_, input.axis);
  return inputs;
}

}  // namespace ekeland::majorant
