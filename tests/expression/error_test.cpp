#include "ekeland/core/error.hpp"

#include <gmock/gmock.h>

#include <initializer_list>

#include "formulas.hpp"

namespace ekeland::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

std::string refusal(std::string_view text, Scope const& scope = full_scope()) {
  try {
    Expression::parse(text, scope);
  } catch (InputError const& error) {
    return error.what();
  }
  return "accepted";
}

struct Mistake {
  char const* text;
  int column;
  char const* advice;
};

void expect_refusals(std::initializer_list<Mistake> mistakes, Scope const& scope = full_scope()) {
  for (auto const& [text, column, advice] : mistakes) {
    std::string const message = refusal(text, scope);
    EXPECT_THAT(message, StartsWith("column " + std::to_string(column) + " ")) << text;
    EXPECT_THAT(message, HasSubstr(advice)) << text;
  }
}

TEST(Errors, Names) {
  expect_refusals({{"1 + sine(x)", 5, "did you mean 'sin'"},
                   {"gamma(x)", 1, "functions are sin cos"},
                   {"exp(-T)", 6, "did you mean 't'"},
                   {"x_2", 1, "did you mean 'x2'"},
                   {"e^x", 1, "exp(1)"},
                   {"2*omega", 3, "define it under Constants"},
                   {"where(1, 2, typo)", 13, "unknown name 'typo'"},
                   {"sum(i, 1) + i", 13, "unknown"},
                   {"sin x", 1, "write sin(a)"},
                   {"sin[x]", 1, "write sin(a)"},
                   {"a*x", 1, "a[1]"},
                   {"k[1]", 1, "takes no index"},
                   {"x(1)", 1, "x[...]"},
                   {"k(x + 1)", 1, "k*(...)"}});
}

TEST(Errors, Indices) {
  expect_refusals({{"x4", 1, "from 1 to 3"},
                   {"x[0]", 1, "from 1 to 3"},
                   {"sum(i, x[i + 1])", 8, "no coordinate 4"},
                   {"1 + a[4]", 5, "no a[4]"},
                   {"a[0]", 1, "no a[0]"},
                   {"x[1.5]", 3, "whole number"},
                   {"x[0/0]", 3, "whole number"},
                   {"x99999999999", 1, "nine digits"},
                   {"a[t]", 3, "cannot depend on"}});
  expect_refusals({{"x + y", 5, "Dimension is 1"}}, Scope{});
}

TEST(Errors, VariablesOutsideTheScope) {
  Scope scope;
  scope.has_time = false;
  expect_refusals({{"x*t", 3, "use only x, numbers"}, {"u", 1, "'u' is the solution"}}, scope);
  scope.has_position = false;
  expect_refusals({{"x", 1, "use only numbers"}, {"x[1]", 1, "is a coordinate"}}, scope);
}

TEST(Errors, Syntax) {
  expect_refusals({{" ", 1, "empty"},
                   {"2x", 2, "2*x"},
                   {"2 pi", 3, "2*pi"},
                   {"2\u03c0", 2, "2*pi"},
                   {"(x)(y)", 4, ")*("},
                   {"x +", 4, "missing at the end"},
                   {"x*/y", 3, "before '/'"},
                   {"x**2 y", 6, "2*y"},
                   {"\u2212\u2212x y", 5, "x*y"},
                   {"sin(x", 4, "add ')'"},
                   {"x[1)", 2, "add ']' by column 4"},
                   {"x)", 2, "closes nothing"},
                   {"(x)[1]", 4, "take an index"},
                   {"0<x<1", 4, "(0 < x)*(x < 1)"},
                   {"x>0 and y>0", 5, "multiply"},
                   {"x>0 && y>0", 5, "multiply"},
                   {"x = 1", 3, "=="},
                   {"x % 2", 3, "operators are"},
                   {"x\u00b2", 2, "'\u00b2'"},
                   {"x\xd7y", 2, "0xd7"},
                   {"x, y", 2, "a comma can only"}});
}

TEST(Errors, Numbers) {
  expect_refusals({{"0,5", 2, "write 0.5"},
                   {"(1,25*x)", 3, "write 1.25"},
                   {"sin(0,5*x)", 1, "decimals with a point"},
                   {"max(0,5, x)", 1, "with a point"},
                   {"1.000.000", 6, "thousands"},
                   {"1 000", 3, "two numbers"},
                   {"1d-3", 2, "1e-3"},
                   {"1e999", 1, "range of double"},
                   {"1/0", 1, "infinite"},
                   {"sqrt(-k)", 1, "NaN"}});
}

TEST(Errors, Calls) {
  expect_refusals({{"sin()", 1, "0 arguments"},
                   {"max(x)", 1, "max(a, b)"},
                   {"where(x, 1)", 1, "where(condition, a, b)"},
                   {"sum(i, 3, x)", 1, "first, last"},
                   {"sum(x[i])", 5, "name of a counter"},
                   {"prod(", 6, "name of a counter"},
                   {"sum(t, 1)", 5, "already the time"},
                   {"sum(k, x[k])", 5, "already a constant"},
                   {"sum(n, 1, n, x)", 11, "own counter"},
                   {"sum(n, 1, x, n)", 11, "cannot depend"}});
}

TEST(Errors, Limits) {
  EXPECT_THAT(refusal("x" + repeated("+x", 50'000)), HasSubstr("limit is 100000"));
  for (char const* opening : {"(", "sin(", "x[", "2^"}) {
    EXPECT_THAT(refusal(repeated(opening, 20'000)), HasSubstr("100 levels")) << opening;
  }
  for (char const* text :
       {"sum(n, 1, 1e9, x^n)", "sum(n, 1, 1e9, 0)", "sum(m, 1, 1e9, sum(n, 1, 0, x))"}) {
    EXPECT_THAT(refusal(text), HasSubstr("more than 1000000")) << text;
  }
  EXPECT_THAT(refusal(repeated("where(", 8) + "x" + repeated(", 1, 0)", 8)),
              HasSubstr("16 intermediate values"));
}

TEST(Errors, ConstantsShadowNothing) {
  for (char const* name :
       {"t", "u", "d", "pi", "x", "z", "x12", "sin", "ln", "sum", "", "2a", "a b"}) {
    EXPECT_THROW(check_constant_name(name), InputError) << name;
  }
  for (char const* name : {"a", "L", "e", "c", "T", "n", "x_0", "rho2", "D"}) {
    EXPECT_NO_THROW(check_constant_name(name)) << name;
  }
  Scope scope;
  scope.numbers = {{"d", 0.1}};
  EXPECT_THAT(refusal("2*d", scope), HasSubstr("already the dimension"));
}

}  // namespace
}  // namespace ekeland::test
