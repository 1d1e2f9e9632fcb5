#include "formula.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "ekeland/expression/interpreter.hpp"
#include "slope.hpp"

namespace ekeland::surveying {
namespace {

// What an evaluation costs besides its instructions and its point.
constexpr int overhead = 10;

struct BoxInputs {
  using Scalar = Interval;
  Box const& box;

  static Interval constant(double value) {
    return std::isnan(value) ? Interval{-HUGE_VAL, HUGE_VAL} : Interval{value, value};
  }
  static Interval time() { return constant(0); }
  Interval coordinate(int variable) const { return box[variable]; }
  static Interval solution() { return constant(0); }
};

struct SlopeInputs {
  using Scalar = Slope;
  Box const& box;
  Point const& units;

  static Slope constant(double value) { return {BoxInputs::constant(value), 0, {}}; }
  static Slope time() { return constant(0); }
  Slope coordinate(int variable) const {
    return {box[variable], units[variable], Slope::Set().set(variable % Slope::set_size)};
  }
  static Slope solution() { return constant(0); }
};

}  // namespace

Formula::Formula(Code code, Region const& region, Work& work)
    : code_(std::move(code)), work_(&work) {
  charge(1, 0);
  std::set<int> variables;
  for (Instruction& step : code_) {
    if (step.opcode == Opcode::time) step = {Opcode::coordinate, false, region.time()};
    if (step.opcode == Opcode::coordinate && region.extent(step.integer) > 0) {
      variables.insert(step.integer);
    }
  }
  variables_.assign(variables.begin(), variables.end());
}

void Formula::charge(int weight, std::size_t variables) const {
  work_->spend(weight * (size() + overhead) + static_cast<std::int64_t>(variables) / 4);
}

bool Formula::depends_on(int variable) const {
  return std::binary_search(variables_.begin(), variables_.end(), variable);
}

double Formula::operator()(Point const& point) const {
  charge(1, point.size());
  return arithmetic::interpret(code_.data(), size(), arithmetic::RealInputs<Point>{0, point, 0});
}

Jet Formula::jet(int variable, Point const& point) const {
  charge(2, point.size());
  return arithmetic::interpret(code_.data(), size(),
                               arithmetic::JetInputs<Point>{Variable::axis(variable), 0, point, 0});
}

Interval Formula::enclose(Box const& box) const {
  charge(3, box.size());
  return arithmetic::interpret(code_.data(), size(), BoxInputs{box});
}

double Formula::rate(Box const& box, Point const& units) const {
  charge(6, box.size());
  return arithmetic::interpret(code_.data(), size(), SlopeInputs{box, units}).rate;
}

}  // namespace ekeland::surveying
