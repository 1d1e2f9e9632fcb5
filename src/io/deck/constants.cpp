#include "io/deck/constants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "ekeland/core/error.hpp"
#include "expression/syntax.hpp"
#include "io/deck/strings.hpp"

namespace ekeland::deck {
namespace {

// Twice the limit of one formula. Without it a thousand constants could each take their time.
constexpr int max_parts = 2'000'000;

// No formula has a comma outside its parentheses.
void refuse_decimal_comma(std::string const& text) {
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '(' || text[i] == ')') depth += text[i] == '(' ? 1 : -1;
    if (depth != 0 || text[i] != ',' || i == 0 || !is_digit(text[i - 1])) continue;
    throw InputError(
        fmt::format("'{}' has a decimal comma, or is a list without brackets; "
                    "write numbers as 0.5 or 10000, and lists as [0, 5]",
                    abridged(text)));
  }
}

}  // namespace

Formulas::Formulas(int dimension, Teuchos::ParameterList const& constants) {
  scope_.dimension = dimension;
  std::vector<std::string> chain;
  for (auto const& constant : constants) define(constant.first, constants, chain);
}

// The chain holds the constants that wait for this one.
void Formulas::define(std::string const& name, Teuchos::ParameterList const& constants,
                      std::vector<std::string>& chain) {
  if (scope_.numbers.count(name) + scope_.lists.count(name) > 0) return;
  auto const key = "Problem/Constants/" + name;
  if (auto const start = std::find(chain.begin(), chain.end(), name); start != chain.end()) {
    throw InputError(key, fmt::format("the constants form a cycle, {} -> {}; give one of them a "
                                      "value that does not need the others",
                                      joined({start, chain.end()}, " -> "), name));
  }
  chain.push_back(name);
  auto const& entry = constants.getEntry(name);
  std::vector<double> values;
  for (auto const& text : texts_of(entry)) {
    for (auto const& used : names_in(text)) {
      if (constants.isParameter(used)) define(used, constants, chain);
    }
    values.push_back(number(text, key));
  }
  chain.pop_back();
  if (entry.isType<std::string>()) {
    scope_.numbers[name] = values.front();
  } else {
    scope_.lists[name] = values;
  }
}

void Formulas::add_table(std::shared_ptr<LookupTable const> const& table, std::string const& key) {
  if (scope_.numbers.count(table->name()) + scope_.lists.count(table->name()) > 0)
    throw InputError(key, "a constant has this name too; rename one of the two");
  scope_.tables[table->name()] = table;
}

void Formulas::allow(Rule::Variables variables) {
  scope_.has_time = variables == Rule::Variables::t_and_x || variables == Rule::Variables::all;
  scope_.has_position = scope_.has_time || variables == Rule::Variables::x;
  scope_.has_solution = variables == Rule::Variables::u || variables == Rule::Variables::all;
}

std::vector<Instruction> Formulas::compile(std::string const& text, Rule::Variables variables,
                                           std::string const& key) try {
  refuse_decimal_comma(text);
  allow(variables);
  auto compiled = formula::compile(formula::parse(text, scope_), scope_.dimension);
  parts_ += compiled.parts;
  if (parts_ > max_parts) {
    throw InputError(
        fmt::format("with their sums and products written out the formulas of the deck have more "
                    "than {} parts in all; use fewer terms",
                    max_parts));
  }
  return std::move(compiled.code);
} catch (InputError const& error) {
  throw InputError(key, error.what());
}

double Formulas::number(std::string const& text, std::string const& key) {
  if (auto const number = plain_number(text)) return *number;
  // A formula without variables is folded into one finite constant.
  return compile(text, Rule::Variables::none, key).front().number;
}

void Formulas::check(std::string const& text, Rule::Variables variables, std::string const& key) {
  compile(text, variables, key);
}

Expression Formulas::expression(std::string const& text, Rule::Variables variables) {
  allow(variables);
  return Expression::parse(text, scope_);
}

}  // namespace ekeland::deck
