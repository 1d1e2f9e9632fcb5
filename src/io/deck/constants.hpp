#pragma once

#include <Teuchos_ParameterList.hpp>
#include <string>
#include <vector>

#include "ekeland/expression/expression.hpp"
#include "io/deck/rule.hpp"

namespace ekeland::deck {

// The constants of a deck, and the reading of formulas with them, within one limit on the cost of
// all. Every fault is an InputError with the key.
class Formulas {
 public:
  // Evaluates the constants, given as text, each after those that it uses.
  Formulas(int dimension, Teuchos::ParameterList const& constants);

  int dimension() const { return scope_.dimension; }

  void add_table(std::shared_ptr<LookupTable const> const& table, std::string const& key);

  // These two count towards the limit.
  double number(std::string const& text, std::string const& key);
  void check(std::string const& text, Rule::Variables variables, std::string const& key);

  // Of a text that has been checked.
  Expression expression(std::string const& text, Rule::Variables variables);

 private:
  void define(std::string const& name, Teuchos::ParameterList const& constants,
              std::vector<std::string>& chain);
  void allow(Rule::Variables variables);
  std::vector<Instruction> compile(std::string const& text, Rule::Variables variables,
                                   std::string const& key);

  Scope scope_;
  int parts_ = 0;
};

}  // namespace ekeland::deck
