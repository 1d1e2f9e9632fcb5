#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ekeland/expression/code.hpp"
#include "ekeland/expression/interval.hpp"
#include "ekeland/expression/jet.hpp"
#include "ekeland/expression/lookup_table.hpp"

namespace ekeland {

// What a formula may name.
struct Scope {
  int dimension = 1;
  std::map<std::string, double> numbers;
  std::map<std::string, std::vector<double>> lists;
  bool has_time = true;
  bool has_position = true;
  bool has_solution = false;
  std::map<std::string, std::shared_ptr<LookupTable const>> tables{};
};

// Throws InputError if formulas could not refer to a constant of this name, because it is not a
// name or already means something.
void check_constant_name(std::string_view name);

// A formula in t, x and u, parsed once. Copies share their code.
class Expression {
 public:
  explicit Expression(double constant);
  // Throws InputError, with the column and the remedy.
  static Expression parse(std::string_view text, Scope const& scope);

  double operator()(double t, double const* x, double u = 0) const;
  // At points that lie one after another. Faster than a call for each, and equal up to rounding.
  std::vector<double> tabulate(double t, std::vector<double> const& points, int dimension) const;
  // The value with its exact first and second derivative with respect to one variable.
  Jet jet(Variable variable, double t, double const* x, double u = 0) const;
  // Holds, up to rounding, every value other than NaN that the formula takes on these intervals.
  Interval enclose(Interval t, Interval const* x, Interval u = {}) const;

  std::string const& text() const;
  std::vector<Instruction> const& code() const;
  bool is_constant() const;
  // Requires is_constant().
  double constant() const;
  bool is_zero() const { return is_constant() && constant() == 0; }
  bool depends_on_time() const;
  bool depends_on_solution() const;
  bool depends_on_axis(int axis) const;
  // The axes that it depends on, from 0 and in increasing order.
  std::vector<int> const& axes() const;
  // False if a comparison, where, abs, min, max or table of a variable may put a jump or a kink in
  // it.
  bool is_smooth() const;

  // Compares the code, not the text.
  bool operator==(Expression const& other) const;
  bool operator!=(Expression const& other) const { return !(*this == other); }

 private:
  struct Data;
  friend Expression expression_from_code(std::vector<Instruction> code);
  Expression(std::string text, std::vector<Instruction> code);

  std::shared_ptr<Data const> data_;
};

}  // namespace ekeland
