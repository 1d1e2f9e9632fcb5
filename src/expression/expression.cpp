#include "ekeland/expression/expression.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

#include "batch.hpp"
#include "ekeland/expression/interpreter.hpp"
#include "from_code.hpp"
#include "syntax.hpp"

namespace ekeland {
namespace {

using Point = double const*;

struct IntervalInputs {
  using Scalar = Interval;
  Interval t;
  Interval const* x;
  Interval u;

  static Interval constant(double value) {
    // A NaN can survive folding in a branch of where, and no interval may end in one.
    return std::isnan(value) ? Interval{-HUGE_VAL, HUGE_VAL} : Interval{value, value};
  }
  Interval time() const { return t; }
  Interval coordinate(int axis) const { return x[axis]; }
  Interval solution() const { return u; }
};

template <class Inputs>
typename Inputs::Scalar run(std::vector<Instruction> const& code, Inputs const& inputs) {
  return arithmetic::interpret(code.data(), static_cast<int>(code.size()), inputs);
}

bool is_smooth_operation(Opcode opcode) {
  return opcode != Opcode::abs && opcode != Opcode::table && opcode < Opcode::min;
}

}  // namespace

struct Expression::Data {
  std::string text;
  std::vector<Instruction> code;
  std::vector<int> axes;
  // The code points into them.
  std::set<std::shared_ptr<LookupTable const>> tables;
  bool has_time = false;
  bool has_solution = false;
  bool is_smooth = true;
};

Expression::Expression(std::string text, std::vector<Instruction> code) {
  Data data;
  std::set<int> axes;
  for (Instruction const& step : code) {
    if (step.opcode == Opcode::coordinate) axes.insert(step.integer);
    if (step.opcode == Opcode::time) data.has_time = true;
    if (step.opcode == Opcode::solution) data.has_solution = true;
    if (step.opcode == Opcode::table) data.tables.insert(step.polyline->table->shared_from_this());
    if (!is_smooth_operation(step.opcode)) data.is_smooth = false;
  }
  data.text = std::move(text);
  data.code = std::move(code);
  data.axes.assign(axes.begin(), axes.end());
  data_ = std::make_shared<Data const>(std::move(data));
}

Expression::Expression(double constant)
    : Expression(fmt::format("{}", constant), {Instruction{Opcode::constant, false, 0, constant}}) {
}

Expression Expression::parse(std::string_view text, Scope const& scope) {
  return {std::string(text), formula::compile(formula::parse(text, scope), scope.dimension).code};
}

Expression expression_from_code(std::vector<Instruction> code) { return {"", std::move(code)}; }

double Expression::operator()(double t, double const* x, double u) const {
  return run(code(), arithmetic::RealInputs<Point>{t, x, u});
}

std::vector<double> Expression::tabulate(double t, std::vector<double> const& points,
                                         int dimension) const {
  std::vector<double> values(points.size() / dimension);
  FormulaBatch batch;
  std::fill_n(batch.times, FormulaBatch::capacity, t);
  for (int k = 0; k < FormulaBatch::capacity; ++k) batch.offsets[k] = k * dimension;
  for (std::size_t first = 0; first < values.size(); first += FormulaBatch::capacity) {
    batch.size =
        static_cast<int>(std::min<std::size_t>(FormulaBatch::capacity, values.size() - first));
    batch.coordinates = &points[first * dimension];
    batch.evaluate(code().data(), static_cast<int>(code().size()), &values[first]);
  }
  return values;
}

Jet Expression::jet(Variable variable, double t, double const* x, double u) const {
  return run(code(), arithmetic::JetInputs<Point>{variable, t, x, u});
}

Interval Expression::enclose(Interval t, Interval const* x, Interval u) const {
  return run(code(), IntervalInputs{t, x, u});
}

std::string const& Expression::text() const { return data_->text; }
std::vector<Instruction> const& Expression::code() const { return data_->code; }
std::vector<int> const& Expression::axes() const { return data_->axes; }
bool Expression::depends_on_time() const { return data_->has_time; }
bool Expression::depends_on_solution() const { return data_->has_solution; }
bool Expression::is_smooth() const { return data_->is_smooth; }

bool Expression::depends_on_axis(int axis) const {
  return std::binary_search(axes().begin(), axes().end(), axis);
}

bool Expression::is_constant() const {
  return code().size() == 1 && code()[0].opcode == Opcode::constant;
}

double Expression::constant() const {
  if (!is_constant()) throw std::logic_error("Expression::constant: '" + text() + "' varies");
  return code()[0].number;
}

bool Expression::operator==(Expression const& other) const {
  return data_ == other.data_ || code() == other.code();
}

}  // namespace ekeland
