#include "field.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ekeland::surveying {
namespace {

// A part that cannot cross its range this often along a side has no half-width below 1/25 of it.
constexpr double gentle_rate = 12;
// Along one variable it may be faster, and still cover a visible share.
constexpr double gentle_rate_in_time = 100;
constexpr std::int64_t sampling_work = 8'000'000;
constexpr std::int64_t least_samples = 128;
constexpr std::int64_t most_samples = 4096;
// Twenty of them fall on a rare share.
constexpr std::int64_t most_samples_for_peaks = 1024;
// With fewer variables a gentle part covers a visible share.
constexpr std::size_t many_variables = 3;
constexpr int extremes_kept = 16;
// Stands in for infinity, so that differences of values stay finite.
constexpr double huge = 1e300;

bool is_sum(Opcode opcode) { return opcode == Opcode::add || opcode == Opcode::subtract; }
bool is_order(Opcode opcode) { return opcode == Opcode::less || opcode == Opcode::less_equal; }
bool is_extremum(Opcode opcode) { return opcode == Opcode::min || opcode == Opcode::max; }

// Not what merely rescales its operand, nor a link within a longer sum or product.
bool has_shape_of_its_own(Opcode opcode, Opcode parent) {
  if (opcode <= Opcode::divide_by_constant || opcode == Opcode::abs || is_order(opcode))
    return false;
  if (is_sum(opcode)) return !is_sum(parent);
  return opcode != Opcode::multiply || parent != Opcode::multiply;
}

struct Node {
  int begin;
  Opcode parent;
};

std::vector<Node> tree_of(Code const& code) {
  std::vector<Node> nodes;
  for (int last = 0; last < static_cast<int>(code.size()); ++last) {
    int begin = last;
    for (int k = 0; k < operand_count(code[last].opcode); ++k) {
      nodes[begin - 1].parent = code[last].opcode;
      begin = nodes[begin - 1].begin;
    }
    nodes.push_back({begin, Opcode::constant});
  }
  return nodes;
}

Code joined(Code code, Code const& more) {
  code.insert(code.end(), more.begin(), more.end());
  return code;
}

void add_part(Field& field, Parts which, Code code, Code argument, bool is_switch, int begin,
              int end) {
  Formula formula(std::move(code), field.region, field.work);
  Opcode const operation = field.formula.code()[end - 1].opcode;
  // Slabs end at its kinks, so a spike in such a table cannot hide.
  if (operation == Opcode::table && formula.variables() == std::vector{field.region.time()} &&
      static_cast<std::size_t>(formula.code().back().polyline->size) <= most_time_breaks)
    return;
  bool const may_be_gentle = which == Parts::steep_or_many_variables && !is_sum(operation) &&
                             formula.variables().size() >= many_variables;
  Box const& box = field.region.closure();
  Point units(box.size());
  std::transform(box.begin(), box.end(), units.begin(), length);
  units.back() *= gentle_rate / gentle_rate_in_time;
  double const rate = formula.rate(box, units);
  if (!may_be_gentle && std::isfinite(rate) && rate <= gentle_rate * length(formula.enclose(box)))
    return;
  field.parts.push_back({std::move(formula), Formula(std::move(argument), field.region, field.work),
                         operation, is_switch, begin, end});
}

void collect_parts(Field& field, Parts which) {
  if (which == Parts::whole) {
    return field.parts.push_back({field.formula, Formula({}, field.region, field.work),
                                  Opcode::constant, false, 0, field.formula.size()});
  }
  Code const& code = field.formula.code();
  std::vector<Node> const nodes = tree_of(code);
  for (int last = 0; last < field.formula.size(); ++last) {
    Opcode const opcode = code[last].opcode;
    bool const has_switch = is_order(opcode) || is_extremum(opcode) || opcode == Opcode::abs;
    bool const has_shape = has_shape_of_its_own(opcode, nodes[last].parent);
    if (!has_switch && !has_shape) continue;
    int const begin = nodes[last].begin;
    Code const operands(code.begin() + begin, code.begin() + last);
    if (has_switch) {
      Code const pair = opcode == Opcode::abs ? joined(operands, {{Opcode::constant}}) : operands;
      Instruction const test = is_order(opcode) ? code[last] : Instruction{Opcode::less};
      add_part(field, which, joined(pair, {test}), joined(pair, {{Opcode::subtract}}), true, begin,
               last + 1);
    }
    if (has_shape) {
      add_part(field, which, joined(operands, {code[last]}),
               operand_count(opcode) == 1 ? operands : Code(), false, begin, last + 1);
    }
  }
}

// Pairs of a value and the number of its sample, in increasing order and without NaN.
std::vector<std::pair<double, int>> ranked(Formula const& formula, Field const& field) {
  std::vector<std::pair<double, int>> values;
  for (int number = 0; number < static_cast<int>(field.samples.size()); ++number) {
    double const value = formula(field.samples[number]);
    if (!std::isnan(value)) values.emplace_back(std::clamp(value, -huge, huge), number);
  }
  if (values.empty()) values.emplace_back(0, 0);
  std::sort(values.begin(), values.end());
  return values;
}

Interval trimmed(std::vector<std::pair<double, int>> const& values, int few) {
  std::size_t const skipped = std::min<std::size_t>(few, (values.size() - 1) / 2);
  return {values[skipped].first, values[values.size() - 1 - skipped].first};
}

double effective_count(std::vector<std::pair<double, int>> const& values, double median) {
  double const largest = std::max(values.back().first - median, median - values.front().first);
  if (largest == 0) return 0;
  double squares = 0;
  double fourth_powers = 0;
  for (auto const& [value, number] : values) {
    double const square = std::pow((value - median) / largest, 2);
    squares += square;
    fourth_powers += square * square;
  }
  return squares * squares / fourth_powers;
}

void describe(Part& part, Field const& field) {
  auto const values = ranked(part.formula, field);
  part.usual = trimmed(values, field.few);
  part.median = values[values.size() / 2].first;
  part.effective_samples = effective_count(values, part.median);
  for (std::size_t k = 0; k < std::min<std::size_t>(extremes_kept, values.size()); ++k) {
    part.extreme_samples.push_back(values[k % 2 == 0 ? k / 2 : values.size() - 1 - k / 2].second);
  }
}

}  // namespace

Field::Field(Expression const& expression, Region where, int sharers, Work& allowance, Parts which)
    : region(std::move(where)), work(allowance), formula(expression.code(), region, work) {
  collect_parts(*this, which);
  auto const is_table = [](Instruction const& step) { return step.opcode == Opcode::table; };
  if (parts.empty() && std::none_of(formula.code().begin(), formula.code().end(), is_table)) return;
  std::int64_t cost = formula.size() + region.time();
  for (Part const& part : parts) cost += part.formula.size() + 10;
  auto const most = which == Parts::steep   ? most_samples
                    : which == Parts::whole ? least_samples
                                            : most_samples_for_peaks;
  auto const count = std::clamp(sampling_work / (cost * sharers), least_samples, most);
  samples = region.even_points(static_cast<int>(count));
  // For spots, a little under the visible share, since the count is an estimate.
  few = std::max(2, static_cast<int>(which == Parts::steep ? 0.75 * visible_share * count
                                                           : rare_share * count));
  scale = arithmetic::abs(trimmed(ranked(formula, *this), few)).upper;
  for (Part& part : parts) describe(part, *this);
}

Formula Field::without(Part const& part) const {
  Code code = formula.code();
  Instruction& last = code[part.end - 1];
  if (part.is_switch && is_extremum(part.operation)) {
    last.opcode = part.operation == Opcode::min ? Opcode::max : Opcode::min;
  } else if (part.operation == Opcode::abs) {
    last = {Opcode::multiply_constant, false, 0, part.median == 0 ? 1.0 : -1.0};
  } else {
    last = {Opcode::constant, false, 0, part.median};
    code.erase(code.begin() + part.begin, code.begin() + part.end - 1);
  }
  return {std::move(code), region, work};
}

}  // namespace ekeland::surveying
