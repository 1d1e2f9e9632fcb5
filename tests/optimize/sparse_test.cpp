#include <gtest/gtest.h>

#include <cmath>

#include "ekeland/core/random.hpp"
#include "optimize/sparse/evolution_least_squares.hpp"

namespace ekeland::sparse {
namespace {

// Random rows on the cells of a grid that wraps around, with targets that a known x meets exactly.
TEST(EvolutionLeastSquares, RecoversTheSolutionOfConsistentRows) {
  constexpr int side = 12;
  constexpr int modes = 3;
  std::uint32_t count = 0;
  auto const next = [&] { return RandomStream{7, 0}.symmetric(count++); };
  EvolutionProblem problem{{modes, {}, {}, {1, -1, 1}}, side * side + 1, {}, {}};
  for (double const t : {-0.9, -0.3, 0.3, 0.9}) {
    problem.times.values.push_back({1, t, 1.5 * t * t - 0.5});
    problem.times.rates.push_back({0, 1, 3 * t});
  }
  std::vector<double> exact(std::size_t{modes} * side * side);
  for (double& entry : exact) entry = next();
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j < side; ++j) {
      // One unknown appears twice, and the last of all has no entry.
      std::vector<int> const unknowns{i * side + j, i * side + (j + 1) % side,
                                      (i + 1) % side * side + j, i * side + j};
      problem.patterns.push_back({unknowns, {1.0 * i, 1.0 * j, 0}});
      ElementRows& rows = problem.rows.emplace_back(
          ElementRows{{next(), next(), next(), next()},
                      {next(), next(), next(), next(), next(), next(), next(), next()},
                      {next()},
                      {next()},
                      {},
                      {0, 0, 0, 0}});
      auto const value = [&](double const* row, Modes const& basis) {
        double sum = 0;
        for (int k = 0; k < 4 * modes; ++k)
          sum += row[k / modes] * exact[unknowns[k / modes] * modes + k % modes] * basis[k % modes];
        return sum;
      };
      for (Modes const& values : problem.times.values)
        rows.targets.push_back(value(rows.plain.data(), values));
      for (int q = 0; q < 4; ++q)
        rows.targets.push_back(value(rows.pairs.data(), problem.times.values[q]) +
                               rows.rates[0] * value(&rows.pairs[4], problem.times.rates[q]));
      rows.targets.push_back(rows.starts[0] * value(&rows.pairs[4], problem.times.start));
    }
  }
  Dissection const dissection(problem.patterns, problem.unknown_count);
  EXPECT_GT(dissection.fronts.size(), 7U);
  EXPECT_LT(dissection.entries(), 0.25 * std::pow(side, 4));
  int iterations = 0;
  auto const solution = solve(problem, dissection, 0, [&] { return ++iterations > 0; });
  EXPECT_LT(iterations, 60);
  for (std::size_t i = 0; i < exact.size(); ++i)
    EXPECT_NEAR(solution.coefficients[i], exact[i], 1e-5) << i;
  EXPECT_EQ(solution.coefficients.back(), 0);
}

}  // namespace
}  // namespace ekeland::sparse
