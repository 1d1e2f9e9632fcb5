#include "ekeland/problem/curvature.hpp"

#include <gtest/gtest.h>

namespace ekeland {
namespace {

std::optional<std::string> objection(char const* potential, double curvature) {
  Scope scope;
  scope.has_solution = true;
  Problem problem;
  problem.potential = Expression::parse(potential, scope);
  problem.potential_curvature = curvature;
  return curvature_objection(problem);
}

TEST(Curvature, TrueBoundsPassEvenWhenTheyAreAttained) {
  for (char const* potential :
       {"(1 - u^2)^2/4", "-u^2/2", "1 - cos(u)", "abs(u - 3)", "exp(u)", "cosh(u)", "5*u",
        "abs(u)^1.5", "max(u - 300, 0)^2", "4*log(1 + u^2)", "(u - 1000)^4", "sqrt(1 + u^2)",
        "u^4/4 - u^3/3 - u^2/3"}) {
    EXPECT_EQ(objection(potential, -1), std::nullopt) << potential;
  }
  EXPECT_EQ(objection("u^2/2 + cos(u)", 0), std::nullopt);
}

TEST(Curvature, ViolationsAreFoundHoweverFarOutOrNarrow) {
  for (char const* potential :
       {"u^4/4 - u^2", "1e12*u^4 - 100*u^2", "u^2 - 1e-9*u^4", "u^3", "log(u)",
        "u^2 - abs(u - 5000)", "u^2 + min(u, -77)", "where(u < 7, u^2, u^2 + 1)",
        "u^2 + 1e-3*exp(-(u - 300.123)^2/1e-6)", "u^2 + tanh((u + 40)/1e-5)"}) {
    EXPECT_NE(objection(potential, -1), std::nullopt) << potential;
  }
}

}  // namespace
}  // namespace ekeland
