#include "method/majorant/training/tensor/couplings.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/tensor/factorizations.hpp"
#include "expression/from_code.hpp"
#include "method/majorant/ansatz/ansatz.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"
#include "problem/search.hpp"

namespace ekeland::majorant {
namespace {

// For each pair of axes, in both orders.
using Couplings = std::map<std::pair<int, int>, double>;

struct Subexpression {
  std::size_t begin;
  std::size_t end;
  // Only the first few, if there are many.
  std::set<int> axes;
  // Opcode::add or Opcode::multiply for a sum or a product.
  Opcode chain;
};

Opcode chain_of(Opcode opcode) {
  return opcode == Opcode::subtract ? Opcode::add
         : opcode == Opcode::divide ? Opcode::multiply
                                    : opcode;
}

// The largest subexpressions of a few axes each. A partial sum or product is none.
std::vector<Subexpression> coupling_terms(std::vector<Instruction> const& code) {
  std::vector<Subexpression> terms;
  std::vector<Subexpression> stack;
  auto const record = [&](Subexpression const& term) {
    if (term.axes.size() > 1 && term.axes.size() <= tensor_thresholds::most_coupled_axes)
      terms.push_back(term);
  };
  for (std::size_t i = 0; i < code.size(); ++i) {
    auto const operands = stack.end() - operand_count(code[i].opcode);
    Subexpression whole{
        operands == stack.end() ? i : operands->begin, i + 1, {}, chain_of(code[i].opcode)};
    if (code[i].opcode == Opcode::coordinate) whole.axes = {code[i].integer};
    for (auto operand = operands; operand != stack.end(); ++operand) {
      for (int const axis : operand->axes) {
        if (whole.axes.size() <= tensor_thresholds::most_coupled_axes) whole.axes.insert(axis);
      }
    }
    bool const is_chain = whole.chain == Opcode::add || whole.chain == Opcode::multiply;
    for (auto operand = operands; operand != stack.end(); ++operand) {
      bool const is_partial = is_chain && operand->chain == whole.chain;
      if (!is_partial && (operand->axes != whole.axes || (is_chain && stack.end() - operands > 1)))
        record(*operand);
    }
    stack.erase(operands, stack.end());
    stack.push_back(whole);
  }
  record(stack.back());
  return terms;
}

// Each term counts by how far it varies, relative to the strongest of its formula.
void add_couplings(Problem const& problem, Expression const& formula, Couplings& couplings) {
  auto const box = bounding_box(problem.domain);
  Couplings own;
  double strongest = 0;
  for (auto const& term : coupling_terms(formula.code())) {
    auto const first = formula.code().begin();
    Interval const range = expression_from_code({first + static_cast<std::ptrdiff_t>(term.begin),
                                                 first + static_cast<std::ptrdiff_t>(term.end)})
                               .enclose({0, problem.final_time}, box.data());
    double const strength =
        std::isfinite(range.upper - range.lower) ? range.upper - range.lower : 1;
    // A term in all axes says nothing of their order.
    if (!(strength > 0) || static_cast<int>(term.axes.size()) == problem.dimension()) continue;
    strongest = std::max(strongest, strength);
    for (int const a : term.axes) {
      for (int const b : term.axes) {
        if (a != b) own[{a, b}] += strength / static_cast<double>(term.axes.size() - 1);
      }
    }
  }
  for (auto const& [pair, strength] : own) couplings[pair] += strength / strongest;
}

double total_span(Couplings const& couplings, tensor::AxisOrder const& order) {
  std::vector<int> positions(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) positions[order[k]] = static_cast<int>(k);
  double total = 0;
  for (auto const& [pair, strength] : couplings)
    total += strength * std::abs(positions[pair.first] - positions[pair.second]);
  return total;
}

// The axes that couplings connect with the first, which it marks as taken.
std::vector<int> connected_axes(Couplings const& couplings, int first,
                                std::vector<bool>& is_taken) {
  std::vector<int> axes{first};
  is_taken[first] = true;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    for (auto next = couplings.lower_bound({axes[i], 0});
         next != couplings.end() && next->first.first == axes[i]; ++next) {
      if (!is_taken[next->first.second]) axes.push_back(next->first.second);
      is_taken[next->first.second] = true;
    }
  }
  return axes;
}

// By the second eigenvector of the graph's Laplacian (Fiedler, 1975), which finds any chain.
std::vector<int> spectral_order(Couplings const& couplings, std::vector<int> const& axes) {
  int const count = static_cast<int>(axes.size());
  if (count <= 2) return axes;
  std::vector<double> laplacian(axes.size() * axes.size());
  for (std::size_t i = 0; i < axes.size(); ++i) {
    for (std::size_t j = 0; j < axes.size(); ++j) {
      auto const found = couplings.find({axes[i], axes[j]});
      if (found == couplings.end()) continue;
      laplacian[i + axes.size() * j] = -found->second;
      laplacian[i + axes.size() * i] += found->second;
    }
  }
  auto const fiedler =
      to_host(tensor::eigenpairs(tensor::table_of(count, count, laplacian), tensor::identity(count))
                  .vectors.some_columns(1, 1)
                  .entries);
  auto order = tensor::natural_order(count);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return fiedler[a] < fiedler[b]; });
  for (int& entry : order) entry = axes[entry];
  return order;
}

}  // namespace

tensor::AxisOrder order_by_couplings(Problem const& problem) {
  auto natural = tensor::natural_order(problem.dimension());
  if (problem.dimension() < least_high_dimension) return natural;
  std::vector<Expression> formulas = problem.conductivity;
  formulas.insert(formulas.end(),
                  {problem.initial_condition, problem.source, problem.capacity_factor});
  formulas.insert(formulas.end(), problem.drift.begin(), problem.drift.end());
  for (auto const& condition : problem.boundary) formulas.push_back(condition.value);
  Couplings couplings;
  for (auto formula = formulas.begin(); formula != formulas.end(); ++formula) {
    if (std::find(formulas.begin(), formula, *formula) == formula)
      add_couplings(problem, *formula, couplings);
  }
  tensor::AxisOrder order;
  std::vector<bool> is_taken(natural.size());
  for (int const axis : natural) {
    if (is_taken[axis]) continue;
    auto const part = spectral_order(couplings, connected_axes(couplings, axis, is_taken));
    order.insert(order.end(), part.begin(), part.end());
  }
  return total_span(couplings, order) <
                 tensor_thresholds::worthwhile_span * total_span(couplings, natural)
             ? order
             : natural;
}

}  // namespace ekeland::majorant
