#include "method/majorant/ansatz/unit.hpp"

#include <cmath>
#include <utility>

#include "expression/from_code.hpp"

namespace ekeland::majorant {
namespace {

constexpr char const* unit_name = "majorant/unit";

void divide(Expression& formula, double unit) {
  if (formula.is_constant()) {
    formula = Expression(formula.constant() / unit);
    return;
  }
  auto code = formula.code();
  code.push_back({Opcode::multiply_constant, false, 0, 1 / unit});
  formula = expression_from_code(std::move(code));
}

// Both kinds of report have these fields. All but one are squares.
template <class Report>
void scale_measures(double unit, Report& report) {
  auto const scale_square = [&](double& square) { square = square * unit * unit; };
  if (report.functional) scale_square(*report.functional);
  if (report.energy) scale_square(*report.energy);
  for (Term& term : report.terms) scale_square(term.value);
  if (!report.errors) return;
  scale_square(report.errors->mse);
  report.errors->max_error *= unit;
}

}  // namespace

Problem in_unit(Problem const& problem, double unit) {
  Problem scaled = problem;
  if (unit == 1) return scaled;
  divide(scaled.initial_condition, unit);
  divide(scaled.source, unit);
  for (BoundaryCondition& condition : scaled.boundary) divide(condition.value, unit);
  if (scaled.exact_solution) divide(*scaled.exact_solution, unit);
  return scaled;
}

double stored_unit(Archive const& archive) {
  if (archive.count(unit_name) == 0) return 1;
  double const unit = array_in(archive, unit_name, 1)[0];
  if (!(unit > 0 && std::isnormal(unit)))
    throw InputError(std::string("the stored array ") + unit_name + " is damaged");
  return unit;
}

void store_unit(double unit, Archive& archive) {
  if (unit != 1) archive[unit_name] = {unit};
}

void leave_unit(double unit, IterationReport& report) { scale_measures(unit, report); }

void leave_unit(double unit, OutputReport& report) {
  scale_measures(unit, report);
  report.rms *= unit;
  if (report.error_bound) *report.error_bound *= unit;
}

}  // namespace ekeland::majorant
