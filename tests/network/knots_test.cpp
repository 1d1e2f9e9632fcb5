#include <gtest/gtest.h>

#include <cmath>

#include "network/tensor/knots.hpp"

namespace ekeland::tensor {
namespace {

// Marsden's identity: the products of a B-spline's inner knots are the coefficients of x^degree.
TEST(Knots, ReproduceAPowerWithItsDerivativesOnGradedAndRepeatedKnots) {
  Knots const knots{4, {1, 1.01, 1.3, 2, 4}, {5, 1, 3, 1, 5}};
  ASSERT_TRUE(knots.is_valid());
  auto const sequence = knots.sequence();
  std::vector<double> coefficients(knots.size());
  for (int i = 0; i < knots.size(); ++i)
    coefficients[i] = sequence[i + 1] * sequence[i + 2] * sequence[i + 3] * sequence[i + 4];
  std::vector<double> const points{1, 1.004, 1.3, 1.7, 3.9, 4};
  double factor = 1;
  for (int order = 0; order <= 2; factor *= 4 - order++) {
    auto const values =
        to_host((knots.basis_at(column_of(points), order) * column_of(coefficients)).entries);
    for (std::size_t p = 0; p < points.size(); ++p)
      EXPECT_NEAR(values[p], factor * std::pow(points[p], 4 - order), 1e-9) << order;
  }
}

TEST(Knots, APeriodicBasisAgreesAtTheTwoEnds) {
  Knots const knots{3, {0, 0.1, 0.5, 0.7, 1}, {4, 1, 1, 1, 4}};
  Table const basis = knots.periodic_basis(2);
  EXPECT_EQ(basis.columns, knots.size() - 2);
  for (int const order : {0, 1}) {
    auto const ends = to_host((knots.basis_at(column_of({0, 1}), order) * basis).entries);
    for (std::size_t i = 0; i < ends.size(); i += 2) EXPECT_NEAR(ends[i], ends[i + 1], 1e-12);
  }
}

TEST(GaussRule, IntegratesAPowerOfTwiceItsNodesLessOne) {
  auto const [nodes, weights] = gauss_rule({0, 0.5, 2}, 4);
  double mean = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) mean += weights[i] * std::pow(nodes[i], 7);
  EXPECT_NEAR(mean, 16, 1e-13);
}

}  // namespace
}  // namespace ekeland::tensor
