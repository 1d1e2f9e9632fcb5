#include <gmock/gmock.h>

#include <cmath>

#include "ekeland/expression/device_expression.hpp"
#include "formulas.hpp"

namespace ekeland::test {
namespace {

using Numbers = std::vector<double>;

// Between them they have every operation.
std::vector<Expression> varied_formulas() {
  return {formula("exp(-t)*prod(i, sin(a[i]*x[i]))"),
          Expression(2.5),
          formula("where(x < 0.405, t^3/y, log(x - 0.4) + max(y, t)^1.5) + z^-2"),
          formula("tan(y/2) + cos(t*y) - sqrt(t)*abs(z - 2) + sinh(y)/cosh(x) + 1/(3 - y)"),
          formula("tanh(y)^t + erf(y*x) - erfc(t) + min(x, y)^2 + (x != y) + (t <= x) + (t == z)"),
          formula("exp(-1500*x)"),
          formula("min(log(x - 0.5), 1) + 1/(x > 0.7)")};
}

double coordinate(int point, int axis) { return 0.05 + std::fmod(0.618 * point + 0.3 * axis, 0.9); }

double single(Expression const& formula, double time, int point) {
  double const x[] = {coordinate(point, 0), coordinate(point, 1), coordinate(point, 2)};
  return formula(time, x);
}

Matrix<double> columns(int count) {
  Numbers entries;
  for (int i = 0; i < 3 * count; ++i) entries.push_back(coordinate(i % count, i / count));
  Matrix<double> points("ekeland::test::points", 3, count);
  copy_to_device(points, entries);
  return points;
}

auto close_to(double expected) {
  return testing::NanSensitiveDoubleNear(
      expected, std::isfinite(expected) ? 1e-13 * std::abs(expected) + 1e-320 : 0);
}

TEST(Tabulate, MatchesSinglePointsOnTheHost) {
  for (auto const& formula : varied_formulas()) {
    for (int const count : {0, 1, 32, 77}) {
      Numbers points;
      for (int i = 0; i < 3 * count; ++i) points.push_back(coordinate(i / 3, i % 3));
      auto const values = formula.tabulate(0.3, points, 3);
      ASSERT_EQ(values.size(), count);
      for (int p = 0; p < count; ++p) {
        ASSERT_THAT(values[p], close_to(single(formula, 0.3, p))) << formula.text();
      }
    }
  }
}

TEST(Tabulate, MatchesSinglePointsAtOneTime) {
  for (auto const style : {default_kernel_style, KernelStyle::team}) {
    for (auto const& formula : varied_formulas()) {
      for (int const count : {0, 1, 32, 77}) {
        Vector<double> const on_device("ekeland::test::values", count);
        DeviceExpression(formula).tabulate({columns(count), 0.3}, on_device, style);
        auto const values = to_host(on_device);
        for (int p = 0; p < count; ++p) {
          ASSERT_THAT(values[p], close_to(single(formula, 0.3, p))) << formula.text();
        }
      }
    }
  }
}

TEST(Tabulate, GivesEachPointItsFormulaAndTimesInPlace) {
  constexpr int count = 130;
  constexpr int times = 3;
  auto const formulas = varied_formulas();
  std::vector<int> indices(count);
  for (int p = 0; p < count; ++p) indices[p] = (p < 100 ? p / 15 : p) % 7;
  Numbers instants(count * times);
  for (int i = 0; i < count * times; ++i) instants[i] = 0.1 + 0.002 * i;
  for (auto const style : {default_kernel_style, KernelStyle::team}) {
    auto const on_device = to_device<double>("ekeland::test::values", instants);
    DeviceExpressionList(formulas).tabulate(to_device<int>("ekeland::test::indices", indices),
                                            {columns(count), 0, on_device}, on_device, style);
    auto const values = to_host(on_device);
    for (int i = 0; i < count * times; ++i) {
      ASSERT_THAT(values[i],
                  close_to(single(formulas[indices[i / times]], instants[i], i / times)));
    }
  }
}

// Each radicand is 0 for single points, so any other rounding can make it negative.
TEST(Tabulate, IsDefinedWhereSinglePointsAre) {
  Numbers points;
  for (int p = 0; p < 4096; ++p) {
    double const x = 0.001 * p;
    points.insert(points.end(), {x, std::sin(x), std::exp(x)});
  }
  for (auto const* text : {"sqrt(y - sin(x))", "sqrt(sin(x) - y)", "sqrt(z - exp(x))"}) {
    EXPECT_THAT(formula(text).tabulate(0, points, 3), testing::Each(testing::DoubleNear(0, 1e-6)));
  }
}

}  // namespace
}  // namespace ekeland::test
