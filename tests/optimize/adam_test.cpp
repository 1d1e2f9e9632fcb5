#include "ekeland/optimize/adam.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace ekeland {
namespace {

TEST(Adam, TakesTheStepsOfKingmaAndBaAndForgetsThemOnRestart) {
  Adam adam(1, {0.5, 0.75, 0.125});
  Vector<double> const x("test::x", 1);
  auto const step = [&](double gradient) {
    adam.step(x, to_device<double>("test::gradient", std::vector{gradient}), 0.1);
    return to_host(x)[0];
  };
  double const first = -0.1 * 2 / 2.125;
  EXPECT_NEAR(step(2), first, 1e-15);
  double const second = first - 0.1 * (-1.5 / 0.75) / (std::sqrt(4.75 / 0.4375) + 0.125);
  EXPECT_NEAR(step(-4), second, 1e-15);
  adam.restart();
  EXPECT_NEAR(step(2), second + first, 1e-15);
}

}  // namespace
}  // namespace ekeland
