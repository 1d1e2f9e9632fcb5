#pragma once

// Just enough algebra to manufacture the data of a problem from its solution.

#include <fmt/core.h>

#include <functional>
#include <memory>
#include <string>

namespace ekeland::testing {

// Variable -1 is the time.
struct Symbol {
  std::string text;
  std::function<Symbol(int variable)> derivative;

  // NOLINTNEXTLINE(google-explicit-constructor): numbers mix freely with symbols.
  Symbol(double number = 0)
      : text(number == 0 ? "0" : fmt::format("({})", number)),
        derivative([](int) { return Symbol(); }) {}
  Symbol(std::string formula, std::function<Symbol(int)> rule)
      : text(std::move(formula)),
        derivative([shared = std::make_shared<decltype(rule)>(std::move(rule))](int v) {
          return (*shared)(v);
        }) {}
  bool is_zero() const { return text == "0"; }
};

inline Symbol variable(int index) {
  return {index < 0 ? "t" : fmt::format("x{}", index + 1),
          [=](int v) { return Symbol(v == index ? 1 : 0); }};
}
inline Symbol operator+(Symbol const& a, Symbol const& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  return {"(" + a.text + "+" + b.text + ")",
          [=](int v) { return a.derivative(v) + b.derivative(v); }};
}
inline Symbol operator*(Symbol const& a, Symbol const& b) {
  if (a.is_zero() || b.is_zero()) return {};
  return {a.text + "*" + b.text, [=](int v) { return a.derivative(v) * b + a * b.derivative(v); }};
}
inline Symbol operator-(Symbol const& a, Symbol const& b) { return a + -1 * b; }
inline Symbol sin(Symbol const& a) {
  return {"sin(" + a.text + ")", [=](int v) { return sin(a + M_PI_2) * a.derivative(v); }};
}
inline Symbol exp(Symbol const& a) {
  return {"exp(" + a.text + ")", [=](int v) { return exp(a) * a.derivative(v); }};
}
inline Symbol pow(Symbol const& a, double n) {
  return {fmt::format("pow({},{})", a.text, n),
          [=](int v) { return n * pow(a, n - 1) * a.derivative(v); }};
}
inline Symbol where(std::string const& condition, Symbol const& a, Symbol const& b) {
  if (a.is_zero() && b.is_zero()) return {};
  return {"where(" + condition + "," + a.text + "," + b.text + ")",
          [=](int v) { return where(condition, a.derivative(v), b.derivative(v)); }};
}

}  // namespace ekeland::testing
