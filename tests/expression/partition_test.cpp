#include <gtest/gtest.h>

#include <cmath>
#include <string>
#include <vector>

#include "ekeland/core/random.hpp"
#include "expression/partition.hpp"

namespace ekeland {
namespace {

constexpr int partitioned_axes = 12;

Expression in_twelve_axes(std::string const& text) {
  Scope scope;
  scope.dimension = partitioned_axes;
  return Expression::parse(text, scope);
}

double value_by_parts(Partition const& parts, int axis, double time, std::vector<double> const& x) {
  // A part that read the wrong side would be NaN.
  auto before = x;
  auto after = x;
  std::fill(before.begin() + axis, before.end(), NAN);
  std::fill(after.begin(), after.begin() + axis + 1, NAN);
  std::vector<double> outer{x[axis]};
  for (auto const& part : parts.before) outer.push_back(part(time, before.data()));
  for (auto const& part : parts.after) outer.push_back(part(NAN, after.data()));
  return parts.outer(NAN, outer.data());
}

TEST(Partition, HasTheValuesOfItsFormulaAtEveryAxis) {
  for (char const* const text :
       {"3", "t", "x7", "exp(-t)*sin(sum(i, 2, d, x[i - 1]*x[i]))",
        "prod(i, 1 + t*x[i]) - sum(i, x[i])/x3", "(x1 + x6 + x12)*(x2 + x7)*x11 + x1*x6*x12",
        "x1 - (x5 - sin(x9 + x2)*(x10 + x3))^x4",
        "where(x3 < x9, min(x12, 0.5), max(0.2, x1*x6)) + where(t > 0.1, 2, x8)",
        "sum(i, sum(j, sin(i*j + x[i])*cos(j*x[j] + i)*(x[i] < x[j])))"}) {
    auto const formula = in_twelve_axes(text);
    for (int axis = 0; axis < partitioned_axes; ++axis) {
      std::vector<double> x(partitioned_axes);
      for (int k = 0; k < partitioned_axes; ++k) x[k] = RandomStream{7, 0}.uniform(k, axis);
      if (std::isnan(formula(0.3, x.data()))) continue;
      EXPECT_NEAR(value_by_parts(partition_at(formula, axis), axis, 0.3, x), formula(0.3, x.data()),
                  1e-12)
          << text << " at " << axis;
    }
  }
}

TEST(Partition, LeavesOfAChainOnlyTheTermsAtTheAxis) {
  auto const parts = partition_at(in_twelve_axes("exp(-t)*sin(sum(i, 2, d, x[i - 1]*x[i]))"), 5);
  EXPECT_EQ(parts.before.size(), 3);
  EXPECT_EQ(parts.after.size(), 2);
}

}  // namespace
}  // namespace ekeland
