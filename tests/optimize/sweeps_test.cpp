#include <gmock/gmock.h>

#include <cmath>

#include "core/blocking_calls.hpp"
#include "core/dense_train.hpp"
#include "optimize/tensor/sweeps.hpp"

namespace ekeland::tensor {
namespace {

constexpr int line_size = 12;

// An unsymmetric leading matrix, and eigenvalues that span four decades.
TrainSystem stiff_system() {
  std::vector<double> eigenvalues(line_size);
  for (int i = 0; i < line_size; ++i) eigenvalues[i] = std::pow(i + 1, 4);
  std::vector const diagonals(3, column_of(eigenvalues));
  return {kronecker_sum(table_of(2, 2, {2, 1, -1, 3}), {}, diagonals, true),
          {},
          testing::random_train({2, 2, 2, 1}, line_size, {6, 1}),
          kronecker_sum(identity(2), {}, diagonals, true)};
}

TEST(Sweeps, SolveAKroneckerSumAsEliminationDoes) {
  auto const system = stiff_system();
  auto expected = testing::entries_of(system.right_side);
  for (std::size_t i = 0; i < expected.size(); i += 2) {
    double shift = 0;
    for (std::size_t axis = 0, rest = i / 2; axis < 3; ++axis, rest /= line_size)
      shift += std::pow(rest % line_size + 1, 4);
    double const determinant = (2 + shift) * (3 + shift) + 1;
    double const first = ((3 + shift) * expected[i] + expected[i + 1]) / determinant;
    expected[i + 1] = ((2 + shift) * expected[i + 1] - expected[i]) / determinant;
    expected[i] = first;
  }
  auto const found = solve_by_sweeps(system, {}, {1e-10, 1e6, {6, 2}});
  EXPECT_THAT(testing::entries_of(found.solution),
              ::testing::Pointwise(::testing::DoubleNear(1e-10), expected));
}

TEST(Sweeps, SolveASystemThatTheKroneckerSumOnlyResembles) {
  auto system = stiff_system();
  system.matrix = system.kronecker_sum;
  std::vector<double> band(static_cast<std::size_t>(line_size) * line_size);
  for (std::size_t i = 0; i + 1 < line_size; ++i)
    band[i * (line_size + 1) + 1] = band[i * (line_size + 1) + line_size] = 0.5;
  TrainOperator::Blocks const blocks{{0, 0, table_of(line_size, line_size, band)}};
  add(*system.matrix, {{identity(2)}, {blocks, blocks, blocks}});
  auto const found = solve_by_sweeps(system, {}, {1e-9, 1e6, {6, 3}});
  EXPECT_LT(norm(sum({applied(*system.matrix, found.solution), scaled(-1, system.right_side)})),
            1e-6);
}

// The first solve fills the pool of memory. The first sweep also sets the solver up.
TEST(Sweeps, MakeAtMostFourBlockingCallsForEachCore) {
  constexpr int d = 7;
  std::vector const diagonals(d, column_of({1, 4, 9, 16, 25, 36, 49, 64, 81, 100, 121, 144}));
  TrainSystem system{kronecker_sum(table_of(2, 2, {2, 1, -1, 3}), {}, diagonals, true),
                     {},
                     testing::random_train({2, 3, 3, 3, 3, 3, 3, 1}, line_size, {6, 1}),
                     kronecker_sum(identity(2), {}, diagonals, true)};
  for (bool const is_coupled : {false, true}) {
    if (is_coupled) {
      system.matrix = system.kronecker_sum;
      Table const factor = 0.4 * testing::random_train({line_size, 1}, line_size, {6, 7})[0].wide();
      add(*system.matrix,
          {{identity(2)}, std::vector(d, TrainOperator::Blocks{{0, 0, inner(factor, factor)}})});
    }
    SweepSettings settings{1e-9, 1e6, {6, 2}};
    int sweeps = 0;
    settings.may_go_on = [&] { return ++sweeps < 3; };
    solve_by_sweeps(system, {}, settings);
    std::vector<int> counts;
    counts.reserve(3);
    testing::BlockingCalls calls;
    settings.may_go_on = [&] {
      counts.push_back(calls.take());
      return counts.size() < 3;
    };
    solve_by_sweeps(system, {}, settings);
    EXPECT_THAT(counts, ::testing::SizeIs(3));
    EXPECT_THAT(counts, ::testing::Each(::testing::AllOf(::testing::Ge(d), ::testing::Le(4 * d))));
  }
}

// Differences between neighbours, and the values themselves, on the first `count` of `size` nodes.
Table stiffness_on(int count, int size) {
  Table const differences = tabulated(
      count - 1, size, KOKKOS_LAMBDA(int i, int j) { return j == i       ? -1.0
                                                            : j == i + 1 ? 1
                                                                         : 0; });
  return inner(differences, differences);
}
Table mass_on(int count, int size) {
  return tabulated(
      size, size, KOKKOS_LAMBDA(int i, int j) { return i == j && i < count ? 1.0 : 0.0; });
}

PlaneSolver::Strips pairs_of(int size) {
  PlaneSolver::Strips strips;
  for (int first = 0; first < size; first += 2)
    strips.push_back(identity(size).some_columns(first, 2));
  return strips;
}

// A corner of the plane conducts a million times better than the rest.
TEST(Sweeps, SolveAPlaneWithAHighContrastWhicheverAxisIsLonger) {
  Table const leading = table_of(2, 2, {2, 1, -1, 3});
  for (auto const& [m, n] : {std::pair(8, 20), std::pair(20, 8)}) {
    TrainSystem system;
    system.kronecker_sum = kronecker_sum(leading, {}, {filled(m, 1, 1), filled(n, 1, 1)}, true);
    system.error_norm = system.kronecker_sum;
    system.matrix = kronecker_sum(leading, {}, {stiffness_on(m, m), stiffness_on(n, n)}, false);
    add(*system.matrix, kronecker_sum(filled(2, 2, 0), {mass_on(5, m), mass_on(4, n)},
                                      {1e6 * stiffness_on(5, m), 1e6 * stiffness_on(4, n)}, false));
    system.right_side = product_train(
        column_of({1, -2}), {identity(m).some_columns(4, 1), identity(n).some_columns(3, 1)});
    std::array const strips{pairs_of(m), pairs_of(n)};
    EXPECT_EQ(PlaneSolver::make(*system.matrix, leading, strips, 100), nullptr);
    system.plane = PlaneSolver::make(*system.matrix, leading, strips, 1e6);
    ASSERT_NE(system.plane, nullptr);
    auto const found = solve_by_sweeps(system, {}, {1e-13, 1e6, {6, 5}});
    EXPECT_LT(norm(sum({applied(*system.matrix, found.solution), scaled(-1, system.right_side)})),
              1e-6);
  }
}

TEST(Sweeps, SayWhatALimitOnTheCoresHasCost) {
  auto const found = solve_by_sweeps(stiff_system(), {}, {1e-10, 4 * line_size, {6, 4}});
  EXPECT_LE(largest_rank(found.solution), 2);
  EXPECT_GT(found.error, 1e-6);
}

}  // namespace
}  // namespace ekeland::tensor
