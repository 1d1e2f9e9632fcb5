#include <gmock/gmock.h>

#include <cmath>
#include <string>

#include "ekeland/core/error.hpp"
#include "ekeland/problem/problem.hpp"
#include "problem/unit_cube.hpp"

namespace ekeland {
namespace {

using testing::HasSubstr;

// Starts from a valid problem on the unit square.
class Validate : public testing::Test {
 protected:
  Validate() { use_cube(2); }

  void use_cube(int d) { problem.domain = cube(d); }

  Expression formula(char const* text) const {
    Scope scope;
    scope.dimension = problem.dimension();
    scope.has_solution = true;
    return Expression::parse(text, scope);
  }

  void expect_refused(std::string const& key, char const* cause) const {
    try {
      validate(problem);
      ADD_FAILURE() << "accepted, but expected " << key << ": " << cause;
    } catch (InputError const& error) {
      EXPECT_EQ(error.key(), "Problem/" + key);
      EXPECT_THAT(error.what(), HasSubstr(cause));
    }
  }

  void expect_conductivity_refused(char const* text, char const* cause) {
    SCOPED_TRACE(text);
    problem.conductivity = {formula(text)};
    expect_refused("Conductivity", cause);
  }

  Problem problem;
};

TEST_F(Validate, Numbers) {
  problem.exponent = 1;
  expect_refused("Exponent", "above 1");
  problem.capacity = NAN;
  expect_refused("Capacity", "above 0");
  problem.final_time = 0;
  expect_refused("Final Time", "above 0");
}

TEST_F(Validate, Sizes) {
  problem.boundary.resize(3);
  expect_refused("Boundary", "4 faces");
  problem.conductivity.assign(3, Expression(1));
  expect_refused("Conductivity", "3 entries");
  problem.conductivity.pop_back();
  problem.exponent = 3;
  expect_refused("Conductivity", "needs Exponent 2");
}

TEST_F(Validate, VariablesOfEachDatum) {
  problem.exact_solution = formula("u");
  expect_refused("Exact Solution", "cannot depend on u");
  problem.boundary[0].value = formula("u");
  expect_refused("Boundary/All/Value", "cannot depend on u");
  problem.potential = formula("x*u");
  expect_refused("Potential", "cannot depend on x");
  problem.drift = {formula("u")};
  expect_refused("Drift", "cannot depend on u");
  problem.capacity_factor = formula("1 + t");
  expect_refused("Capacity", "cannot depend on t");
  problem.initial_condition = formula("t");
  expect_refused("Initial Condition", "cannot depend on t");
  problem.initial_condition = formula("y");
  use_cube(1);
  expect_refused("Initial Condition", "uses x2");
}

TEST_F(Validate, DataMustBeFinite) {
  problem.exact_solution = formula("log(0.5 - t)");
  expect_refused("Exact Solution", "NaN at t = ");
  problem.source = formula("1/(1 - t)");
  expect_refused("Source", "infinite at t = 1;");
  problem.source = formula("log(t)");
  expect_refused("Source", "infinite at t = 0;");
  problem.initial_condition = formula("sqrt(x + y - 1e-4)");
  expect_refused("Initial Condition", "NaN at x1 = ");
  problem.initial_condition = Expression(NAN);
  expect_refused("Initial Condition", "is NaN;");
}

TEST_F(Validate, DataNeedExistOnlyWhereTheyAreUsed) {
  problem.initial_condition = formula("sin(x)/x + sin(x - y)/(x - y) + sin(y - 0.5)/(y - 0.5)");
  problem.exact_solution = formula("exp(-x^2/t)/sqrt(t)");
  problem.boundary.resize(4);
  problem.boundary[3].value = formula("sqrt(y - 1)");
  EXPECT_NO_THROW(validate(problem));
  problem.boundary[2] = {BoundaryType::robin, formula("1/y"), 1};
  expect_refused("Boundary/x2 Lower/Ambient", "infinite at x2 = 0;");
}

TEST_F(Validate, BallsAreCheckedWithoutTheirCorners) {
  problem.domain = Domain::ball({0, 0, 0}, 1);
  problem.source = formula("sqrt(1 - sum(i, x[i]^2))");
  problem.boundary[0].value = formula("log(sum(i, x[i]^2) - 0.99)");
  problem.conductivity = {formula("1.1 - sum(i, x[i]^2)")};
  EXPECT_NO_THROW(validate(problem));
  expect_conductivity_refused("0.9999 - x", "make it positive");
}

TEST_F(Validate, Boundaries) {
  problem.boundary = {{BoundaryType::robin, Expression(0), -1}};
  expect_refused("Boundary/All/Coefficient", "at least 0");
  problem.boundary.assign(4, {});
  problem.boundary[3].type = BoundaryType::periodic;
  expect_refused("Boundary/x2 Upper/Type", "x2 Lower is not");
  problem.boundary[2].type = BoundaryType::periodic;
  EXPECT_NO_THROW(validate(problem));
  problem.domain = Domain::ball({0, 0}, 1);
  problem.boundary = {{BoundaryType::periodic}};
  expect_refused("Boundary/All/Type", "only a box");
}

TEST_F(Validate, Potential) {
  problem.potential_curvature = 0;
  expect_refused("Potential Curvature", "no Potential");
  problem.potential = formula("u*log(u)");
  problem.initial_condition = formula("1 + x");
  EXPECT_NO_THROW(validate(problem));
  problem.initial_condition = formula("x - 1/2");
  expect_refused("Potential", "NaN at u = -");
  problem.potential_curvature = -HUGE_VAL;
  expect_refused("Potential Curvature", "finite");
}

TEST_F(Validate, ConductivityMustBePositive) {
  expect_conductivity_refused("0", "is 0;");
  expect_conductivity_refused("1 - y", "is 0 at x2 = 1;");
  expect_conductivity_refused("x + 1 - y", "is 0 at x1 = 0, x2 = 1;");
  expect_conductivity_refused("(x - 1/2)^2 + (y - 1/2)^2", "is 0 at x1 = 0.5, x2 = 0.5;");
  expect_conductivity_refused("1/x", "infinite at x1 = 0;");
  problem.conductivity = {formula("1e-30"), formula("-1")};
  expect_refused("Conductivity", "along x2 is -1");
  problem.conductivity = {formula("0.25001 - x*(1 - x)")};
  EXPECT_NO_THROW(validate(problem));
}

TEST_F(Validate, ThinRegionsOfBadConductivityAreFound) {
  expect_conductivity_refused("where(abs(x - 0.3) < 1e-12, -1, 1)", "is -1 at x1 = 0.3;");
  expect_conductivity_refused("abs(x - 1/3)", "is 0 at x1 = 0.333333333;");
  expect_conductivity_refused("1 - 2*exp(-1e12*((x - 0.3)^2 + (y - 0.7)^2))", "make it positive");
  expect_conductivity_refused("where(abs(x^2 + y^2 - 0.4) < 1e-9, 0, 1)", "is 0 at");
  use_cube(100);
  expect_conductivity_refused("where(abs(x57 - 0.3) < 1e-9, -1, 1 + sum(i, x[i]))", "is -1 at");
  expect_conductivity_refused("sum(i, (x[i] - (sin(i) > 0))^2) - 0.01", "is -0.01 at");
}

TEST_F(Validate, AcceptsAHundredDimensions) {
  use_cube(100);
  problem.initial_condition = formula("cos(sum(i, x[i])/sqrt(d))");
  problem.source = problem.boundary[0].value = formula("exp(-t)*prod(i, sin(x[i]))");
  problem.exact_solution = problem.source;
  problem.conductivity.assign(100, formula("26 - sum(i, x[i]*(1 - x[i]))"));
  EXPECT_NO_THROW(validate(problem));
}

}  // namespace
}  // namespace ekeland
