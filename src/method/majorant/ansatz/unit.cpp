#include "method/majorant/ansatz/unit.hpp"

#include <cmath>
#include <utility>

#include "expression/algebra.hpp"

namespace ekeland::majorant {
namespace {

constexpr char const* unit_name = "majorant/unit";
constexpr char const* mean_factor_name = "majorant/mean_capacity_factor";

double stored_or_one(Archive const& archive, char const* name) {
  if (archive.count(name) == 0) return 1;
  double const number = array_in(archive, name, 1)[0];
  if (!(number > 0 && std::isnormal(number)))
    throw InputError(std::string("the stored array ") + name + " is damaged");
  return number;
}

void divide(Expression& formula, double unit) { formula = formula * Expression(1 / unit); }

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

double stored_unit(Archive const& archive) { return stored_or_one(archive, unit_name); }
double stored_mean_factor(Archive const& archive) {
  return stored_or_one(archive, mean_factor_name);
}

void store_unit(double unit, Archive& archive) {
  if (unit != 1) archive[unit_name] = {unit};
}

void store_mean_factor(double mean, Archive& archive) {
  if (mean != 1) archive[mean_factor_name] = {mean};
}

void leave_unit(double unit, IterationReport& report) { scale_measures(unit, report); }

void leave_unit(double unit, OutputReport& report) {
  scale_measures(unit, report);
  report.rms *= unit;
  if (report.error_bound) *report.error_bound *= unit;
}

}  // namespace ekeland::majorant
