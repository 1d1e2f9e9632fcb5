#include "ekeland/problem/range.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "problem/unit_cube.hpp"

namespace ekeland {
namespace {

Interval range_of(char const* text, Domain const& domain) {
  Scope scope;
  scope.dimension = domain.dimension();
  return proven_range(Expression::parse(text, scope), domain);
}

void expect_tight(char const* text, Domain const& domain, double least, double greatest) {
  Interval const range = range_of(text, domain);
  EXPECT_LE(range.lower, least + 1e-14) << text;
  EXPECT_GE(range.lower, least - 0.021 * std::abs(least)) << text;
  EXPECT_GE(range.upper, greatest - 1e-14) << text;
  EXPECT_LE(range.upper, greatest + 0.021 * std::abs(greatest)) << text;
}

TEST(ProvenRange, IsTightOnBoxes) {
  expect_tight("3", cube(2), 3, 3);
  expect_tight("where(x < 1/2, 1, 1/9)", cube(1), 1.0 / 9, 1);
  expect_tight("0.26 - x*(1 - x)", cube(1), 0.01, 0.26);
  expect_tight("1 + x*(1 - x)*y*(1 - y)*16", cube(2), 1, 2);
  expect_tight("1 + 9*exp(-1e8*((x - 0.3)^2 + (y - 0.7)^2))", cube(2), 1, 10);
  expect_tight("1 + sum(i, x[i]^2)", cube(100), 1, 101);
  expect_tight("2 + x17*(1 - x17) - x80", cube(100), 1, 2.25);
}

TEST(ProvenRange, LeavesOutTheCornersAroundABall) {
  expect_tight("1.5 - x^2 - y^2", Domain::ball({0, 0}, 1), 0.5, 1.5);
  expect_tight("x + y + z", Domain::ball({1, 2, 3, 4}, 2), 6 - std::sqrt(12), 6 + std::sqrt(12));
}

TEST(ProvenRange, StaysTrueWhenTheWorkRunsOut) {
  Interval const range = range_of("sum(i, x[i]*(1 - x[i]))", cube(50));
  EXPECT_LE(range.lower, 0);
  EXPECT_GE(range.upper, 12.5);
  EXPECT_LE(range.upper, 50);
}

TEST(ProvenRange, IsInfiniteAtAPole) {
  Interval const range = range_of("1/(x^2 - 1/2)", cube(1));
  EXPECT_EQ(range.lower, -HUGE_VAL);
  EXPECT_EQ(range.upper, HUGE_VAL);
}

}  // namespace
}  // namespace ekeland
