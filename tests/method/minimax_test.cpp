#include "method/minimax/minimax.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "method/problems.hpp"

namespace ekeland {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using testing::heat_problem;
using testing::Recorder;
using ::testing::ThrowsMessage;

SolverOptions tiny_options() {
  SolverOptions options;
  options.method = Method::minimax;
  auto& minimax = options.minimax;
  minimax.time_steps = 2;
  minimax.interior_points = 500;
  minimax.boundary_points = 20;
  minimax.outer_iterations = 3;
  minimax.initial_epochs = 50;
  minimax.primal = {16, 3, 0.03, 5, {{1e-3}, {}}};
  minimax.dual = {12, 3, 0.03, 5, {{1e-3}, {}}};
  return options;
}

TEST(Minimax, FollowsTheDynamics) {
  // The amplitude doubles, so the initial state is off by a half.
  auto problem =
      heat_problem(1, "cos(pi*x)", "(1 + 0.1*pi^2*(1 + t))*cos(pi*x)", "(1 + t)*cos(pi*x)");
  problem.domain = Domain::box({-0.5}, {0.5});
  problem.conductivity = {Expression(0.1)};
  auto options = tiny_options();
  options.minimax.interior_points = 2000;
  options.minimax.initial_epochs = 1000;
  options.minimax.outer_iterations = 60;
  options.minimax.primal.epochs = 10;
  options.minimax.primal.learning_rate = {{1e-3, 2e-4}, {30}};
  options.minimax.dual.epochs = 40;
  for (auto const precision : {Precision::single_precision, Precision::double_precision}) {
    options.minimax.precision = precision;
    auto const result = solve(problem, options);
    EXPECT_LT(result.outputs.back().errors->relative_error, 0.5 / 3);
    EXPECT_NEAR(result.solution->values(1, {0.0})[0], 2, 1.0 / 3);
  }
}

TEST(Minimax, RepeatsItsBitsWithOrWithoutTheExactSolution) {
  auto options = tiny_options();
  auto const first = solve(heat_problem(2, "x*y", "t"), options).solution->archive();
  EXPECT_EQ(solve(heat_problem(2, "x*y", "t", "42"), options).solution->archive(), first);
  options.seed = 2;
  EXPECT_NE(solve(heat_problem(2, "x*y", "t"), options).solution->archive(), first);
}

TEST(Minimax, ReportsEachIterationAndEachListedStep) {
  auto options = tiny_options();
  options.minimax.step_times = {0.1, 0.4};
  Recorder recorder;
  auto const result = solve(heat_problem(2, "x*y", "0", "x*y"), options, recorder);
  std::vector<double> times;
  for (auto const& output : recorder.outputs) times.push_back(output.time);
  EXPECT_THAT(times, ElementsAre(0, 0.1, 0.4, 1));
  ASSERT_EQ(recorder.iterations.size(), 1 + 3 * 3);
  auto const& last = recorder.iterations.back();
  double sum = 0;
  for (auto const& term : last.terms) sum += term.value;
  EXPECT_EQ(last.terms.size(), 4);
  EXPECT_DOUBLE_EQ(*last.functional, sum);
  EXPECT_DOUBLE_EQ(last.progress, 1);
  EXPECT_NEAR(last.errors->mse, result.outputs.back().errors->mse, 1e-6);
  EXPECT_FALSE(result.outputs.back().error_bound);
}

TEST(Minimax, ARestoredSolutionIsLinearBetweenSteps) {
  auto const problem = heat_problem(2, "x*y");
  auto const result = solve(problem, tiny_options());
  auto const restored = restore_solution(problem, result.solution->archive());
  std::vector<double> const x{0.3, 0.6};
  double const early = result.solution->values(0.5, x)[0];
  double const late = result.solution->values(1, x)[0];
  ASSERT_NE(early, late);
  auto const fields = restored->fields(0.625, x);
  EXPECT_NEAR(fields.u[0], 0.75 * early + 0.25 * late, 1e-14);
  EXPECT_NEAR(fields.gradient[1],
              (restored->values(0.625, {0.3, 0.6 + 1e-7})[0] - fields.u[0]) / 1e-7, 1e-6);
}

TEST(Minimax, EndsAStepByCountOrByStagnation) {
  MinimaxOptions options;
  options.stagnation_window = 2;
  EXPECT_FALSE(minimax::terminates(std::vector(199, 1.0), options));
  EXPECT_TRUE(minimax::terminates(std::vector(200, 1.0), options));
  options.termination = Termination::stagnation;
  EXPECT_FALSE(minimax::terminates({9, 5, 4, 4, 4}, options));
  EXPECT_TRUE(minimax::terminates({9, 5, 4, 4.1, 4.1, 4}, options));
}

TEST(Minimax, HasThePapersLearningRates) {
  auto const schedule = MinimaxOptions::for_dimension(2).primal.learning_rate;
  std::vector<double> rates;
  for (int const k : {5, 6, 50, 51, 120, 140, 180, 181}) rates.push_back(schedule.at(k));
  EXPECT_THAT(rates, ElementsAre(1e-5, 1e-6, 1e-6, 1e-7, 1e-7, 1e-8, 1e-9, 1e-10));
}

TEST(Minimax, StaysFiniteInAHundredDimensions) {
  auto problem = heat_problem(100, "sin(x1)");
  problem.domain = Domain::box(std::vector(100, 0.0), std::vector(100, M_PI));
  EXPECT_TRUE(std::isfinite(*solve(problem, tiny_options()).outputs.back().functional));
}

TEST(Minimax, NamesTheCauseOfDivergenceAndKeepsEarlierOutputs) {
  auto options = tiny_options();
  options.minimax.primal.learning_rate = {{1e6}, {}};
  Recorder recorder;
  EXPECT_THAT([&] { solve(heat_problem(1, "x"), options, recorder); },
              ThrowsMessage<RunError>(HasSubstr("Solver/Primal/Learning Rate")));
  EXPECT_EQ(recorder.outputs.size(), 1);
}

TEST(Minimax, RefusesWhatItCannotDo) {
  auto problem = heat_problem(1, "x");
  problem.boundary[0].type = BoundaryType::flux;
  EXPECT_THAT([&] { solve(problem, tiny_options()); },
              ThrowsMessage<InputError>(HasSubstr("Majorant")));
  auto options = tiny_options();
  options.minimax.interior_points = 1'900'000'000;
  EXPECT_THAT([&] { solve(heat_problem(100, "x1"), options); },
              ThrowsMessage<InputError>(HasSubstr("GB")));
}

}  // namespace
}  // namespace ekeland
