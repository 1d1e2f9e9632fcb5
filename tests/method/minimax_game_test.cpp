#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "core/blocking_calls.hpp"
#include "method/minimax/game.hpp"
#include "method/problems.hpp"

namespace ekeland::minimax {
namespace {

using testing::heat_problem;

MinimaxOptions small_options() {
  MinimaxOptions options;
  options.interior_points = 300;
  options.boundary_points = 40;
  options.primal.width = 6;
  options.dual.width = 5;
  return options;
}

void expect_gradient_of(std::function<double()> const& loss, Player<double>& player,
                        double volume) {
  auto const gradient = to_host(player.gradient);
  auto const parameters = to_host(player.network.parameters());
  auto const shifted = [&](std::size_t i, double step) {
    auto moved = parameters;
    moved[i] += step;
    copy_to_device(player.network.parameters(), moved);
    return loss();
  };
  double largest = 0;
  for (double const entry : gradient) largest = std::fmax(largest, std::abs(volume * entry));
  ASSERT_GT(largest, 1e-3);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    double const difference = (shifted(i, 1e-7) - shifted(i, -1e-7)) / 2e-7;
    EXPECT_NEAR(volume * gradient[i], difference, 1e-6 * largest) << i;
  }
  shifted(0, 0);
}

TEST(MinimaxGame, EveryLossHasTheGradientThatFiniteDifferencesGive) {
  auto problem = heat_problem(2, "sin(x)*y", "1 + t*x");
  problem.domain = Domain::box({-1, -0.5}, {1, 1});
  problem.conductivity = {Expression(0.7)};
  problem.capacity = 1.3;
  double const volume = 3;
  double const step = 0.25;
  Game<double> game(problem, small_options(), 3);

  game.begin_fit();
  game.fit_gradient();
  auto const points = to_host(game.points());
  auto const misfit = [&] {
    game.evaluate_primal();
    auto const values = to_host(game.primal().values);
    double sum = 0;
    for (int p = 0; p < 300; ++p)
      sum += std::pow(values[p] - std::sin(points[p]) * points[340 + p], 2);
    return volume * sum / 300;
  };
  expect_gradient_of(misfit, game.primal(), volume);

  game.begin_step(0, step);
  game.primal().step(0.05);
  game.freeze_primal();
  game.dual_gradient();
  expect_gradient_of([&] { return -game.freeze_dual() / step; }, game.dual(), volume);

  game.freeze_dual();
  game.primal_gradient();
  auto const functional = [&] {
    double const rest = game.freeze_primal().total();
    return rest + game.freeze_dual();
  };
  expect_gradient_of(functional, game.primal(), volume);
}

// For f = 1 on an interval of length 1, the square of the penalised dual norm.
double maximised_dual_norm(double penalty, bool train_kinks) {
  constexpr int width = 12;
  auto options = small_options();
  options.interior_points = 4000;
  options.dual.width = width;
  options.dual.depth = 1;
  options.penalty = penalty;
  auto problem = heat_problem(1, "0", "1");
  problem.domain = Domain::box({-0.5}, {0.5});
  Game<double> game(problem, options, 1);
  game.begin_step(0, 1);
  game.freeze_primal();

  auto& dual = game.dual();
  auto const shape = dual.network.shape();
  std::vector<double> parameters(shape.parameter_count());
  for (int i = 0; i < width; ++i) {
    parameters[shape.weight(0, i, 0)] = i < width / 2 ? -1 : 1;
    parameters[shape.weight(1, i, i)] = 1;
    int const kink = i % (width / 2);
    parameters[shape.bias(1, i)] = -kink / double{width};
  }
  parameters.back() = 1;
  copy_to_device(dual.network.parameters(), parameters);
  std::vector<double> const frozen(train_kinks ? 0 : shape.weight(2, 0, 0));
  for (int epoch = 0; epoch < 1000; ++epoch) {
    game.dual_gradient();
    copy_to_device(dual.gradient, frozen);
    dual.step(epoch < 700 ? 1e-2 : 1e-3);
  }
  return 2 * game.freeze_dual();
}

// With the penalty, the supremum is a Robin dual norm, attained by a parabola.
TEST(MinimaxGame, TheInnerMaximisationFindsAKnownDualNorm) {
  for (double const penalty : {2.0, 100.0}) {
    double const expected = 1.0 / 12 + 1 / (2 * penalty);
    EXPECT_NEAR(maximised_dual_norm(penalty, false), expected, 0.03 * expected) << penalty;
  }
}

// The sampled gradient does not see that moving a kink changes the norm, so kinks drift together.
TEST(MinimaxGame, WithFreeKinksTheMaximumLiesBetweenThoseOfATentAndTheParabola) {
  double const norm = maximised_dual_norm(100, true);
  EXPECT_GT(norm, 0.97 * (1.0 / 16 + 1.0 / 200));
  EXPECT_LT(norm, 1.03 * (1.0 / 12 + 1.0 / 200));
}

struct Events {
  static inline std::vector<std::string> labels;
};

void run_epochs(Game<float>& game) {
  game.fit_gradient();
  game.dual_gradient();
  game.dual().step(1e-3);
  game.primal_gradient();
  game.primal().step(1e-3);
}

void begin(Game<float>& game) {
  game.begin_fit();
  game.begin_step(0, 1);
  game.freeze_primal();
  game.freeze_dual();
}

TEST(MinimaxGame, AnEpochMakesNoBlockingCall) {
  testing::BlockingCalls calls;
  Game<float> game(heat_problem(2, "x*y"), small_options(), 1);
  begin(game);
  EXPECT_GT(calls.take(), 0);
  run_epochs(game);
  EXPECT_EQ(calls.take(), 0);
}

// The callbacks would take the place of the mock device's own.
#ifndef EKELAND_MOCK_DEVICE
TEST(MinimaxGame, KernelsAndViewsAreLabelled) {
  namespace tools = Kokkos::Tools::Experimental;
  auto const earlier = tools::get_callbacks();
  auto const on_kernel = [](char const* label, std::uint32_t, std::uint64_t*) {
    Events::labels.emplace_back(label);
  };
  tools::set_begin_parallel_for_callback(on_kernel);
  tools::set_begin_parallel_reduce_callback(on_kernel);
  tools::set_allocate_data_callback([](Kokkos::Tools::SpaceHandle, char const* label, void const*,
                                       std::uint64_t) { Events::labels.emplace_back(label); });
  Game<float> game(heat_problem(2, "x*y"), small_options(), 1);
  begin(game);
  run_epochs(game);
  tools::set_callbacks(earlier);

  EXPECT_FALSE(Events::labels.empty());
  for (auto const& label : Events::labels) {
    // Kokkos leaves its own thread data unlabelled.
    EXPECT_TRUE(label.rfind("ekeland::", 0) == 0 || label.rfind("Kokkos::", 0) == 0 ||
                label == "[unlabeled]")
        << label;
  }
}
#endif

}  // namespace
}  // namespace ekeland::minimax
