#include <gmock/gmock.h>

#include <algorithm>

#include "core/blocking_calls.hpp"
#include "method/majorant/training/smooth/trainer.hpp"
#include "method/problems.hpp"
#include "method/slab_bench.hpp"

namespace ekeland::majorant {
namespace {

using ::testing::AllOf;
using ::testing::Each;
using ::testing::Ge;
using ::testing::Le;

// It has a term inside, one at the start and two on faces.
Problem with_all_terms() {
  auto problem = testing::heat_problem(2, "sin(2*x + y)", "x*t", "sin(2*x + y)");
  problem.boundary.assign(4, {BoundaryType::dirichlet, problem.initial_condition});
  problem.boundary[0] = {BoundaryType::flux, Expression(1.0)};
  problem.final_time = 0.1;
  return problem;
}

// In each test a first run fills the pool of memory.
TEST(Waits, ALevenbergMarquardtIterationMakesAtMostSixBlockingCalls) {
  SlabBench const bench(with_all_terms());
  std::vector<int> counts(12);
  for (int run = 0; run < 2; ++run) {
    SlabProblem slab_problem = bench.slab_problem(0, 0.1);
    LevenbergMarquardt optimizer;
    Workspace workspace{slab_problem, Objective(slab_problem.context()), optimizer};
    Trainer trainer(workspace, {Architecture::mlp, Activation::sine, 2}, 3);
    trainer.begin_equation();
    double const first_loss = trainer.loss();
    testing::BlockingCalls calls;
    for (int& count : counts) {
      trainer.iterate();
      count = calls.take();
    }
    EXPECT_LT(trainer.loss(), first_loss / 2);
  }
  EXPECT_THAT(counts, Each(AllOf(Ge(1), Le(6))));
}

// Those iterations that also grow the network or certify it make more.
TEST(Waits, SoDoesATypicalIterationOfAWholeRunWithItsReport) {
  struct Counter : Observer {
    testing::BlockingCalls calls;
    std::vector<int> counts;
    void on_iteration(IterationReport const& /*report*/) override {
      counts.push_back(calls.take());
    }
  };
  SolverOptions options;
  options.majorant = {1e-9, 1e9, NetworkType::mlp, 24};
  solve(with_all_terms(), options);
  Counter counter;
  solve(with_all_terms(), options, counter);
  std::sort(counter.counts.begin(), counter.counts.end());
  ASSERT_GE(counter.counts.size(), 20U);
  EXPECT_THAT(counter.counts[counter.counts.size() / 2], AllOf(Ge(1), Le(6)));
}

}  // namespace
}  // namespace ekeland::majorant
