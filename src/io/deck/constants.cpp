#include "io/deck/constants.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ekeland/core/error.hpp"
#include "io/deck/rule.hpp"
#include "io/deck/strings.hpp"

namespace ekeland::deck {
namespace {

// The chain holds the constants that wait for this one.
void define(std::string const& name, Teuchos::ParameterList const& constants,
            std::vector<std::string>& chain, Scope& scope) {
  if (scope.numbers.count(name) + scope.lists.count(name) > 0) return;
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
      if (constants.isParameter(used)) define(used, constants, chain, scope);
    }
    values.push_back(parse_real(text, scope, key));
  }
  chain.pop_back();
  if (entry.isType<std::string>()) {
    scope.numbers[name] = values.front();
  } else {
    scope.lists[name] = values;
  }
}

}  // namespace

Scope make_scope(int dimension, Teuchos::ParameterList const& constants) {
  Scope scope;
  scope.dimension = dimension;
  scope.has_time = false;
  scope.has_position = false;
  std::vector<std::string> chain;
  for (auto const& constant : constants) define(constant.first, constants, chain, scope);
  return scope;
}

}  // namespace ekeland::deck
