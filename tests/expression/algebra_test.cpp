#include "expression/algebra.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace ekeland {
namespace {

Expression in_two_axes(char const* text) {
  Scope scope;
  scope.dimension = 2;
  scope.has_solution = true;
  return Expression::parse(text, scope);
}

constexpr double place[] = {0.3, 0.8};

TEST(Algebra, DerivativesAgreeWithThoseOfJets) {
  for (char const* const text :
       {"2 - 3*u + u/5 + 7/u", "u^2*x + u^-3 + u^2.5 + u^u + 2^(u*y)", "sin(u)*cos(u*t) + tan(u)",
        "exp(u)/log(u + y) + sqrt(u*x)", "abs(u - 1) + abs(u) + sinh(u) - cosh(u*u) + tanh(u)",
        "erf(u) + 3*erfc(x*u)", "min(u, x) + max(u, x)*u + where(x < y, u^3, u) + (u < 1)",
        "3*abs(u - 2)^0.25*(2 - u) + u*sqrt(abs(u)) + abs(u - 1)^0.3*(u - 2)",
        "x - (u + (u*y - t)*(u - x))"}) {
    Expression const formula = in_two_axes(text);
    for (Variable const variable : {Variable::solution(), Variable::time(), Variable::axis(0)}) {
      Jet const jet = formula.jet(variable, 0.4, place, 0.6);
      Expression const first = derivative(formula, variable);
      EXPECT_NEAR(first(0.4, place, 0.6), jet.first, 1e-11) << text;
      EXPECT_NEAR(derivative(first, variable)(0.4, place, 0.6), jet.second, 1e-10) << text;
    }
  }
}

TEST(Algebra, WhatDoesNotVaryDropsOut) {
  EXPECT_EQ(derivative(in_two_axes("sin(x*y) - 4*u"), Variable::solution()), Expression(-4.0));
  EXPECT_TRUE(
      substituted(in_two_axes("u*exp(x)"), Variable::solution(), Expression(0.0)).is_zero());
}

TEST(Algebra, CombinesAndSubstitutes) {
  Expression const a = in_two_axes("x - u*y");
  Expression const b = substituted(a, Variable::solution(), in_two_axes("t + 1"));
  EXPECT_DOUBLE_EQ(((a + b) / a - a * b)(1, place, 3), 3.4 / 2.1 - 2.1 * 1.3);
}

TEST(Algebra, OnlyComparisonsOfAVariableMakeJumpsInIt) {
  Variable const u = Variable::solution();
  EXPECT_FALSE(may_jump_in(in_two_axes("where(x < 1, u, abs(u)) + max(u, 0)"), u));
  EXPECT_TRUE(may_jump_in(in_two_axes("x*(2*u > 1)"), u));
  EXPECT_TRUE(may_jump_in(in_two_axes("where(u, 1, 2)"), u));
}

}  // namespace
}  // namespace ekeland
