#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "method/problems.hpp"

namespace ekeland {
namespace {

using testing::formula;
using ::testing::HasSubstr;
using testing::heat_problem;
using testing::Recorder;

SolverOptions to_tolerance(double tolerance, int iteration_limit = 3000) {
  SolverOptions options;
  options.majorant.tolerance = tolerance;
  options.majorant.iteration_limit = iteration_limit;
  options.majorant.time_budget = 1e5;
  return options;
}

Result expect_solved(Problem const& problem, SolverOptions const& options) {
  Recorder recorder;
  Result result = solve(problem, options, recorder);
  EXPECT_EQ(result.status, Status::done) << recorder.notes;
  for (auto const& output : result.outputs) {
    if (output.time == 0) continue;
    EXPECT_LE(output.error_bound.value_or(HUGE_VAL), options.majorant.tolerance * result.scale);
    if (problem.exact_solution) {
      EXPECT_LE(std::sqrt(output.errors->mse), output.error_bound) << output.time;
    }
  }
  return result;
}

std::string notes_without_bound(Problem const& problem) {
  Recorder recorder;
  auto const result = solve(problem, to_tolerance(1e-2, 3), recorder);
  EXPECT_EQ(result.status, Status::tolerance_missed);
  EXPECT_FALSE(result.outputs.back().error_bound);
  return recorder.notes;
}

Problem decaying_sines(int dimension) {
  auto problem =
      heat_problem(dimension, "prod(i, sin(2*pi*x[i]))", "0", "exp(-t)*prod(i, sin(2*pi*x[i]))");
  problem.conductivity = {Expression(1 / (4 * M_PI * M_PI * dimension))};
  return problem;
}

TEST(Majorant, MeetsATightToleranceWithTheSameBitsWithOrWithoutTheExactSolution) {
  auto problem = decaying_sines(2);
  auto const result = expect_solved(problem, to_tolerance(1e-6));
  EXPECT_EQ(result.outputs.size(), 11);
  EXPECT_NEAR(result.scale, 0.5, 1e-3);
  EXPECT_NEAR(*result.outputs.back().energy, std::exp(-2.0) / 8, 1e-4);
  problem.exact_solution.reset();
  auto const blind = solve(problem, to_tolerance(1e-6));
  EXPECT_EQ(blind.solution->archive(), result.solution->archive());
  EXPECT_EQ(blind.outputs.back().error_bound, result.outputs.back().error_bound);
}

TEST(Majorant, ARestoredSolutionGivesFieldsAtAnyTime) {
  auto const problem = decaying_sines(2);
  auto const restored =
      restore_solution(problem, solve(problem, to_tolerance(1e-1, 0)).solution->archive());
  double const t = 0.337;
  auto const u = [&](double dt, double dx, double dy) {
    return restored->values(t + dt, {0.3 + dx, 0.6 + dy})[0];
  };
  double const h = 1e-4;
  double const laplacian =
      (u(0, h, 0) + u(0, -h, 0) + u(0, 0, h) + u(0, 0, -h) - 4 * u(0, 0, 0)) / (h * h);
  auto const fields = restored->fields(t, {0.3, 0.6});
  EXPECT_NEAR(fields.gradient[1], (u(0, 0, h) - u(0, 0, -h)) / (2 * h), 1e-5);
  EXPECT_NEAR(fields.residual[0],
              (u(h, 0, 0) - u(-h, 0, 0)) / (2 * h) - laplacian / (8 * M_PI * M_PI), 1e-6);
}

TEST(Majorant, SolvesASuddenlyHeatedRodInSiUnits) {
  auto problem = heat_problem(1, "900", "0", "900 + 100*erfc(x/sqrt(4*45/3.7e6*t + 1e-300))");
  problem.conductivity = {Expression(45.0)};
  problem.capacity = 3.7e6;
  problem.final_time = 600;
  problem.boundary = {{BoundaryType::dirichlet, Expression(1000.0)},
                      {BoundaryType::dirichlet, Expression(900.0)}};
  expect_solved(problem, to_tolerance(1e-4));
}

TEST(Majorant, FollowsASourceThatIsSwitchedOff) {
  auto problem = heat_problem(1, "0", "where(t < 0.3, sin(pi*x), 0)",
                              "(1 - exp(-min(t, 0.3)))*exp(-max(t - 0.3, 0))*sin(pi*x)");
  problem.conductivity = {Expression(1 / (M_PI * M_PI))};
  expect_solved(problem, to_tolerance(1e-4));
}

TEST(Majorant, ANarrowSpikeDoesNotSlipBetweenThePoints) {
  // Its heat is 1, on a ten-billionth of the domain.
  auto problem = heat_problem(
      2, "sin(pi*x)*sin(pi*y) + exp(-((x - 0.4)^2 + (y - 0.6)^2)/1e-10)/(pi*1e-10)", "0",
      "exp(-2e-3*pi^2*t)*sin(pi*x)*sin(pi*y) + "
      "exp(-((x - 0.4)^2 + (y - 0.6)^2)/(1e-10 + 4e-3*t))/(pi*(1e-10 + 4e-3*t))");
  problem.conductivity = {Expression(1e-3)};
  auto options = to_tolerance(1e-3, 5);
  options.majorant.network = NetworkType::mlp;
  auto const result = solve(problem, options);
  for (auto const& output : result.outputs) {
    EXPECT_GE(output.error_bound.value_or(0), std::sqrt(output.errors->mse)) << output.time;
  }
  EXPECT_GT(result.outputs.back().errors->mse, 1);
}

TEST(Majorant, APulseOnTheBoundaryDoesNotSlipBetweenTheTimes) {
  // Heat spreads so fast that the pulse fills the domain.
  auto problem = heat_problem(2, "1 + x*y", "0", "1 + x*y + 0.005*exp(-((t - 0.53)/0.01)^2)");
  problem.conductivity = {Expression(1e4)};
  problem.boundary = {{BoundaryType::dirichlet, *problem.exact_solution}};
  auto options = to_tolerance(1e-3, 30);
  options.output_times = {0.53};
  auto const output = solve(problem, options).outputs.front();
  EXPECT_GE(output.error_bound, std::sqrt(output.errors->mse));
}

TEST(Majorant, APeakOnABackgroundDoesNotHideInTenDimensions) {
  auto problem = heat_problem(10, "sin(2*pi*x1) + 1e4*exp(-sum(i, (x[i] - 0.5)^2)/0.0036)");
  problem.conductivity = {Expression(1e-4)};
  problem.boundary = {{BoundaryType::periodic}};
  auto options = to_tolerance(1e-3, 3);
  options.majorant.network = NetworkType::mlp;
  auto const result = solve(problem, options);
  // The peak has a root mean square of 0.024, and three iterations cannot have learnt it.
  EXPECT_GT(result.outputs.front().error_bound.value_or(0), 0.01);
}

TEST(Majorant, AHeatedSpotOnOneOfManyFacesShowsInTheBound) {
  auto problem = heat_problem(3, "1");
  problem.boundary.assign(6, {BoundaryType::flux});
  problem.boundary[0].value = formula("where((y - 0.5)^2 + (z - 0.5)^2 < 0.035^2, 100, 0)", 3);
  for (int const iterations : {0, 3}) {
    auto const last = solve(problem, to_tolerance(1e-3, iterations)).outputs.back();
    // The root mean square is at least the mean, which the heat balance gives.
    EXPECT_GE(last.error_bound.value_or(-1), 1 + 100 * M_PI * 0.035 * 0.035 - last.rms);
  }
}

TEST(Majorant, ASpentBudgetTakesOneSlabOverAllTheSwitchesThatAreLeft) {
  auto problem = heat_problem(1, "0", "where(sin(400*pi*t) > 0, 2, 0)");
  problem.boundary = {{BoundaryType::flux}};
  auto options = to_tolerance(1e-3);
  options.majorant.time_budget = 1e-3;
  auto const result = solve(problem, options);
  EXPECT_LT(result.solution->archive().at("majorant/ends").size(), 400U);
  EXPECT_GE(result.outputs.back().error_bound.value_or(-1),
            std::abs(result.solution->values(1, {0.5})[0] - 1));
}

TEST(Majorant, TheZeroProblemHasTheBoundZero) {
  auto const result = solve(heat_problem(2, "0"), to_tolerance(1e-3));
  EXPECT_EQ(result.status, Status::done);
  EXPECT_EQ(result.outputs.back().error_bound, 0);
}

TEST(Majorant, SolvesAProductWithASeparableNetwork) {
  auto options = to_tolerance(1e-2);
  options.majorant.network = NetworkType::separable;
  expect_solved(decaying_sines(7), options);
}

TEST(Majorant, BoundsARidgeWhoseErrorLiesInTheCorners) {
  std::string const wave = "cos(sum(i, 2*x[i] - 1)/sqrt(d))";
  auto problem = heat_problem(12, wave, "0", "exp(-t)*" + wave);
  problem.conductivity = {Expression(0.25)};
  problem.boundary.assign(24, {BoundaryType::dirichlet, *problem.exact_solution});
  auto options = to_tolerance(1e-3, 300);
  options.majorant.network = NetworkType::mlp;
  expect_solved(problem, options);
}

// The network has not found the solution, and lives where its envelope of 50 other sines does.
TEST(Majorant, BoundsANetworkThatLivesOnATinyShareOfFiftyDimensions) {
  constexpr int d = 50;
  constexpr int count = 4000;
  auto const problem = decaying_sines(d);
  auto options = to_tolerance(1e-2, 3);
  options.majorant.network = NetworkType::mlp;
  auto const result = solve(problem, options);
  std::mt19937 engine;
  auto const uniform = [&] { return (engine() + 0.5) * 0x1p-32; };
  std::vector<double> points;
  std::vector<double> densities(count, 1.0);
  while (points.size() < std::size_t{d} * count) {
    double const x = uniform();
    if (uniform() > std::pow(std::sin(M_PI * x), 2)) continue;
    densities[points.size() / d] *= 2 * std::pow(std::sin(M_PI * x), 2);
    points.push_back(x);
  }
  auto const values = result.solution->values(0, points);
  double square = 0;
  for (int p = 0; p < count; ++p) square += values[p] * values[p] / densities[p] / count;
  // The two are all but orthogonal.
  EXPECT_GE(result.outputs.front().error_bound.value_or(0),
            0.95 * std::sqrt(square + std::pow(0.5, d)));
}

TEST(Majorant, RefusesAtOnceWhatCannotFit) {
  auto problem = heat_problem(2000, "x1");
  problem.exponent = 3;
  EXPECT_THAT([&] { check_solvable(problem, to_tolerance(1e-3)); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("GB")));
}

TEST(Majorant, ClaimsNoBoundWithAFalseCurvature) {
  auto problem = decaying_sines(1);
  problem.potential = formula("u^4/4 - u^2/2", 1);
  EXPECT_TRUE(solve(problem, to_tolerance(1e-2, 3)).outputs.back().error_bound);
  problem.potential_curvature = -1;
  EXPECT_TRUE(solve(problem, to_tolerance(1e-2, 3)).outputs.back().error_bound);
  problem.potential_curvature = -0.9;
  EXPECT_THAT(notes_without_bound(problem), HasSubstr("near u = 0 its second derivative is -1"));
  problem.potential_curvature = -0.9999999;
  EXPECT_THAT(notes_without_bound(problem), HasSubstr("is -1, which is less by 1e-07"));
}

TEST(Majorant, ClaimsNoBoundForAnUnprovenBoundaryType) {
  auto problem = decaying_sines(1);
  problem.exponent = 3;
  problem.boundary = {{}, {BoundaryType::robin, Expression(0.0), 1}};
  EXPECT_THAT(notes_without_bound(problem),
              HasSubstr("'x1 Upper' is proven only for the exponent 2"));
}

TEST(Majorant, TheEnergyOfAnUnforcedFlowFalls) {
  auto problem = heat_problem(1, "0.5*cos(pi*x) + 0.1");
  problem.conductivity = {Expression(0.02)};
  problem.exponent = 3;
  problem.potential = formula("(1 - u^2)^2/4", 1);
  problem.potential_curvature = -1;
  problem.boundary = {{BoundaryType::flux}};
  auto const outputs = expect_solved(problem, to_tolerance(1e-2)).outputs;
  for (std::size_t i = 1; i < outputs.size(); ++i)
    EXPECT_LT(outputs[i].energy, outputs[i - 1].energy);
}

TEST(Majorant, AFlatStateGivesNoNaNForAnyExponent) {
  for (double const exponent : {1.3, 4.0}) {
    auto problem = heat_problem(2, "3", "1", "3 + t");
    problem.exponent = exponent;
    problem.boundary = {{BoundaryType::flux}};
    expect_solved(problem, to_tolerance(1e-2));
  }
}

}  // namespace
}  // namespace ekeland
