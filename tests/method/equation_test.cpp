// Whole runs with the terms beyond heat, against published figures and closed forms.

#include <gmock/gmock.h>

#include <cmath>

#include "method/problems.hpp"
#include "problem/first_guess.hpp"

namespace ekeland::majorant {
namespace {

using testing::formula;
using ::testing::HasSubstr;
using testing::heat_problem;

struct EquationRun {
  testing::Recorder recorder;
  Result result;

  explicit EquationRun(Problem const& problem, MajorantOptions majorant = {}) {
    SolverOptions options;
    options.output_times = {0};
    options.majorant = majorant;
    options.majorant.time_budget = 1e5;
    options.majorant.iteration_limit = 300;
    result = solve(problem, options, recorder);
  }

  OutputReport const& last() const { return result.outputs.back(); }
  double at(std::vector<double> const& x) const {
    return result.solution->values(last().time, x).front();
  }
  double error() const { return std::sqrt(last().errors.value_or(Errors{HUGE_VAL, 0, {}}).mse); }
  void expect_solved() const {
    EXPECT_EQ(result.status, Status::done) << recorder.notes;
    if (last().errors) {
      EXPECT_LE(error(), last().error_bound.value_or(0));
    }
  }
};

Problem rod_from(double lower, double upper, std::string const& initial,
                 std::string const& source = "0", std::string const& exact = "") {
  auto problem = heat_problem(1, initial, source, exact);
  problem.domain = Domain::box({lower}, {upper});
  return problem;
}

TEST(Equation, ReproducesNafemsT4) {
  auto problem = heat_problem(2, "0");
  problem.domain = Domain::box({0, 0}, {0.6, 1});
  problem.is_steady = true;
  problem.conductivity = {Expression(52.0)};
  BoundaryCondition const cooled{BoundaryType::robin, Expression(0.0), 750};
  problem.boundary = {
      {BoundaryType::flux}, cooled, {BoundaryType::dirichlet, Expression(100.0)}, cooled};
  EquationRun const run(problem);
  run.expect_solved();
  EXPECT_EQ(run.result.outputs.size(), 1U);
  EXPECT_NEAR(run.at({0.6, 0.2}), 18.25, 0.005);
}

TEST(Equation, ReproducesNafemsT3) {
  auto problem = rod_from(0, 0.1, "0");
  problem.conductivity = {Expression(35.0)};
  problem.capacity = 7200 * 440.5;
  problem.final_time = 32;
  problem.boundary = {{}, {BoundaryType::dirichlet, formula("100*sin(pi*t/40)", 1)}};
  EquationRun const run(problem);
  run.expect_solved();
  EXPECT_NEAR(run.at({0.08}), 36.60, 0.005);
}

TEST(Equation, FollowsFishersWaveWithEitherNetwork) {
  auto problem = rod_from(0, 1, "1/(1 + exp(x))^2", "6*u*(1 - u)", "1/(1 + exp(x - 5*t))^2");
  problem.boundary = {{BoundaryType::dirichlet, formula("1/(1 + exp(x - 5*t))^2", 1)}};
  for (NetworkType const network : {NetworkType::tensor, NetworkType::mlp})
    EquationRun(problem, {1e-3, 0, network}).expect_solved();
}

TEST(Equation, GrowsLogisticallyInTenDimensions) {
  auto problem = heat_problem(10, "exp(-sum(i, x[i]^2)/4)", "u*(1 - u)");
  problem.domain = Domain::box(std::vector(10, -0.5), std::vector(10, 0.5));
  problem.conductivity = {Expression(0.005)};
  problem.boundary = {{BoundaryType::flux}};
  EquationRun const run(problem, {1e-2});
  run.expect_solved();
  EXPECT_NEAR(run.at(std::vector(10, 0.0)), 0.990784, 1e-4);
}

TEST(Equation, CarriesAFrontIntoAChannel) {
  auto problem =
      rod_from(0, 20, "0", "0",
               "(erfc((x - 0.2*t)/sqrt(0.04*t)) + exp(20*x)*erfc((x + 0.2*t)/sqrt(0.04*t)))/2");
  problem.conductivity = {Expression(0.01)};
  problem.drift = {Expression(0.2)};
  problem.final_time = 40;
  problem.boundary = {{BoundaryType::dirichlet, Expression(1.0)}, {BoundaryType::flux}};
  EquationRun(problem).expect_solved();
}

// Two half-spaces meet at the mean of their temperatures, weighted by the roots of k c.
TEST(Equation, KeepsTheContactTemperatureOfCopperOnWood) {
  auto problem = rod_from(-0.5, 0.02, "where(x < 0, 200, 20)");
  problem.conductivity = {formula("where(x < 0, 400, 0.15)", 1)};
  problem.capacity_factor = formula("where(x < 0, 3.45e6, 1.2e6)", 1);
  problem.boundary = {{BoundaryType::flux}};
  problem.final_time = 30;
  EquationRun const run(problem, {HUGE_VAL, 0, NetworkType::automatic, 0, 0.05});
  run.expect_solved();
  EXPECT_LE(run.last().error_bound.value_or(1), 0.05);
  double const copper = std::sqrt(400 * 3.45e6);
  double const wood = std::sqrt(0.15 * 1.2e6);
  EXPECT_NEAR(run.at({0}), (200 * copper + 20 * wood) / (copper + wood), 0.005);
  double const weight = 0.5 * 3.45 / (0.5 * 3.45 + 0.02 * 1.2);
  EXPECT_NEAR(run.result.outputs[0].rms, std::sqrt(weight * 200 * 200 + (1 - weight) * 20 * 20),
              0.1);
}

// The mean of a linear function follows the force. At the corners the density underflows.
TEST(Equation, RelaxesParticlesInAPotential) {
  auto problem = heat_problem(4, "x1 - x2", "0", "(x1 - x2)*exp(-3*t)");
  problem.domain = Domain::box(std::vector(4, -16.0), std::vector(4, 16.0));
  problem.capacity_factor = formula("exp(-sum(i, x[i]^2)/2 - (x1 - x2)^2/2)", 4);
  problem.conductivity = {problem.capacity_factor};
  problem.boundary = {{BoundaryType::flux}};
  problem.final_time = 0.2;
  EquationRun const run(problem, {1e-2});
  run.expect_solved();
  EXPECT_NEAR(run.result.scale, std::sqrt(2.0 / 3), 0.02);
}

// Kirchhoff's variable u + u^2 is linear in x, and the face at 1 lets out what arrives there.
TEST(Equation, MeetsTheToleranceWithoutABoundIfTheConductivityDependsOnU) {
  auto problem = rod_from(0, 1, "1", "0", "(sqrt(1 + 4*(6 - 4*x)) - 1)/2");
  problem.is_steady = true;
  problem.conductivity = {formula("1 + 2*u", 1)};
  problem.boundary = {{BoundaryType::dirichlet, Expression(2.0)},
                      {BoundaryType::flux, formula("-4*u^4", 1)}};
  for (NetworkType const network : {NetworkType::tensor, NetworkType::mlp}) {
    EquationRun const run(problem, {1e-4, 0, network});
    EXPECT_EQ(run.result.status, Status::tolerance_missed);
    EXPECT_FALSE(run.last().error_bound);
    EXPECT_THAT(run.recorder.notes, HasSubstr("conductivity that depends on u"));
    EXPECT_LE(run.error(), 1e-4 * run.result.scale);
  }
}

TEST(Equation, FindsASteadyStateFromTheBalanceOfHeatOrSaysThatItDidNot) {
  auto problem = rod_from(0, 1, "0", "16", "2 + 8*(1 - x^2)/100");
  problem.is_steady = true;
  problem.conductivity = {Expression(100.0)};
  problem.boundary = {{BoundaryType::flux}, {BoundaryType::flux, formula("-u^4", 1)}};
  EXPECT_THAT(EquationRun(problem).recorder.notes, HasSubstr("did not converge"));
  problem.initial_condition = Expression(first_guess(problem));
  EXPECT_LT(EquationRun(problem).error(), 1e-4);
}

// In the limit of a thin layer, the value v in it solves v = 3/8 - 5 v^3, and u(1) = v + 1/8.
TEST(Equation, FindsTheSteadyStateOfAThinNonlinearSink) {
  auto problem = rod_from(0, 1, "0", "1 - 1e5*(abs(x - 0.5) < 5e-5)*u^3");
  problem.is_steady = true;
  problem.boundary = {{BoundaryType::dirichlet}, {BoundaryType::flux}};
  EquationRun const run(problem);
  run.expect_solved();
  double const in_layer = run.at({1}) - 0.125;
  EXPECT_NEAR(in_layer + 5 * std::pow(in_layer, 3), 0.375, 1e-4);
}

TEST(Equation, SuggestsAnAbsoluteToleranceForASmallSpread) {
  EXPECT_THAT(EquationRun(rod_from(0, 1, "sin(pi*x)")).recorder.notes,
              ::testing::Not(HasSubstr("Absolute")));
  auto problem = rod_from(0, 1, "1700 + 4*cos(pi*x)");
  problem.boundary = {{BoundaryType::flux}};
  EXPECT_THAT(EquationRun(problem).recorder.notes, HasSubstr("Solver/Absolute Tolerance"));
}

TEST(Equation, ATruncatedSeriesIsNotTheExactSolutionAtTimeZero) {
  auto problem =
      rod_from(0, 1, "1", "0",
               "sum(n, 0, 5, 4/((2*n + 1)*pi)*sin((2*n + 1)*pi*x)*exp(-((2*n + 1)*pi)^2*t))");
  problem.final_time = 0.1;
  EquationRun const run(problem);
  run.expect_solved();
  auto const& start = run.result.outputs.front();
  EXPECT_LE(std::sqrt(start.errors.value_or(Errors{1, 0, {}}).mse), start.error_bound.value_or(0));
}

TEST(Equation, ARunEndsWhenTheSolutionLeavesATable) {
  Scope scope;
  scope.has_solution = true;
  scope.tables["f"] = std::make_shared<LookupTable const>(
      "f", std::vector<LookupTable::Axis>{{{0, 1}, "f.csv:2", "f.csv:3"}}, std::vector{3.0, 4.0});
  auto problem = rod_from(0, 1, "0");
  problem.source = Expression::parse("f(u)", scope);
  problem.boundary = {{BoundaryType::flux}};
  EXPECT_THAT([&] { EquationRun const run(problem); },
              ::testing::ThrowsMessage<RunError>(HasSubstr("ends at 1 (f.csv:3)")));
}

TEST(Equation, MinimaxNamesWhatItCannotDo) {
  SolverOptions options;
  options.method = Method::minimax;
  auto const key_refused = [&](auto const& change) {
    auto problem = rod_from(0, 1, "0");
    change(problem);
    try {
      check_solvable(problem, options);
    } catch (InputError const& error) {
      return std::string(error.key());
    }
    return std::string();
  };
  EXPECT_EQ(key_refused([](Problem& p) { p.is_steady = true; }), "Problem/Steady");
  EXPECT_EQ(key_refused([](Problem& p) { p.drift = {Expression(1.0)}; }), "Problem/Drift");
  EXPECT_EQ(key_refused([](Problem& p) { p.source = formula("u", 1); }), "Problem/Source");
  EXPECT_EQ(key_refused([](Problem& p) { p.capacity_factor = formula("1 + x", 1); }),
            "Problem/Capacity");
  EXPECT_EQ(key_refused([](Problem& p) { p.conductivity = {formula("1 + t", 1)}; }),
            "Problem/Conductivity");
}

}  // namespace
}  // namespace ekeland::majorant
