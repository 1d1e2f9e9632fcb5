// EKELAND_PROPERTY_FIRST, _CASES and _KIND choose other cases than the few that run by default.
// EKELAND_PROPERTY_SECONDS gives each a time budget.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <map>
#include <numeric>

#include "ekeland/geometry/sampler.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "method/problems.hpp"
#include "method/random_problems.hpp"
#include "method/rough_judge.hpp"
#include "method/rough_problems.hpp"

namespace ekeland {
namespace {

int setting(char const* name, int otherwise) {
  char const* const text = std::getenv(name);
  return text != nullptr ? std::stoi(text) : otherwise;
}

// On uniform Sobol points, multiplied until the standard error of the result is below that share of
// it.
double true_error(Problem const& problem, Solution const& solution, double time,
                  double accuracy = 1e-3) {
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
      auto weights = problem.capacity_factor.tabulate(0, points, d);
      std::transform(weights.begin(), weights.end(), to_host(sample.weights).begin(),
                     weights.begin(), std::multiplies<>());
      double const total = std::accumulate(weights.begin(), weights.end(), 0.0);
      double mean = 0;
      for (std::size_t p = 0; p < values.size(); ++p) {
        mean += std::pow(values[p] - (*problem.exact_solution)(time, &points[p * d]), 2) *
                weights[p] / total;
      }
      sum += mean / scramblings;
      squares += mean * mean / scramblings;
    }
    double const relative_error =
        0.5 * std::sqrt(std::max(squares / (sum * sum) - 1, 0.0) / (scramblings - 1));
    if (!(relative_error > accuracy)) return std::sqrt(sum);
    if (count >= 1 << 22) ADD_FAILURE() << "the true error does not converge";
    if (count >= 1 << 22) return std::sqrt(sum);
    count *= relative_error > 8 * accuracy ? 8 : relative_error > 2.5 * accuracy ? 4 : 2;
  }
}

// The cases of one test, and their record by kind.
class Trial {
 public:
  explicit Trial(int default_cases)
      : first_(setting("EKELAND_PROPERTY_FIRST", 0)),
        end_(first_ + setting("EKELAND_PROPERTY_CASES", default_cases)) {}

  int first() const { return first_; }
  int end() const { return end_; }
  static bool wants(std::string const& kind) {
    char const* const only_kind = std::getenv("EKELAND_PROPERTY_KIND");
    return only_kind == nullptr || kind == only_kind;
  }

  void judge(int number, std::string const& kind, std::string const& description,
             Problem const& problem, SolverOptions const& options,
             std::function<double(Solution const&, double)> const& error_at) {
    SCOPED_TRACE(fmt::format("case {}: {}", number, description));
    testing::Recorder recorder;
    auto const result = solve(problem, options, recorder);
    tensor_cases_ += recorder.notes.find("Tensor network") != std::string::npos ? 1 : 0;
    Record& record = records_[kind];
    ++record.cases;
    bool is_false = false;
    bool lacks_bound = false;
    for (auto const& output : result.outputs) {
      lacks_bound = lacks_bound || !output.error_bound;
      if (!output.error_bound) continue;
      double const error = error_at(*result.solution, output.time);
      EXPECT_GE(*output.error_bound, error) << "at time " << output.time;
      is_false = is_false || *output.error_bound < error;
      if (error > 0 && output.time > 0) record.ratios.push_back(*output.error_bound / error);
    }
    record.false_bounds += is_false;
    record.without_bound += lacks_bound;
    if (lacks_bound) fmt::print("case {}: {}\n{}", number, description, recorder.notes);
  }

  // No kind may pass for want of bounds.
  void conclude() {
    EXPECT_FALSE(records_.empty());
    fmt::print("{} of the cases had a Tensor network\n", tensor_cases_);
    for (auto& [kind, record] : records_) {
      auto& ratios = record.ratios;
      ASSERT_FALSE(ratios.empty()) << kind;
      std::sort(ratios.begin(), ratios.end());
      fmt::print(
          "{:>10}: {:4} cases, {} false, {} without a bound; bound / error: least {:.3g}, median "
          "{:.3g}\n",
          kind, record.cases, record.false_bounds, record.without_bound, ratios.front(),
          ratios[ratios.size() / 2]);
      EXPECT_LE(10 * record.without_bound, record.cases) << kind;
    }
  }

 private:
  struct Record {
    int cases = 0;
    int false_bounds = 0;
    int without_bound = 0;
    std::vector<double> ratios;
  };

  int first_;
  int end_;
  int tensor_cases_ = 0;
  std::map<std::string, Record> records_;
};

// Training ends at a random stage, from before its first iteration on.
SolverOptions random_options(int number, RandomStream random, double final_time) {
  SolverOptions options;
  options.seed = number;
  options.output_times = {final_time * std::pow(10.0, -1.5 * random.uniform(0))};
  options.majorant.tolerance = std::pow(10.0, -2 - 3 * random.uniform(1));
  options.majorant.iteration_limit = static_cast<int>(std::pow(60.0, random.uniform(2))) - 1;
  options.majorant.time_budget = setting("EKELAND_PROPERTY_SECONDS", 100000);
  // Auto takes a Tensor network for boxes of few dimensions, and the MLP should meet them too.
  if (random.uniform(3) < 0.3) options.majorant.network = NetworkType::mlp;
  return options;
}

void try_known_solutions(int cases, std::uint64_t seed,
                         testing::RandomProblem (*draw)(RandomStream)) {
  Trial trial(cases);
  for (int number = trial.first(); number < trial.end(); ++number) {
    RandomStream const random{seed, static_cast<std::uint64_t>(number)};
    auto const drawn = draw(random.fork(0));
    if (!Trial::wants(drawn.kind)) continue;
    Problem blind = drawn.problem;
    blind.exact_solution.reset();
    trial.judge(number, drawn.kind, drawn.description, blind,
                random_options(number, random, blind.final_time),
                [&](Solution const& solution, double time) {
                  return true_error(drawn.problem, solution, time);
                });
  }
  trial.conclude();
}

TEST(BoundProperty, TheBoundIsNeverBelowTheTrueError) {
  try_known_solutions(24, 2024, testing::random_problem);
}

TEST(BoundProperty, NorIsItWithFurtherTerms) {
  try_known_solutions(24, 2027, testing::random_problem_with_terms);
}

// An iteration of the Spline network is a whole solve, so it gets few. Its errors lie in slivers at
// the boundary, and so are measured to 2%.
TEST(BoundProperty, NorIsItWithCylindersHolesAndParts) {
  Trial trial(24);
  for (int number = trial.first(); number < trial.end(); ++number) {
    RandomStream const random{2029, static_cast<std::uint64_t>(number)};
    auto const drawn = testing::random_problem_with_shapes(random.fork(0));
    if (!Trial::wants(drawn.kind)) continue;
    Problem blind = drawn.problem;
    blind.exact_solution.reset();
    auto options = random_options(number, random, blind.final_time);
    options.majorant.tolerance = std::pow(10.0, -1 - 2 * random.uniform(1));
    bool const has_mlp = options.majorant.network == NetworkType::mlp ||
                         (drawn.kind == "holes" && blind.dimension() > 3);
    if (!has_mlp) options.majorant.iteration_limit /= blind.dimension() == 3 ? 20 : 6;
    trial.judge(number, drawn.kind, drawn.description, blind, options,
                [&](Solution const& solution, double time) {
                  return true_error(drawn.problem, solution, time, 0.02);
                });
  }
  trial.conclude();
}

TEST(BoundProperty, RoughDataHideNoError) {
  Trial trial(12);
  for (int number = trial.first(); number < trial.end(); ++number) {
    RandomStream const random{2026, static_cast<std::uint64_t>(number)};
    auto const rough = testing::rough_problem(random.fork(0));
    if (!Trial::wants(rough.kind)) continue;
    auto options = random_options(number, random, rough.problem.final_time);
    options.output_times.push_back(0);
    // A loose tolerance accepts the first network that seems good, which is when a miss shows.
    options.majorant.tolerance = std::pow(10.0, -1 - 2 * random.uniform(1));
    trial.judge(number, rough.kind, rough.description, rough.problem, options,
                [&](Solution const& solution, double time) {
                  return testing::least_error(rough, solution, time);
                });
  }
  trial.conclude();
}

}  // namespace
}  // namespace ekeland
