#include <gmock/gmock.h>

#include <cmath>
#include <initializer_list>
#include <utility>

#include "ekeland/core/spelling.hpp"
#include "formulas.hpp"

namespace ekeland::test {
namespace {

// At t = 7, x = (2, 3, 4), u = 10.
double value(std::string_view text) {
  double const x[] = {2, 3, 4};
  return formula(text)(7, x, 10);
}

void expect_values(std::initializer_list<std::pair<char const*, double>> cases) {
  for (auto const& [text, expected] : cases) EXPECT_DOUBLE_EQ(value(text), expected) << text;
}

TEST(Language, Names) {
  expect_values({{"t", 7},
                 {"u", 10},
                 {"d", 3},
                 {"pi", M_PI},
                 {"k", 0.5},
                 {"a[3]", 5},
                 {"x + 10*y + 100*z", 432},
                 {"x1 + 10*x2 + 100*x3", 432},
                 {"x[d - 1]", 3},
                 {"x[a[1]]", 3}});
}

TEST(Language, Numbers) {
  expect_values({{"1/2", 0.5},
                 {".5", 0.5},
                 {"5.", 5},
                 {"1e3", 1000},
                 {"2.5E-1", 0.25},
                 {"1.e+2", 100},
                 {"010", 10}});
}

TEST(Language, Precedence) {
  expect_values({{"-x^2", -4},
                 {"-2^2", -4},
                 {"x^y^2", 512},
                 {"x^-1", 0.5},
                 {"x^-y^2", 1.0 / 512},
                 {"x^-1*z", 2},
                 {"z - y - x", -1},
                 {"z/x/x", 1},
                 {"z/x*y", 6},
                 {"x + y*z", 14},
                 {"x*-y", -6},
                 {"x - -y", 5},
                 {"--x", 2},
                 {"+x", 2},
                 {"x + 2 > y", 1},
                 {"x - (y - z*t)", 27},
                 {"x/(y + z*t)", 2.0 / 31}});
}

TEST(Language, ComparisonsGiveOneOrZero) {
  expect_values({{"x < 2", 0},
                 {"x <= 2", 1},
                 {"x > 2", 0},
                 {"x >= 2", 1},
                 {"x == 2", 1},
                 {"x != 2", 0},
                 {"x < y", 1},
                 {"x > y", 0},
                 {"x >= y", 0},
                 {"x != y", 1}});
}

TEST(Language, PowersOfNegativeNumbers) {
  expect_values({{"(-2)^3", -8},
                 {"(-x)^3", -8},
                 {"(-x)^-2", 0.25},
                 {"(-x)^y", -8},
                 {"pow(-x, 41)", -std::pow(2, 41)},
                 {"(x - 2)^0", 1}});
}

TEST(Language, Loops) {
  expect_values({{"sum(i, a[i]*x[i])", 33},
                 {"prod(i, x[i])", 24},
                 {"sum(n, -1, 2, x^n)", 7.5},
                 {"sum(i, 1, d - 1, x[i]*x[i + 1])", 18},
                 {"sum(i, sum(j, i + 1, d, x[i]*x[j]))", 26},
                 {"sum(n, 1, 0, x)", 0},
                 {"prod(n, 1, 0, x)", 1},
                 {"sum(i, i*sum(i, i))", 36},
                 {"sum(i, x[i]*where(i < d, x[i + 1], x[1]))", 26}});
}

TEST(Language, NaNSurvivesAllButAnUnusedBranch) {
  expect_values({{"where(x > 0, 1, log(-x))", 1}, {"where(x < 0, sqrt(-x), y)", 3}});
  for (char const* text :
       {"min(log(-x), 1)", "min(1, log(-x))", "max(log(-x), 1)", "max(1, log(-x))", "log(-x) < 1",
        "log(-x) != 1", "0*log(-x)", "where(log(-x) > 0, 1, 2)"}) {
    double const x[] = {2, 3, 4};
    EXPECT_TRUE(std::isnan(value(text))) << text;
    EXPECT_TRUE(std::isnan(formula(text).jet(Variable::axis(0), 0, x).value)) << text;
  }
}

TEST(Language, OtherSpellingsGiveTheSameCode) {
  std::pair<char const*, char const*> const pairs[] = {{"x**2", "x^2"},
                                                       {" \tsin (\r\n x )\u00a0", "sin(x)"},
                                                       {"\u2212x\u22121e\u22123", "-x-1e-3"},
                                                       {"2\u00d7x\u00b7y", "2*x*y"},
                                                       {"\u03c0*x", "pi*x"},
                                                       {"SIN(Pi*x)", "sin(pi*x)"},
                                                       {"ln(x)", "log(x)"},
                                                       {"x \u2264 y", "x <= y"}};
  for (auto const& [written, plain] : pairs)
    EXPECT_TRUE(formula(written) == formula(plain)) << plain;
  EXPECT_TRUE(formula("x - y") != formula("y - x"));
}

TEST(Language, ConstantsKeepTheirLetterCase) {
  Scope scope;
  scope.numbers = {{"T", 1}, {"e", 20}, {"PI", 300}, {"Exp", 4000}};
  EXPECT_EQ(Expression::parse("T + e + PI + Exp*exp(0) + 1e1", scope).constant(), 4331);
}

TEST(Language, Properties) {
  Expression const mixed = formula("t*z + x");
  EXPECT_EQ(mixed.text(), "t*z + x");
  EXPECT_THAT(mixed.axes(), testing::ElementsAre(0, 2));
  EXPECT_TRUE(mixed.depends_on_time() && mixed.depends_on_axis(2) && mixed.is_smooth());
  EXPECT_FALSE(mixed.depends_on_axis(1) || mixed.depends_on_solution() || mixed.is_constant());
  EXPECT_TRUE(formula("sum(i, a[i]) - 10").is_zero());
  EXPECT_TRUE(formula("abs(k)*max(1, 2)*where(d > 1, x, t)").is_smooth());
  for (char const* text : {"abs(x)", "min(x, 1)", "max(t, 1)", "x > 0", "where(x, 1, 2)"}) {
    EXPECT_FALSE(formula(text).is_smooth()) << text;
  }
  EXPECT_EQ(formula(Expression(0.1 + 0.2).text()).constant(), 0.1 + 0.2);
}

TEST(Language, LongAndDeepFormulasFitTheStack) {
  EXPECT_EQ(value("x" + repeated("+x", 40'000)), 80'002);
  EXPECT_EQ(value(repeated("x - (", 100) + "y" + repeated(")", 100)), 3);
  EXPECT_EQ(value(repeated("where(x < 0, y, ", 90) + "z" + repeated(")", 90)), 4);
  EXPECT_EQ(value(repeated("-", 50'001) + "x"), -2);
}

TEST(Spelling, SuggestsOnlyWhatIsNear) {
  std::vector<std::string> const names{"Source", "Final Time", "Seed", "t"};
  EXPECT_EQ(nearest_name("Sorce", names), "Source");
  EXPECT_EQ(nearest_name("final_time", names), "Final Time");
  EXPECT_EQ(nearest_name("Sede", names), "Seed");
  EXPECT_EQ(nearest_name("T", names), "t");
  EXPECT_EQ(nearest_name("q", names), std::nullopt);
  EXPECT_EQ(nearest_name("Tolerance", names), std::nullopt);
}

}  // namespace
}  // namespace ekeland::test
