// The Tensor network beyond three dimensions.

#include <gmock/gmock.h>

#include <cmath>

#include "method/majorant/training/tensor/couplings.hpp"
#include "method/problems.hpp"

namespace ekeland::majorant {
namespace {

using ::testing::AnyOf;
using ::testing::ElementsAre;
using testing::formula;
using ::testing::HasSubstr;
using testing::heat_problem;

struct CoupledRun {
  testing::Recorder recorder;
  Result result;

  CoupledRun(Problem const& problem, double tolerance, int iteration_limit = 100) {
    SolverOptions options;
    options.output_times = {problem.final_time};
    options.majorant.tolerance = tolerance;
    options.majorant.iteration_limit = iteration_limit;
    options.majorant.time_budget = 1e5;
    result = solve(problem, options, recorder);
  }

  OutputReport const& last() const { return result.outputs.back(); }
  void expect_solved() const {
    EXPECT_EQ(result.status, Status::done) << recorder.notes;
    EXPECT_THAT(recorder.notes, HasSubstr("Tensor network"));
    ASSERT_TRUE(last().errors);
    EXPECT_LE(last().errors->relative_error.value_or(HUGE_VAL) * last().rms,
              last().error_bound.value_or(0));
  }
};

// Harmonic, so it stays as it is.
constexpr char const* shuffled_chain = "x3*x1 + 2*x1*x6 + x6*x2 - x2*x5 + x5*x4";

Problem shuffled_problem(std::string const& boundary_value = shuffled_chain) {
  auto problem = heat_problem(6, shuffled_chain, "0", shuffled_chain);
  problem.domain = Domain::box({0, 0, -1, 0, 1, 0}, {1, 2, 1, 0.5, 2, 1});
  problem.boundary = {{BoundaryType::dirichlet, formula(boundary_value, 6)}};
  problem.final_time = 0.1;
  return problem;
}

TEST(AxisOrder, FollowsAChainOfCouplings) {
  EXPECT_THAT(order_by_couplings(shuffled_problem()),
              AnyOf(ElementsAre(2, 0, 5, 1, 4, 3), ElementsAre(3, 4, 1, 5, 0, 2)));
  EXPECT_THAT(order_by_couplings(heat_problem(4, "cos(x1 - x3)*cos(x2 - x4)*(1 + 0*x1*x2)")),
              ElementsAre(0, 2, 1, 3));
}

TEST(AxisOrder, StaysNaturalWhereNothingIsGained) {
  for (char const* const text : {"sum(i, x[i])^2", "prod(i, sin(x[i]))",
                                 "cos(x1 - x8) + sum(i, 2, d, cos(x[i] - x[i - 1]))"})
    EXPECT_TRUE(tensor::is_natural(order_by_couplings(heat_problem(8, text)))) << text;
}

TEST(CoupledProblem, IsSolvedAndStoredWithItsAxesShuffled) {
  auto const problem = shuffled_problem();
  CoupledRun const run(problem, 1e-6);
  run.expect_solved();
  EXPECT_THAT(run.recorder.notes, HasSubstr("rank 3"));
  auto archive = run.result.solution->archive();
  // The second point differs in one coordinate, as on a slice, and the third in all.
  std::vector<double> points{0.2, 1.5, -0.5, 0.3, 1.1, 0.9, 0.2, 1.5, -0.5, 0.3, 1.1, 0.4};
  for (int round = 0; round < 2; ++round) {
    auto const fields = restore_solution(problem, archive)->fields(0.1, points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      Jet const exact = problem.exact_solution->jet(Variable::axis(static_cast<int>(i % 6)), 0,
                                                    &points[i / 6 * 6]);
      EXPECT_NEAR(fields.u[i / 6], exact.value, 1e-6);
      EXPECT_NEAR(fields.gradient[i], exact.first, 1e-5);
      EXPECT_NEAR(fields.residual[i / 6], 0, 1e-4);
    }
    points.insert(points.end(), {0.7, 0.1, 0.6, 0.2, 1.8, 0.1});
  }
  archive.at("majorant/slab0/field0/coordinates")[0] = 1;
  EXPECT_THROW(restore_solution(problem, archive), InputError);
}

TEST(CoupledProblem, ReadsBoundaryValuesOnTheFacesAlone) {
  std::string const bubble =
      "x1*(1 - x1)*x2*(2 - x2)*(1 - x3^2)*x4*(0.5 - x4)*(x5 - 1)*(2 - x5)*x6*(1 - x6)";
  auto const solved_with = [&](std::string const& factor) {
    auto const problem = shuffled_problem(shuffled_chain + (" + " + factor + "*" + bubble));
    return CoupledRun(problem, 1e-2).result.solution->values(0.1, {0.5, 1, 0, 0.25, 1.5, 0.5});
  };
  EXPECT_EQ(solved_with("1024"), solved_with("-1024"));
}

TEST(CoupledProblem, TakesMixedFacesAndACoupledConductivity) {
  std::string const exact = "exp(-t)*(1 + x1*x3 + x2*x4)";
  auto problem =
      heat_problem(4, "1 + x1*x3 + x2*x4", "-" + exact + " - exp(-t)*(x1^2 + x3^2)", exact);
  problem.conductivity = {formula("1 + x1*x3", 4)};
  problem.boundary.assign(8, {BoundaryType::dirichlet, formula(exact, 4)});
  // Both upper faces have the same formula, and so share a train.
  problem.boundary[3] =
      problem.boundary[7] = {BoundaryType::flux, formula("exp(-t)*(1 + x1*x3)*x2*x4", 4)};
  problem.final_time = 0.2;
  CoupledRun(problem, 1e-4).expect_solved();
}

TEST(CoupledProblem, TakesAPotential) {
  std::string const exact = "exp(-t)*sum(i, 2, d, x[i - 1]*x[i])";
  auto problem =
      heat_problem(5, "sum(i, 2, d, x[i - 1]*x[i])", "(" + exact + ")^3 - " + exact, exact);
  problem.potential = formula("u^4/4", 5);
  problem.potential_curvature = 0;
  problem.boundary = {{BoundaryType::dirichlet, formula(exact, 5)}};
  problem.final_time = 0.05;
  CoupledRun(problem, 1e-4).expect_solved();
}

// Uniform points would miss all but 1e-4 of its size, and of its error.
TEST(CoupledProblem, MeasuresAndBoundsAProductOfFiftySines) {
  auto problem =
      heat_problem(50, "prod(i, sin(2*pi*x[i]))", "0", "exp(-t)*prod(i, sin(2*pi*x[i]))");
  problem.conductivity = {formula("1/(4*pi^2*d)", 50)};
  CoupledRun const run(problem, 1e-2);
  run.expect_solved();
  EXPECT_NEAR(run.last().rms, std::exp(-1) * std::pow(2, -25), 0.1 * run.last().rms);
}

// The source soon outweighs the initial condition, and lives elsewhere.
TEST(CoupledProblem, MeasuresAnEarlyStateThatTheSlabLeavesBehind) {
  auto problem =
      heat_problem(30, "prod(i, sin(pi*x[i]))", "1e6*prod(i, (6.75*x[i]^2*(1 - x[i]))^2)");
  problem.final_time = 0.002;
  SolverOptions options;
  options.output_times = {0};
  options.majorant.tolerance = 0.1;
  EXPECT_NEAR(solve(problem, options).outputs.front().rms * std::pow(2, 15), 1, 0.1);
}

TEST(CoupledProblem, GoesToTheMlpIfItsRanksAreHigh) {
  auto const problem =
      heat_problem(10, "sin(sum(i, 2, d, sum(j, 1, i - 1, 3*sin(7*i*j + i)*x[i]*x[j])))");
  EXPECT_THAT(CoupledRun(problem, 1e-3, 1).recorder.notes, HasSubstr("after a trial of 3 designs"));
}

TEST(TinyData, GetTheBoundOfOrdinaryDataInTheirOwnUnit) {
  auto const problem_for = [](std::string const& size) {
    return heat_problem(1, size + "*sin(pi*x)", "0", size + "*exp(-pi^2*t)*sin(pi*x)");
  };
  double const usual = CoupledRun(problem_for("1"), 1e-4).last().error_bound.value_or(0);
  for (auto const& [text, size] : {std::pair("1e-200", 1e-200), std::pair("1e100", 1e100)}) {
    auto const problem = problem_for(text);
    CoupledRun const run(problem, 1e-4);
    run.expect_solved();
    EXPECT_NEAR(run.last().error_bound.value_or(0) / size, usual, 0.5 * usual);
    EXPECT_NEAR(
        restore_solution(problem, run.result.solution->archive())->values(0.1, {0.5})[0] / size,
        std::exp(-0.1 * M_PI * M_PI), 1e-4);
  }
}

TEST(TinyData, GetNoBoundInANonlinearProblem) {
  auto problem = heat_problem(1, "1e-100*sin(pi*x)");
  problem.potential = formula("u^4", 1);
  problem.potential_curvature = 0;
  CoupledRun const run(problem, 1e-2, 2);
  EXPECT_FALSE(run.last().error_bound);
  EXPECT_THAT(run.recorder.notes, HasSubstr("underflow"));
}

}  // namespace
}  // namespace ekeland::majorant
