#pragma once

#include <string>
#include <string_view>

#include "ekeland/expression/expression.hpp"

namespace ekeland::test {

// Three dimensions, every variable, the number k = 0.5 and the list a = [2, 3, 5].
inline Scope full_scope() {
  Scope scope;
  scope.dimension = 3;
  scope.has_solution = true;
  scope.numbers = {{"k", 0.5}};
  scope.lists = {{"a", {2, 3, 5}}};
  return scope;
}

inline Expression formula(std::string_view text) { return Expression::parse(text, full_scope()); }

inline std::string repeated(std::string_view text, int count) {
  std::string result;
  for (int i = 0; i < count; ++i) result += text;
  return result;
}

}  // namespace ekeland::test
