#include "ekeland/optimize/adam.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "ekeland/optimize/levenberg_marquardt.hpp"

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

// A narrow curved valley with its minimum at (1, 1); each row is a tile of its own.
class Valley final : public LeastSquares {
 public:
  explicit Valley(int rows = 2) : rows_(rows) {}

  int row_count() const override { return rows_; }
  void residuals(Vector<double> const& parameters, Vector<double> const& rows) override {
    auto const x = to_host(parameters);
    copy_to_device(rows, std::vector{100 * (x[1] - x[0] * x[0]), 1 - x[0]});
  }
  void visit_jacobian(Vector<double> const& parameters, int active,
                      TileVisitor const& visit) override {
    Matrix<double> const tile("test::tile", active, 1);
    for (int row = 0; row < rows_; ++row) {
      copy_to_device(tile, row == 0 ? std::vector{-200 * to_host(parameters)[0], 100.0}
                                    : std::vector{-1.0, 0.0});
      visit(row, tile);
    }
  }

 private:
  int rows_;
};

int steps_to_solve(Valley valley, int dense_limit, bool accelerate) {
  LevenbergMarquardt optimizer(dense_limit);
  auto const x = to_device<double>("test::x", std::vector{-1.2, 1.0});
  double damping = 1e-3;
  int steps = 1;
  while (steps < 500 && optimizer.step(valley, x, 2, damping, accelerate).loss_after > 1e-20)
    ++steps;
  return steps;
}

TEST(LevenbergMarquardt, GeodesicAccelerationShortensACurvedValley) {
  int const plain = steps_to_solve(Valley(), 10, false);
  EXPECT_LT(plain, 500);
  EXPECT_LT(2 * steps_to_solve(Valley(), 10, true), plain);
}

TEST(LevenbergMarquardt, NeedsNoMatrixForManyParametersOrFewRows) {
  EXPECT_LT(steps_to_solve(Valley(), 1, true), 100);
  EXPECT_LT(steps_to_solve(Valley(1), 10, true), 20);
}

TEST(LevenbergMarquardt, MovesOnlyTheActiveParameters) {
  Valley valley;
  auto const x = to_device<double>("test::x", std::vector{2.0, 1.0});
  double damping = 1e-3;
  LevenbergMarquardt optimizer;
  for (int step = 0; step < 10; ++step) optimizer.step(valley, x, 1, damping);
  EXPECT_NEAR(to_host(x)[0], 1, 1e-10);
  EXPECT_EQ(to_host(x)[1], 1);
}

}  // namespace
}  // namespace ekeland
