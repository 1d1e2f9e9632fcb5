#include <gmock/gmock.h>

#include <cmath>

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

TEST(Sweeps, SayWhatALimitOnTheCoresHasCost) {
  auto const found = solve_by_sweeps(stiff_system(), {}, {1e-10, 4 * line_size, {6, 4}});
  EXPECT_LE(largest_rank(found.solution), 2);
  EXPECT_GT(found.error, 1e-6);
}

}  // namespace
}  // namespace ekeland::tensor
