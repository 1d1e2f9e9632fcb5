// EKELAND_PROPERTY_FIRST, _CASES and _KIND choose other cases than the few that run by default.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>

#include "ekeland/geometry/sampler.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "method/problems.hpp"
#include "method/random_problems.hpp"

namespace ekeland {
namespace {

int setting(char const* name, int otherwise) {
  char const* const text = std::getenv(name);
  return text != nullptr ? std::stoi(text) : otherwise;
}

// On uniform Sobol points, multiplied until the standard error of the result is below 0.1%.
double true_error(Problem const& problem, Solution const& solution, double time) {
  constexpr int scramblings = 6;
  int const d = problem.dimension();
  Sampler const sampler(problem.domain);
  Sample sample;
  for (int count = 1024;;) {
    sample.resize(d, count);
    double sum = 0;
    double squares = 0;
    for (std::uint64_t scrambling = 0; scrambling < scramblings; ++scrambling) {
      sampler.draw(sample, {99, scrambling});
      auto const points = points_to_host(sample.points);
      auto const values = solution.values(time, points);
      double mean = 0;
      for (std::size_t p = 0; p < values.size(); ++p) {
        mean += std::pow(values[p] - (*problem.exact_solution)(time, &points[p * d]), 2) / count;
      }
      sum += mean / scramblings;
      squares += mean * mean / scramblings;
    }
    double const relative_error =
        0.5 * std::sqrt(std::max(squares / (sum * sum) - 1, 0.0) / (scramblings - 1));
    if (!(relative_error > 1e-3)) return std::sqrt(sum);
    if (count >= 1 << 22) ADD_FAILURE() << "the true error does not converge";
    if (count >= 1 << 22) return std::sqrt(sum);
    count *= relative_error > 8e-3 ? 8 : relative_error > 2.5e-3 ? 4 : 2;
  }
}

TEST(BoundProperty, TheBoundIsNeverBelowTheTrueError) {
  int const first = setting("EKELAND_PROPERTY_FIRST", 0);
  int const cases = setting("EKELAND_PROPERTY_CASES", 24);
  std::map<std::string, std::vector<double>> ratios;
  char const* const only_kind = std::getenv("EKELAND_PROPERTY_KIND");
  int solved = 0;
  int without_bound = 0;
  for (int number = first; number < first + cases; ++number) {
    RandomStream const random{2024, static_cast<std::uint64_t>(number)};
    auto [kind, problem, description] = testing::random_problem(random.fork(0));
    if (only_kind != nullptr && kind != only_kind) continue;
    ++solved;
    SCOPED_TRACE(fmt::format("case {}: {}", number, description));
    SolverOptions options;
    options.seed = number;
    options.output_times = {problem.final_time * std::pow(10.0, -1.5 * random.uniform(0))};
    options.majorant.tolerance = std::pow(10.0, -2 - 3 * random.uniform(1));
    options.majorant.iteration_limit = static_cast<int>(std::pow(60.0, random.uniform(2))) - 1;
    Problem blind = problem;
    blind.exact_solution.reset();
    testing::Recorder recorder;
    auto const result = solve(blind, options, recorder);
    if (!result.outputs.back().error_bound) {
      ++without_bound;
      fmt::print("case {}: {}\n{}", number, description, recorder.notes);
    }
    for (auto const& output : result.outputs) {
      if (!output.error_bound) continue;
      double const error = true_error(problem, *result.solution, output.time);
      EXPECT_GE(*output.error_bound, error) << "at time " << output.time;
      ratios[kind].push_back(*output.error_bound / error);
    }
  }
  fmt::print("{} cases, {} without a bound; bound / error:\n", solved, without_bound);
  for (auto& [kind, list] : ratios) {
    std::sort(list.begin(), list.end());
    fmt::print("{:>10}: {:4} outputs, least {:.3g}, median {:.3g}, largest {:.3g}\n", kind,
               list.size(), list.front(), list[list.size() / 2], list.back());
  }
  EXPECT_LE(10 * without_bound, solved + 9);
}

}  // namespace
}  // namespace ekeland
