#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace ekeland {

// What a formula may name.
struct Scope {
  int dimension = 1;
  std::map<std::string, double> numbers;
  std::map<std::string, std::vector<double>> lists;
  bool has_time = true;
  bool has_position = true;
  bool has_solution = false;
};

// A formula in t, x and u, parsed once.
class Expression {
 public:
  explicit Expression(double constant);
  // Throws InputError, with the column and the remedy.
  static Expression parse(std::string_view text, Scope const& scope);

  double operator()(double t, double const* x, double u = 0) const;

  std::string const& text() const;
  bool is_constant() const;
  // Requires is_constant().
  double constant() const;
  bool is_zero() const { return is_constant() && constant() == 0; }
  bool depends_on_time() const;
  bool depends_on_axis(int axis) const;
  // False if a comparison, where, abs, min or max of a variable may put a jump or a kink in it.
  bool is_smooth() const;
};

}  // namespace ekeland
