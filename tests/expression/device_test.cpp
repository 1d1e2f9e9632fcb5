#include <gtest/gtest.h>

#include <cmath>

#include "ekeland/expression/device_expression.hpp"
#include "formulas.hpp"

namespace ekeland::test {

// Coordinates that are computed on demand.
struct LazyPoint {
  int number;
  KOKKOS_FUNCTION double operator[](int axis) const { return 0.1 + 0.01 * number + 0.2 * axis; }
};

constexpr int point_count = 64;

// Columns 0 and 1 come from the single formula, 2 and 3 from the list.
Kokkos::View<Jet* [4], Kokkos::LayoutRight, Kokkos::HostSpace> evaluate_on_device(
    DeviceExpression const& single, DeviceExpressionList const& list, int index,
    Variable variable) {
  Kokkos::View<Jet* [4], Kokkos::LayoutRight> const results("ekeland::test::jets", point_count);
  Kokkos::parallel_for(
      "ekeland::test::evaluate", point_count, KOKKOS_LAMBDA(int k) {
        LazyPoint const lazy{k};
        double const x[] = {lazy[0], lazy[1], lazy[2]};
        results(k, 0).value = single(0.3, x, 0.9);
        results(k, 1) = single.jet(variable, 0.3, lazy, 0.9);
        results(k, 2).value = list(index, 0.3, lazy, 0.9);
        results(k, 3) = list.jet(index, variable, 0.3, lazy, 0.9);
      });
  auto host = Kokkos::create_mirror(Kokkos::HostSpace(), results);
  Kokkos::deep_copy(host, results);
  return host;
}

namespace {
  void expect_device_matches(DeviceExpression const& single, DeviceExpressionList const& list,
                             int index, Expression const& host) {
    for (Variable variable : {Variable::axis(1), Variable::time(), Variable::solution()}) {
      auto const results = evaluate_on_device(single, list, index, variable);
      for (int k = 0; k < point_count; ++k) {
        double const x[] = {LazyPoint{k}[0], LazyPoint{k}[1], LazyPoint{k}[2]};
        Jet const expected = host.jet(variable, 0.3, x, 0.9);
        for (int column = 0; column < 4; ++column) {
          EXPECT_NEAR(results(k, column).value, expected.value, 1e-11) << host.text();
          if (column % 2 == 0) continue;
          EXPECT_NEAR(results(k, column).first, expected.first, 1e-11) << host.text();
          EXPECT_NEAR(results(k, column).second, expected.second, 1e-11) << host.text();
        }
      }
    }
  }

  TEST(DeviceExpression, MatchesTheHost) {
    std::vector<Expression> const formulas{
        formula("exp(-t)*prod(i, sin(a[i]*x[i]))"),
        Expression(2.5),
        Expression(2.5),
        formula("where(x < 0.405, u^3/y, log(x - 0.4)*0 + max(y, t)^1.5)"),
        formula("tan(y/2) + cos(t*y) - sqrt(u)*abs(z - 2) + sinh(y)/cosh(u) + 1/(3 - y)"),
        formula("tanh(y)^t + erf(y*u) - erfc(t) + min(x, y)^2 + (x != y) + (t <= u) + (t == u)")};
    DeviceExpressionList const list(formulas);
    ASSERT_EQ(list.size(), 6);
    for (int i = 0; i < list.size(); ++i) {
      expect_device_matches(DeviceExpression(formulas[i]), list, i, formulas[i]);
    }
  }

  TEST(DeviceExpression, IsZeroByDefault) {
    Expression const zero(0.0);
    expect_device_matches({}, DeviceExpressionList(std::vector{zero}), 0, zero);
    EXPECT_EQ(DeviceExpressionList(std::vector<Expression>{}).size(), 0);
  }

}  // namespace
}  // namespace ekeland::test
