#include <cmath>

#include "decks.hpp"

namespace ekeland::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

TEST(DeckKeys, AProblemAloneIsEnough) {
  Deck const deck = read_any(square);
  EXPECT_EQ(deck.solver.method, Method::majorant);
  EXPECT_EQ(deck.solver.majorant.tolerance, 1e-3);
  EXPECT_EQ(deck.problem.conductivity_along(1).constant(), 1);
  EXPECT_TRUE(deck.problem.source.is_zero());
  ASSERT_EQ(deck.problem.boundary.size(), 1U);
  EXPECT_EQ(deck.problem.boundary[0].type, BoundaryType::dirichlet);
  EXPECT_THAT(deck.resolved, HasSubstr("Time Budget: 300"));
  EXPECT_THAT(deck.resolved, testing::Not(HasSubstr("Penalty")));
  expect_round_trip(deck);
}

TEST(DeckKeys, EveryMinimaxKeyReachesItsField) {
  Deck const deck = read_any(minimax_square + R"(
  Seed: 18446744073709551615
  Time Steps: [0.25, 1/2, 1 - 1e-16]
  Interior Points: 1e5
  Boundary Points: 100*d
  Penalty: 7
  Precision: Double
  Outer Iterations: 8.0
  Termination: Stagnation
  Stagnation: {Tolerance: 0.5, Window: 2}
  Initial Fit: {Epochs: 9, Learning Rate: 0.25}
  Primal: {Width: 11, Depth: 12, Leak: 0.1, Epochs: 13, Learning Rate: 0.2}
  Dual: {Width: 14, Depth: 15, Leak: 0.3, Epochs: 16, Learning Rate: [0.4, 0.6], Schedule: 4}
  Adam: {Beta1: 0.7, Beta2: 0.8, Epsilon: 0.9}
)");
  EXPECT_EQ(deck.solver.seed, UINT64_MAX);
  EXPECT_EQ(describe(deck.solver.minimax),
            "3 [0.25, 0.5, 1] 100000 200 7 1 | 8 1 0.5 2 | 9 0.25 | 11 12 0.1 13 [0.2] [] | "
            "14 15 0.3 16 [0.4, 0.6] [4] | 0.7 0.8 0.9");
  expect_round_trip(deck);
}

TEST(DeckKeys, MinimaxDefaultsFollowTheDimension) {
  Deck const deck = read_any(minimax_square, {"Problem/Dimension=5"});
  EXPECT_EQ(describe(deck.solver.minimax), describe(MinimaxOptions::for_dimension(5)));
}

TEST(DeckKeys, ANonlinearProblemOnABall) {
  Deck const deck = read_any(R"(
Problem:
  Dimension: 2
  Constants: {r: 2*c[2], c: [h, 0.1], h: 1/3}
  Domain: {Shape: Ball, Center: ["c[1]", 0], Radius: r}
  Final Time: 2
  Initial Condition: x
  Capacity: 3
  Source: t
  Exponent: 4
  Potential: u^2
  Potential Curvature: -1
  Exact Solution: t + y
  Boundary: {All: {Type: Flux, Value: 5}}
Solver: {Tolerance: 1e-5, Time Budget: 6, Network: {Type: Separable}}
Output: {Times: [0, 0.5]}
)");
  Problem const& problem = deck.problem;
  std::vector<double> const x{0.25, 0.125};
  EXPECT_EQ(problem.domain.shape(), Shape::ball);
  EXPECT_THAT(problem.domain.upper(), ElementsAre(1.0 / 3 + 0.2, 0.2));
  EXPECT_EQ(problem.capacity, 3);
  EXPECT_EQ(problem.exponent, 4);
  EXPECT_EQ(problem.source(7, x.data()), 7);
  EXPECT_EQ(problem.potential.value_or(Expression(0))(0, nullptr, 3), 9);
  EXPECT_EQ(problem.potential_curvature, -1);
  EXPECT_EQ(problem.exact_solution.value_or(Expression(0))(1, x.data()), 1.125);
  EXPECT_EQ(problem.condition_on(0).type, BoundaryType::flux);
  EXPECT_EQ(deck.solver.majorant.tolerance, 1e-5);
  EXPECT_EQ(deck.solver.majorant.time_budget, 6);
  EXPECT_EQ(deck.solver.majorant.network, NetworkType::separable);
  EXPECT_THAT(deck.solver.output_times, ElementsAre(0, 0.5));
  EXPECT_TRUE(problem.domain.contains(deck.slices.at(0).through.data()));
  expect_round_trip(deck);
}

TEST(DeckKeys, TheMostSpecificBoundaryWins) {
  Deck const deck = read_any(square + R"(
  Conductivity: [1, 2, 3]
  Boundary:
    y upper: {Type: Robin, Coefficient: 2, Ambient: 3}
    x2: {Type: Flux, Value: 4}
    All: {Value: 5}
    x3: {Type: Periodic}
)",
                             {"Problem/Dimension=3"});
  std::vector<std::string> faces;
  for (auto const& face : deck.problem.boundary) {
    faces.push_back(fmt::format("{} {} {}", static_cast<int>(face.type), face.value.constant(),
                                face.coefficient));
  }
  EXPECT_THAT(faces, ElementsAre("0 5 0", "0 5 0", "1 4 0", "2 3 2", "3 0 0", "3 0 0"));
  EXPECT_EQ(deck.problem.conductivity_along(2).constant(), 3);
  expect_round_trip(deck);
}

TEST(DeckKeys, KeysOfTheOtherMethodGiveWarnings) {
  Deck const minimax = read_any(square + "Solver:\n  Tolerance: 0.5\n  Stagnation: {Window: 3}",
                                {"Solver/Method=Minimax"});
  EXPECT_THAT(
      minimax.warnings,
      ElementsAre(
          StartsWith("deck.yaml:7: Solver/Tolerance: this has no effect when Method is Minimax"),
          HasSubstr("Window: this has no effect when Termination is Count")));
  expect_round_trip(minimax);
  Deck const majorant = read_any(minimax_square + "  Time Steps: [7]", {"Solver/Method=Majorant"});
  EXPECT_THAT(majorant.warnings, ElementsAre(HasSubstr("Solver/Time Steps")));
  expect_round_trip(majorant);
}

TEST(DeckOverrides, SetMergeAndRemove) {
  Deck const deck = read_any(minimax_square + "  Dual: {Width: 5, Epochs: 6}\n  Penalty: 3\n",
                             {"solver/seed = 2", "Solver/Seed=3", "Solver/Dual={Width: 7}",
                              "Solver/Penalty=null", "Output/Times=[0, min(0.5, 1)]",
                              "Problem/Source=where(1 <= 2, 4, 0)", "Problem/Constants/kapa=1"});
  EXPECT_EQ(deck.solver.seed, 3U);
  EXPECT_EQ(deck.solver.minimax.dual.width, 7);
  EXPECT_EQ(deck.solver.minimax.dual.epochs, 6);
  EXPECT_EQ(deck.solver.minimax.penalty, 100);
  EXPECT_THAT(deck.solver.output_times, ElementsAre(0, 0.5));
  EXPECT_EQ(deck.problem.source.constant(), 4);
  EXPECT_THAT(deck.warnings, ElementsAre(HasSubstr("kapa: no formula uses this constant")));
}

TEST(DeckSlices, AreReadInOrder) {
  Deck const deck = read_any(square + R"(
Output:
  Slices:
    "z=0.5 & 'é' #1": {Axes: [Y, x1], Through: 1/2, Resolution: [3, 4]}
    "null": {Axes: 3, Through: [0, 1, 0.25]}
    "[box]": {Axes: [1, 2, z], Resolution: 5}
)",
                             {"Problem/Dimension=3"});
  EXPECT_THAT(describe(deck), HasSubstr("\nz=0.5 & 'é' #1 [1, 0] [0.5, 0.5, 0.5] [3, 4]\nnull [2] "
                                        "[0, 1, 0.25] [201]\n[box] [0, 1, 2] "));
  EXPECT_THAT(deck.slices.at(2).resolution, ElementsAre(5, 5, 5));
  expect_round_trip(deck);
}

Slice default_slice(Overrides overrides) {
  overrides.insert(overrides.begin(), {"Problem/Dimension=5", "Problem/Initial Condition=0"});
  return read_any(square, overrides).slices.at(0);
}

TEST(DeckSlices, TheDefaultFindsTheData) {
  std::string const spot = "exp(-50*((x3 - 0.2)^2 + (x5 - 0.8)^2))";
  for (auto const& data :
       {"Problem/Initial Condition=1000 - " + spot, "Problem/Source=t*" + spot}) {
    Slice const slice = default_slice({data});
    EXPECT_EQ(slice.name, "slice");
    EXPECT_THAT(slice.axes, ElementsAre(2, 4)) << data;
    EXPECT_THAT(slice.through[2], DoubleNear(0.2, 0.02)) << data;
    EXPECT_THAT(slice.through[4], DoubleNear(0.8, 0.02)) << data;
  }
  Slice const heated = default_slice({"Problem/Boundary/x4 Upper/Value=100"});
  EXPECT_THAT(heated.axes, testing::Contains(3));
  EXPECT_GT(heated.through[3], 0.9);
}

TEST(DeckSlices, TheDefaultIgnoresTheExactSolution) {
  Slice const slice = default_slice({"Problem/Exact Solution=x4*x5"});
  EXPECT_THAT(slice.axes, ElementsAre(0, 1));
  EXPECT_THAT(slice.through, testing::Each(0.5));
}

}  // namespace
}  // namespace ekeland::test
