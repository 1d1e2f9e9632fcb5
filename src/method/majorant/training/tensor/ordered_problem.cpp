#include "method/majorant/training/tensor/ordered_problem.hpp"

#include <utility>

#include "expression/from_code.hpp"

namespace ekeland::majorant {
namespace {

class Renamer {
 public:
  explicit Renamer(tensor::AxisOrder const& order) : order_(order) {}

  void rename(Expression& formula) const {
    if (formula.axes().empty()) return;
    auto code = formula.code();
    for (Instruction& step : code) {
      if (step.opcode == Opcode::coordinate) step.integer = positions_[step.integer];
    }
    formula = expression_from_code(std::move(code));
  }
  void rename(BoundaryCondition& condition) const {
    rename(condition.value);
    rename(condition.coefficient_factor);
  }

  // One entry for all, or so many for each axis.
  template <class Entry>
  void rename(std::vector<Entry>& entries) const {
    auto const given = entries;
    std::size_t const each = given.size() / order_.size();
    for (std::size_t i = 0; i < given.size(); ++i) {
      if (each > 0) entries[i] = given[order_[i / each] * each + i % each];
      rename(entries[i]);
    }
  }

  void rename(Problem& problem) const {
    std::vector<double> lower;
    std::vector<double> upper;
    for (int const axis : order_) {
      lower.push_back(problem.domain.lower()[axis]);
      upper.push_back(problem.domain.upper()[axis]);
    }
    problem.domain = Domain::box(lower, upper);
    for (Expression* const formula :
         {&problem.initial_condition, &problem.source, &problem.capacity_factor})
      rename(*formula);
    rename(problem.conductivity);
    rename(problem.drift);
    rename(problem.boundary);
    problem.exact_solution.reset();
  }

 private:
  static std::vector<int> inverse_of(tensor::AxisOrder const& order) {
    std::vector<int> positions(order.size());
    for (std::size_t k = 0; k < order.size(); ++k) positions[order[k]] = static_cast<int>(k);
    return positions;
  }

  tensor::AxisOrder const& order_;
  std::vector<int> positions_ = inverse_of(order_);
};

std::optional<ProblemAnalysis> analysis_in(tensor::AxisOrder const& order,
                                           ProblemAnalysis const& given) {
  if (tensor::is_natural(order)) return std::nullopt;
  Equation own = given.stated;
  Renamer const renamer(order);
  renamer.rename(own);
  for (Expression* const formula : {&own.reaction, &own.heating, &own.source_features})
    renamer.rename(*formula);
  for (auto* const formulas : {&own.outflows, &own.inflows, &own.full_conductivity})
    renamer.rename(*formulas);
  return std::optional<ProblemAnalysis>(std::in_place, own);
}

}  // namespace

Problem reordered(Problem problem, tensor::AxisOrder const& order) {
  if (!tensor::is_natural(order)) Renamer(order).rename(problem);
  return problem;
}

OrderedProblem::OrderedProblem(ProblemAnalysis const& given, tensor::AxisOrder order)
    : given_(given),
      order_(std::move(order)),
      own_(analysis_in(order_, given)),
      weak_form_(analysis().problem) {
  if (own_) {
    own_->network_flux = given.network_flux;
    own_->mismatch = given.mismatch;
    own_->period_bounds = given.period_bounds;
  }
  features_ = features_of(analysis());
}

std::vector<Input> OrderedProblem::reordered(std::vector<Input> inputs) const {
  for (Input& input : inputs) input.axis = tensor::position_in(order_, input.axis);
  return inputs;
}

}  // namespace ekeland::majorant
