#include <algorithm>
#include <cmath>
#include <utility>

#include "findings.hpp"

namespace ekeland::surveying {
namespace {

constexpr int most_cells = 4000;

// These are no steeper than their operands, which are judged on their own.
bool only_combines(Opcode opcode) {
  return opcode == Opcode::add || opcode == Opcode::subtract || opcode == Opcode::multiply ||
         opcode == Opcode::min || opcode == Opcode::max;
}

// The rate of a tanh with the part's range and the least visible half-width.
double steepest_allowed(Field const& field, Part const& part) {
  double rise = length(part.usual);
  // In many dimensions the samples see only the tails of a Gaussian.
  Interval const range = part.formula.enclose(field.region.closure());
  if (part.operation == Opcode::exp && range.upper <= 1) rise = length(range);
  return 0.5 * rise / visible_share;
}

bool is_proven_gradual(Field const& field, Part const& part, Point const& units) {
  double const limit = steepest_allowed(field, part);
  std::vector<Box> cells{field.region.closure()};
  for (int count = 0; count < most_cells && !cells.empty(); ++count) {
    Box cell = std::move(cells.back());
    cells.pop_back();
    if (!field.region.meets(cell)) continue;
    double const rate = part.formula.rate(cell, units);
    if (rate <= limit && std::isfinite(rate)) continue;
    std::optional<Box> upper = field.region.split(cell, part.formula.variables());
    if (!upper) return false;
    cells.push_back(std::move(*upper));
    cells.push_back(std::move(cell));
  }
  return cells.empty();
}

}  // namespace

bool is_regular_along(Field const& field, std::vector<int> const& variables) {
  Point units(field.region.closure().size());
  for (int variable : variables) units[variable] = field.region.extent(variable);
  return std::all_of(field.parts.begin(), field.parts.end(), [&](Part const& part) {
    if (part.is_switch) return part.formula.rate(field.region.closure(), units) == 0;
    if (part.operation == Opcode::select) {
      return std::isfinite(part.formula.rate(field.region.closure(), units));
    }
    return only_combines(part.operation) || is_proven_gradual(field, part, units);
  });
}

}  // namespace ekeland::surveying
