#include "problem/interfaces.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "expression/from_code.hpp"
#include "problem/survey/field.hpp"

namespace ekeland {
namespace {

using surveying::Region;

constexpr std::size_t most_levels = 16;
constexpr int level_probes = 4096;
constexpr int most_kink_cells = 20000;

// A distance that is compared with a radius has no slope at its centre, but its square has.
void square_if_root(surveying::Code& side, surveying::Code& other) {
  Instruction const& last = side.back();
  bool const is_root =
      last.opcode == Opcode::sqrt || (last.opcode == Opcode::real_power && last.number == 0.5);
  if (!is_root || other.size() > 1 || other[0].opcode != Opcode::constant || other[0].number < 0)
    return;
  side.pop_back();
  other[0].number *= other[0].number;
}

void add_levels(Expression const& formula, std::vector<Expression>& levels) {
  auto const& code = formula.code();
  // Where the code of each value on the stack begins.
  std::vector<surveying::Code::const_iterator> begins;
  for (auto step = code.begin(); step != code.end() && levels.size() < most_levels; ++step) {
    int const operands = operand_count(step->opcode);
    if (operands == 0) begins.push_back(step);
    auto const last_operand = begins.back();
    if (operands > 1) begins.resize(begins.size() + 1 - operands);
    if (step->opcode != Opcode::less && step->opcode != Opcode::less_equal) continue;
    surveying::Code first(begins.back(), last_operand);
    surveying::Code second(last_operand, step);
    square_if_root(first, second);
    square_if_root(second, first);
    first.insert(first.end(), second.begin(), second.end());
    first.push_back({Opcode::subtract, step->swapped});
    Expression const level = expression_from_code(first);
    if (level.axes().size() > 1 && !level.depends_on_time() &&
        std::find(levels.begin(), levels.end(), level) == levels.end()) {
      levels.push_back(level);
    }
  }
}

bool is_gradual_kink(surveying::Formula const& level, double height, Region const& region) {
  surveying::Point units(region.closure().size());
  for (int const variable : level.variables()) units[variable] = region.extent(variable);
  std::vector<surveying::Box> cells{region.closure()};
  for (int count = 0; count < most_kink_cells && !cells.empty(); ++count) {
    surveying::Box cell = std::move(cells.back());
    cells.pop_back();
    Interval const s = level.enclose(cell) / Interval{height, height};
    if (!region.meets(cell)) continue;
    double const rate = level.rate(cell, units) / std::abs(height) * saturated_slope(s.lower);
    if (rate * surveying::visible_share <= 1) continue;
    auto upper = region.split(cell, level.variables());
    if (!upper) return false;
    cells.push_back(std::move(*upper));
    cells.push_back(std::move(cell));
  }
  return cells.empty();
}

// The height is the depth of the level on its shallower side. Outside a disc the kink function then
// falls off as the field of an inclusion does.
double kink_height(Expression const& level, Problem const& problem) {
  for (int const axis : level.axes()) {
    if (geometry_of(problem.domain).is_product() &&
        problem.condition_on(Geometry::lower_face(axis)).type == BoundaryType::periodic) {
      return 0;
    }
  }
  Region const region(problem, Region::interior);
  Interval range{0, 0};
  int positive = 0;
  for (auto const& point : region.even_points(level_probes)) {
    double const value = level(0, point.data());
    if (!std::isfinite(value)) return 0;
    range = {std::min(range.lower, value), std::max(range.upper, value)};
    positive += value > 0 ? 1 : 0;
  }
  if (std::min(positive, level_probes - positive) < surveying::visible_share * level_probes)
    return 0;
  double const height = range.upper < -range.lower ? -range.upper : -range.lower;
  try {
    surveying::Work work(surveying::survey_work / most_levels);
    return height != 0 && is_gradual_kink({level.code(), region, work}, height, region) ? height
                                                                                        : 0;
  } catch (surveying::OutOfWork const&) {
    return 0;
  }
}

}  // namespace

std::vector<Expression> interface_levels(Expression const& formula) {
  std::vector<Expression> levels;
  add_levels(formula, levels);
  return levels;
}

std::vector<Expression> interface_levels(Problem const& problem) {
  std::vector<Expression> levels;
  for (auto const& entry : problem.conductivity) add_levels(entry, levels);
  add_levels(problem.source, levels);
  add_levels(problem.capacity_factor, levels);
  return levels;
}

std::vector<double> kink_heights(Problem const& problem) {
  std::vector<double> heights;
  for (auto const& level : interface_levels(problem))
    heights.push_back(kink_height(level, problem));
  return heights;
}

}  // namespace ekeland
