#include <gtest/gtest.h>

#include <cmath>

#include "formulas.hpp"

namespace ekeland::test {
namespace {

// Along each of t, x, y and u.
void expect_derivatives_match_differences(std::string const& text) {
  Expression const f = formula(text);
  Variable const variables[] = {Variable::time(), Variable::axis(0), Variable::axis(1),
                                Variable::solution()};
  for (int k = 0; k < 4; ++k) {
    double const h = 1e-3;
    auto const at = [&](int steps) {
      double p[] = {0.3, 0.7, 0.4, 0.9};
      p[k] += steps * h;
      return f(p[0], p + 1, p[3]);
    };
    double const x[] = {0.7, 0.4};
    Jet const jet = f.jet(variables[k], 0.3, x, 0.9);
    double const first = (8 * (at(1) - at(-1)) - at(2) + at(-2)) / (12 * h);
    double const second = (16 * (at(1) + at(-1)) - at(2) - at(-2) - 30 * at(0)) / (12 * h * h);
    EXPECT_NEAR(jet.value, at(0), 1e-14 * (1 + std::abs(at(0)))) << text;
    EXPECT_NEAR(jet.first, first, 1e-8 * (1 + std::abs(first))) << text << " along " << k;
    EXPECT_NEAR(jet.second, second, 1e-7 * (1 + std::abs(second))) << text << " along " << k;
  }
}

// Both have first and second derivatives along x and t; only one along each of y and u.
constexpr char const* operand_a = "(x^2*exp(t) + y^3)";
constexpr char const* operand_b = "(cos(x*t) + u^2)";

TEST(Derivatives, OfEveryFunction) {
  for (std::string const prefix : {"sin", "cos", "tan", "exp", "log", "sqrt", "abs", "sinh", "cosh",
                                   "tanh", "erf", "erfc", "-", "2+", "2-", "2*", "2/", "2^"}) {
    expect_derivatives_match_differences(prefix + operand_a);
  }
  for (char const* suffix : {"/3", "^2", "^3", "^-2", "^1.5", "^-0.5"}) {
    expect_derivatives_match_differences(std::string(operand_a) + suffix);
  }
  expect_derivatives_match_differences("abs(x*t - u^2)");
}

TEST(Derivatives, OfEveryCombination) {
  for (auto const& [a, b] : {std::pair{operand_a, operand_b}, std::pair{operand_b, operand_a}}) {
    for (char const* infix : {"+", "-", "*", "/", "^", "<", "<=", "==", "!="}) {
      expect_derivatives_match_differences(std::string(a) + infix + b);
    }
    for (std::string const call : {"min(", "max(", "where(x < y, ", "where(x > y, "}) {
      expect_derivatives_match_differences(call + a + ", " + b + ")");
    }
  }
}

TEST(Derivatives, StayFiniteWhereTheFormulaIsSmooth) {
  struct Case {
    char const* text;
    Jet along_x;
  };
  double const origin[] = {0, 0, 0};
  for (auto const& [text, expected] :
       {Case{"x^2", {0, 0, 2}}, Case{"x^3", {0, 0, 0}}, Case{"x^2.5", {0, 0, 0}},
        Case{"x + sqrt(y)", {0, 1, 0}}, Case{"x*y^0.5", {0, 0, 0}}, Case{"y*sqrt(x)", {0, 0, 0}},
        Case{"max(0, x - 1)^1.5", {0, 0, 0}}, Case{"max(x, 0)^1.5", {0, 0, 0}},
        Case{"x + exp(-1/t)", {0, 1, 0}}, Case{"x + exp(-(y + 1)/t)", {0, 1, 0}},
        Case{"y^(x + 1)", {0, 0, 0}}, Case{"x^(y + 1)", {0, 1, 0}},
        Case{"(x - 1)^(y + 2)", {1, -2, 2}}, Case{"where(x > 0, x*log(x), 2*x)", {0, 2, 0}}}) {
    Jet const jet = formula(text).jet(Variable::axis(0), 0, origin);
    EXPECT_EQ(jet.value, expected.value) << text;
    EXPECT_EQ(jet.first, expected.first) << text;
    EXPECT_EQ(jet.second, expected.second) << text;
  }
  EXPECT_EQ(formula("sqrt(x)").jet(Variable::axis(0), 0, origin).first, HUGE_VAL);
}

TEST(Enclosures, AreTight) {
  struct Case {
    char const* text;
    Interval range;
  };
  Interval const x[] = {{-1, 2}, {0.5, 1}, {0, 4}};
  for (auto const& [text, expected] : {Case{"x^2", {0, 4}},
                                       Case{"x*x", {0, 4}},
                                       Case{"x^4", {0, 16}},
                                       Case{"x^3", {-1, 8}},
                                       Case{"x^-2", {0.25, HUGE_VAL}},
                                       Case{"x^40", {0, std::pow(2, 40)}},
                                       Case{"z^1.5", {0, 8}},
                                       Case{"sin(x)", {std::sin(-1), 1}},
                                       Case{"cos(z)", {-1, 1}},
                                       Case{"cos(y)", {std::cos(1), std::cos(0.5)}},
                                       Case{"cosh(x)", {1, std::cosh(2)}},
                                       Case{"tan(x)", {-HUGE_VAL, HUGE_VAL}},
                                       Case{"1/x", {-HUGE_VAL, HUGE_VAL}},
                                       Case{"1/z", {0.25, HUGE_VAL}},
                                       Case{"sqrt(2*x)", {0, 2}},
                                       Case{"y < 1/2", {0, 0}},
                                       Case{"y >= 1/2", {1, 1}},
                                       Case{"y == 1", {0, 1}},
                                       Case{"where(y < 2, x, 1/x)", {-1, 2}},
                                       Case{"where(x < 0, 9, y)", {0.5, 9}},
                                       Case{"t - u", {-3, -1}}}) {
    Interval const range = formula(text).enclose({0, 1}, x, {2, 3});
    EXPECT_DOUBLE_EQ(range.lower, expected.lower) << text;
    EXPECT_DOUBLE_EQ(range.upper, expected.upper) << text;
  }
}

}  // namespace
}  // namespace ekeland::test
