// Whole epochs of Minimax, optimiser included, beside the FMA peak of the same process.

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>

#include "ekeland/core/peak.hpp"
#include "method/minimax/game.hpp"

namespace {

using ekeland::minimax::Game;

Game<float> paper_game(int dimension, int width, int points) {
  ekeland::Scope scope;
  scope.dimension = dimension;
  ekeland::Problem problem;
  problem.domain = ekeland::Domain::box(std::vector(dimension, 0.0), std::vector(dimension, M_PI));
  problem.initial_condition = ekeland::Expression::parse("prod(i, sin(2*x[i]))", scope);
  // A source makes the residual differ from zero, as it does during training.
  problem.source = problem.initial_condition;
  auto options = ekeland::MinimaxOptions::for_dimension(dimension);
  options.interior_points = points;
  options.primal.width = options.dual.width = width;
  Game<float> game(problem, options, 1);
  game.begin_step(0, 1e-4);
  game.freeze_primal();
  game.freeze_dual();
  return game;
}

double time_epochs(Game<float>& game, bool primal, int count) {
  Kokkos::Timer const timer;
  for (int epoch = 0; epoch < count; ++epoch) {
    primal ? game.primal_gradient() : game.dual_gradient();
    (primal ? game.primal() : game.dual()).step(1e-5);
  }
  Kokkos::fence();
  return timer.seconds();
}

// Epochs and trials of the peak alternate, so that both see the same clock rate. The fastest of
// each are compared, as the ones least disturbed by other users of the machine.
void epoch(benchmark::State& state, bool primal) {
  auto game = paper_game(state.range(0), state.range(1), state.range(2));
  auto& player = primal ? game.primal() : game.dual();
  double const flops = player.network.flops_per_point() * game.points().extent(1);
  ekeland::FmaPeak<float> const peak;
  double best_time = HUGE_VAL;
  double best_peak = 0;
  for ([[maybe_unused]] auto const iteration : state) {
    best_peak = std::max(best_peak, peak.measure());
    double const seconds = time_epochs(game, primal, 1);
    best_time = std::min(best_time, seconds);
    state.SetIterationTime(seconds);
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["best_ms"] = 1e3 * best_time;
  state.counters["peak_GFLOPs"] = best_peak / 1e9;
  state.counters["share_of_peak"] = flops / best_time / best_peak;
  state.counters["resident_MB"] = usage.ru_maxrss / 1024.0;
}

// One epoch on ten times the points alternates with ten ordinary ones. Both then last about as
// long, and are as likely to be disturbed.
void tenfold(benchmark::State& state, bool primal) {
  auto small = paper_game(state.range(0), state.range(1), state.range(2));
  auto large = paper_game(state.range(0), state.range(1), 10 * state.range(2));
  double small_seconds = 0;
  double large_seconds = 0;
  for ([[maybe_unused]] auto const iteration : state) {
    small_seconds += time_epochs(small, primal, 10) / 10;
    double const seconds = time_epochs(large, primal, 1);
    large_seconds += seconds;
    state.SetIterationTime(seconds);
  }
  state.counters["time_ratio"] = large_seconds / small_seconds;
}

auto* add(char const* name, bool primal, std::vector<std::int64_t> const& size,
          void (*measure)(benchmark::State&, bool) = epoch) {
  return benchmark::RegisterBenchmark(name, measure, primal)
      ->ArgNames({"d", "width", "points"})
      ->Args(size)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace

int main(int argc, char** argv) {
  Kokkos::ScopeGuard const kokkos(argc, argv);
  benchmark::Initialize(&argc, argv);
  // In order of memory, because the resident size is a high-water mark.
  add("primal", true, {2, 60, 10'000});
  add("dual", false, {2, 30, 10'000});
  add("primal", true, {5, 60, 100'000});
  add("dual", false, {5, 30, 100'000});
  add("primal", true, {7, 60, 100'000});
  add("primal", true, {7, 100, 100'000});
  add("dual", false, {7, 30, 100'000});
  add("tenfold/primal", true, {5, 60, 100'000}, tenfold)->Iterations(5);
  add("tenfold/dual", false, {5, 30, 100'000}, tenfold)->Iterations(15);
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
