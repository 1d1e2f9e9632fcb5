// The constants that the further terms give the bound, against values worked out by hand.

#include <gmock/gmock.h>

#include <cmath>

#include "method/majorant/bound/mean_capacity.hpp"
#include "method/majorant/bound/solution_range.hpp"
#include "method/problems.hpp"
#include "method/slab_bench.hpp"

namespace ekeland::majorant {
namespace {

using testing::formula;
using ::testing::HasSubstr;
using testing::heat_problem;

Problem insulated_rod(std::string const& initial, std::string const& source = "0") {
  auto problem = heat_problem(1, initial, source);
  problem.boundary.assign(2, {BoundaryType::flux});
  return problem;
}

void expect_just_above(double found, double exact, double slack = 0.05) {
  EXPECT_GE(found, exact - 1e-12 * std::abs(exact));
  EXPECT_LE(found, exact + slack * std::abs(exact));
}

std::string objection_of(Problem const& problem) {
  return ProblemAnalysis(problem).objection.value_or("none");
}

// For a defect of 4 on the whole run.
double bound_from(Problem const& problem, Defect defect) {
  ProblemAnalysis const analysis(problem);
  ErrorBound error_bound(analysis);
  SlabDefects entry{0, problem.final_time, {}, {}, 0};
  entry.defects.*defect = 4;
  error_bound.append(entry);
  return error_bound.bound(problem.final_time) / 2;
}

TEST(SolutionRange, EndsAtABarrierOrWhereTheTimeRunsOut) {
  auto logistic = insulated_rod("0.1 + 0.1*x", "u*(1 - u)");
  logistic.final_time = 100;
  expect_just_above(-solution_range(logistic).lower, -0.1);
  expect_just_above(solution_range(logistic).upper, 1, 0.12);
  // The solution 1/(1 - t) blows up at 1.
  auto explosive = insulated_rod("1", "u^2");
  explosive.final_time = 0.5;
  expect_just_above(solution_range(explosive).upper, 2, 0.2);
  explosive.final_time = 1;
  EXPECT_EQ(solution_range(explosive).upper, HUGE_VAL);
  EXPECT_THAT(objection_of(explosive), HasSubstr("how fast the reaction grows"));
}

TEST(SolutionRange, FollowsTheFaces) {
  auto problem = insulated_rod("1000");
  problem.boundary[1].value = formula("1e-8*(300^4 - u^4)", 1);
  expect_just_above(-solution_range(problem).lower, -300, 0.3);
  EXPECT_EQ(solution_range(problem).upper, 1000);
  problem.boundary[0].value = Expression(1.0);
  EXPECT_EQ(solution_range(problem).upper, HUGE_VAL);
  problem.boundary[0] = {BoundaryType::dirichlet, formula("2000*t", 1)};
  expect_just_above(solution_range(problem).upper, 2000);
  EXPECT_EQ(solution_range(problem).lower, 0);
}

TEST(SolutionRange, StopsAtZeroForRadiationIntoSpace) {
  auto problem = insulated_rod("400");
  problem.boundary[1].value = formula("-1e-8*u^4", 1);
  EXPECT_EQ(solution_range(problem).lower, 0);
  problem.boundary[0].value = formula("1.5*abs(u - 20)^0.25*(20 - u)", 1);
  EXPECT_EQ(objection_of(problem), "none");
}

TEST(Growth, OfAReactionIsItsLargestSlopeOnTheRange) {
  auto problem = insulated_rod("0.25", "6*u*(1 - u)");
  problem.capacity = 2;
  ProblemAnalysis const analysis(problem);
  expect_just_above(analysis.growth, 1.5);
  // Beyond the range the reaction goes on with that slope.
  double const x = 0.5;
  EXPECT_NEAR(analysis.problem.reaction(0, &x, -9) - analysis.problem.reaction(0, &x, -8),
              2 * analysis.growth, 1e-9);
  problem.source = Expression(0.0);
  problem.potential = formula("u^4 - 3*u^2", 1);
  problem.initial_condition = formula("x - 0.5", 1);
  expect_just_above(ProblemAnalysis(problem).growth, 3);
  EXPECT_THAT(objection_of(insulated_rod("0", "u < 20")), HasSubstr("may jump with u"));
}

TEST(Growth, KeepsClearOfPoles) {
  EXPECT_EQ(objection_of(insulated_rod("x", "-u/(0.001 + u)")), "none");
  EXPECT_THAT(objection_of(insulated_rod("x - 0.4321", "1/u")), HasSubstr("how fast the reaction"));
}

TEST(Equation, ShowsTheSurveyWhatOnlySomeValuesOfUSwitchOn) {
  auto problem = insulated_rod("sin(pi*x)", "-1e8*exp(-((x - 0.5123)/1e-6)^2)*max(u - 0.99, 0)");
  problem.boundary[1].value = formula("-exp(-((t - 0.3)/1e-7)^2)*max(u - 0.99, 0)", 1);
  ProblemAnalysis const analysis(problem);
  ASSERT_EQ(analysis.survey.spots.size(), 2U);
  EXPECT_NEAR(analysis.survey.spots[0].center[0], 0.5123, 1e-6);
  EXPECT_NEAR(analysis.survey.spots[1].time, 0.3, 1e-7);
  double const x = 0.5123;
  EXPECT_NEAR(analysis.problem.source(0, &x) - analysis.problem.reaction(0, &x, 1), -1e6, 1e-3);
}

TEST(Equation, TakesNoCapacityForSteepThatJumpsAtAPeriodicSeam) {
  auto problem = heat_problem(1, "0");
  problem.boundary = {{BoundaryType::periodic}};
  problem.capacity_factor = formula("exp(-12*x)", 1);
  EXPECT_FALSE(Equation(problem).has_steep_capacity);
  problem.capacity_factor = formula("exp(-12*sin(2*pi*x))", 1);
  EXPECT_TRUE(Equation(problem).has_steep_capacity);
}

TEST(Growth, AFluxCountsAsARobinFaceWithItsLeastSlope) {
  auto problem = insulated_rod("1");
  problem.boundary[1] = {BoundaryType::robin, Expression(0.0), 2};
  double const of_constant = ProblemAnalysis(problem).eigenvalue;
  problem.boundary[1].coefficient_factor = formula("1 + 5*t", 1);
  EXPECT_NEAR(ProblemAnalysis(problem).eigenvalue, of_constant, 0.02 * of_constant);
  EXPECT_LE(ProblemAnalysis(problem).eigenvalue, of_constant * (1 + 1e-12));
  problem.boundary[1] = {BoundaryType::flux, formula("u", 1)};
  EXPECT_THAT(objection_of(problem), HasSubstr("to fall steadily"));
}

// The error grows as the drift spreads it out, and the energy has no decay to help it.
TEST(Growth, OfADriftIsHalfItsDivergence) {
  auto problem = insulated_rod("0");
  problem.drift = {formula("3*x", 1)};
  // The outlet takes half its speed, as a Robin face would.
  auto cooled = insulated_rod("0");
  cooled.boundary[1] = {BoundaryType::robin, Expression(0.0), 1.5};
  double const rate = 1.5 - ProblemAnalysis(cooled).eigenvalue;
  EXPECT_NEAR(bound_from(problem, &Defects::jump), std::exp(rate), 1e-9);
  EXPECT_NEAR(bound_from(problem, &Defects::gap), std::sqrt(1 + 1.5 * std::expm1(2 * rate) / rate),
              1e-9);
  problem.capacity_factor = formula("exp(2*x)", 1);
  expect_just_above(ProblemAnalysis(problem).growth, 4.5);
  problem.drift = {formula("x > 0.5", 1)};
  EXPECT_THAT(objection_of(problem), HasSubstr("may jump along x1"));

  auto vortex = heat_problem(2, "0");
  vortex.drift = {formula("sin(pi*x)*cos(pi*y)", 2), formula("-cos(pi*x)*sin(pi*y)", 2)};
  vortex.boundary = {{BoundaryType::flux}};
  EXPECT_LT(ProblemAnalysis(vortex).growth, 0.05);
  EXPECT_EQ(ProblemAnalysis(vortex).retained, 1);
}

TEST(Growth, AnInflowThroughAnInsulatedFaceTakesHalfTheDissipation) {
  auto problem = insulated_rod("0");
  problem.conductivity = {Expression(0.5)};
  problem.drift = {Expression(1.0)};
  double const growth = 0.5 * 2 + 2 * 0.25 / 0.5;
  auto cooled = problem;
  cooled.drift.clear();
  cooled.boundary[1] = {BoundaryType::robin, Expression(0.0), 0.5};
  double const rate = growth - 0.5 * ProblemAnalysis(cooled).eigenvalue;
  EXPECT_NEAR(bound_from(problem, &Defects::jump), std::exp(rate), 1e-9);
  EXPECT_NEAR(bound_from(problem, &Defects::gap),
              std::sqrt(2 * (1 + growth * std::expm1(2 * rate) / rate)), 1e-9);
  problem.boundary[0] = {BoundaryType::robin, Expression(0.0), 1};
  EXPECT_EQ(ProblemAnalysis(problem).growth, 0);
  // A drift that is not periodic piles the error up at the seam.
  problem.boundary.assign(2, {BoundaryType::periodic});
  EXPECT_EQ(ProblemAnalysis(problem).growth, 0);
  problem.drift = {formula("1 - x", 1)};
  EXPECT_NEAR(ProblemAnalysis(problem).growth, growth, 1e-9);
}

// Whatever capacity the solver takes, the defect of -u'' - 4 u = f is f, and the worst is the first
// mode.
TEST(SteadyBound, IsThatOfTheSlowestMode) {
  auto problem = heat_problem(1, "0", "4*u");
  problem.is_steady = true;
  double const capacity = Equation(problem).capacity;
  double const gap = M_PI * M_PI - 4;
  EXPECT_NEAR(bound_from(problem, &Defects::residual) / capacity, 1 / gap, 1e-9);
  EXPECT_NEAR(bound_from(problem, &Defects::gap) / std::sqrt(2 * capacity), M_PI / gap, 1e-9);
  problem.source = formula("10*u", 1);
  EXPECT_THAT(objection_of(problem), HasSubstr("could not be proven unique"));
}

TEST(SteadyBound, AMismatchAddsAllThatItsFaceLetsIn) {
  auto problem = heat_problem(2, "0");
  problem.is_steady = true;
  problem.boundary = {{BoundaryType::dirichlet, formula("x*y", 2)}};
  EXPECT_NEAR(bound_from(problem, &Defects::mismatch), std::sqrt(0.5), 1e-9);
  problem.source = formula("4*u", 2);
  EXPECT_NEAR(bound_from(problem, &Defects::mismatch), 1 + 4 / (2 * M_PI * M_PI - 4), 1e-9);
}

TEST(Capacity, EntersTheEigenvalueAndTheTraces) {
  auto problem = insulated_rod("0");
  problem.boundary[0] = {};
  problem.capacity_factor = formula("where(x < 0.5, 1, 4)", 1);
  ProblemAnalysis const layered(problem);
  EXPECT_NEAR(layered.constants->eigenvalue(), M_PI * M_PI / 16, 1e-9);
  auto lined = problem;
  lined.capacity_factor = formula("where(x < 0.125, 64, 1)", 1);
  lined.boundary[0] = {BoundaryType::robin, Expression(0.0), 100};
  expect_just_above(1 / ProblemAnalysis(lined).eigenvalue, 0.5 + 63.0 / 128 + (1 + 63.0 / 8) / 100,
                    0.07);
  EXPECT_NEAR(layered.trace.value_or(TraceConstants{}).area, 4 * 2, 1e-9);
  EXPECT_NEAR(layered.trace.value_or(TraceConstants{}).resistance, 4 * 4, 1e-9);
  expect_just_above(-mean_capacity_factor(problem, {}), -2.5, 0.01);
  problem.capacity_factor = formula("exp(-1000*x^2)", 1);
  problem.conductivity = {formula("0.5*exp(-1000*x^2)", 1)};
  ProblemAnalysis const steep(problem);
  EXPECT_NEAR(steep.trace.value_or(TraceConstants{}).area, 2 + 2000, 1e-9);
  EXPECT_NEAR(steep.trace.value_or(TraceConstants{}).resistance, 2, 1e-9);
  expect_just_above(-mean_capacity_factor(problem, {}), -0.5 * std::sqrt(M_PI / 1000));
}

// Of w = 0.
TEST(Capacity, WeighsTheDefects) {
  auto problem = insulated_rod("3", "5 + u");
  problem.capacity = 2;
  problem.capacity_factor = formula("1 + x", 1);
  problem.boundary[1].value = formula("7 - u^3", 1);
  SlabBench const bench(problem);
  SlabProblem const slab_problem = bench.slab_problem(0, 1);
  auto const found = bench.certify(slab_problem, SlabBench::constant(slab_problem, 0)).upper_limits;
  expect_just_above(found.jump, 9 * 1.5);
  expect_just_above(found.residual, 2.5 * 2.5 * std::log(2.0));
  expect_just_above(found.flux, 3.5 * 3.5 / 2);
}

}  // namespace
}  // namespace ekeland::majorant
