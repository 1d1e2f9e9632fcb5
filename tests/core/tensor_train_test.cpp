#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "core/dense_train.hpp"
#include "core/tensor/cross.hpp"

namespace ekeland::tensor {
namespace {

using ::testing::DoubleNear;
using testing::entries_of;
using ::testing::Pointwise;
using testing::random_train;

TEST(TensorTrain, SumsProductsAndNormsAreThoseOfTheEntries) {
  auto const a = random_train({2, 3, 4, 1}, 5, {1, 1});
  auto const b = random_train({2, 2, 3, 1}, 5, {1, 2});
  auto const c = random_train({1, 2, 2, 1}, 5, {1, 3});
  auto sums = entries_of(a);
  auto products = sums;
  double const square = std::inner_product(sums.begin(), sums.end(), sums.begin(), 0.0);
  auto const of_b = entries_of(b);
  auto const of_c = entries_of(c);
  for (std::size_t i = 0; i < sums.size(); ++i) {
    sums[i] -= 3 * of_b[i];
    products[i] *= of_c[i / 2];
  }
  EXPECT_THAT(entries_of(sum({a, {}, scaled(-3, b)})), Pointwise(DoubleNear(1e-13), sums));
  EXPECT_THAT(entries_of(entrywise_product(a, c)), Pointwise(DoubleNear(1e-13), products));
  EXPECT_NEAR(norm(a), std::sqrt(square), 1e-13);
}

TEST(TensorTrain, ANormKeepsItsDigitsWhereTermsCancel) {
  auto const a = random_train({1, 3, 3, 1}, 6, {2, 1});
  auto const b = random_train({1, 2, 2, 1}, 6, {2, 2});
  EXPECT_NEAR(norm(sum({a, scaled(1e-11, b), scaled(-1, a)})), 1e-11 * norm(b), 1e-13);
}

TEST(TensorTrain, RoundingDropsWhatIsBelowTheToleranceAndNoMore) {
  auto const a = random_train({2, 3, 3, 1}, 7, {3, 1});
  auto const whole = sum({a, a, scaled(1e-7, random_train({2, 2, 2, 1}, 7, {3, 2}))});
  EXPECT_EQ(largest_rank(rounded(whole, 1e-11)), 5);
  auto const low = rounded(whole, 1e-4);
  EXPECT_EQ(largest_rank(low), 3);
  EXPECT_THAT(entries_of(low), Pointwise(DoubleNear(1e-5), entries_of(whole)));
}

TEST(Cross, RecoversATrainOfSixAxesFromFewOfItsEntries) {
  auto const given = random_train({2, 4, 5, 6, 5, 4, 1}, 30, {4, 1});
  double entries = 0;
  auto const found = cross(
                         [&](Fibres const& fibres) {
                           Core values = fibre_values(given)(fibres);
                           entries += static_cast<double>(values.entries.size());
                           return values;
                         },
                         {2, 30, 30, 30, 30, 30, 30}, {1e-10, 40, 8, {4, 2}})
                         .train;
  EXPECT_EQ(largest_rank(found), 6);
  EXPECT_LT(norm(sum({found, scaled(-1, given)})), 1e-9 * norm(given));
  EXPECT_LT(entries, 1e-2 * std::pow(30, 6));
}

TEST(Cross, FindsASingleEntryAtALandmark) {
  std::vector<double> unit(400);
  unit[123] = 1;
  Table const spike = column_of(unit);
  auto const given = product_train(filled(1, 1, 7), {spike, spike, spike});
  auto const found = cross([&](Fibres const& fibres) { return fibre_values(given)(fibres); },
                           {1, 400, 400, 400}, {1e-12, 10, 4, {5, 1}, {{0, 123, 123, 123}}})
                         .train;
  EXPECT_LT(norm(sum({found, scaled(-1, given)})), 1e-12);
}

// Its entries are 2^-1000 at random indices, and so lie far below the tolerance.
TEST(Cross, RecoversAProductOfAThousandAxes) {
  constexpr int d = 1000;
  auto const given =
      product_train(filled(1, 1, 1), std::vector(d, column_of({0.1, 0.8, 1.5, 1, 0.3})));
  std::vector<int> sizes(d + 1, 5);
  sizes[0] = 1;
  double const size = std::pow(3.99 / 5, d / 2);
  auto const found = cross(fibre_values(given), sizes, {1e-8 * size, 10, 2, {6, 1}, {}, size});
  EXPECT_TRUE(found.has_converged);
  EXPECT_EQ(largest_rank(found.train), 1);
  auto const means = std::vector(d, filled(5, 1, std::sqrt(0.2)));
  EXPECT_LT(norm(scaled_axes(means, sum({found.train, scaled(-1, given)}))), 1e-8 * size);
}

// One face of forty has a term of its own, which varies along an early axis.
TEST(Cross, FindsWhatOnlyOneFaceHolds) {
  constexpr int d = 20;
  Table const inside = column_of({1, 1, 1, 1, 0, 0});
  std::vector<Train> faces;
  for (int axis = 0; axis < d; ++axis) {
    std::vector factors(d, inside);
    factors[axis] = column_of({0, 0, 0, 0, 1, 2});
    faces.push_back(product_train(filled(1, 1, 1), factors));
  }
  std::vector factors(d, inside);
  factors[1] = column_of({1, -1, 2, 0, 0, 0});
  factors[17] = column_of({0, 0, 0, 0, 0, 1});
  faces.push_back(product_train(filled(1, 1, 1), factors));
  auto const given = rounded(sum(faces), 1e-6);
  std::vector<int> sizes(d + 1, 6);
  sizes[0] = 1;
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    auto const found =
        cross(fibre_values(given), sizes, {1e-9, 10, 4, {seed, 1}, {}, 1, std::vector(d, 2)});
    EXPECT_LT(norm(sum({found.train, scaled(-1, given)})), 1e-8 * norm(given));
  }
}

TEST(Cross, SaysWhenTheRanksDoNotSuffice) {
  auto const given = random_train({1, 8, 8, 1}, 10, {7, 1});
  EXPECT_FALSE(cross(fibre_values(given), {1, 10, 10, 10}, {1e-8, 7, 4, {7, 2}}).has_converged);
  EXPECT_TRUE(cross(fibre_values(given), {1, 10, 10, 10}, {1e-8, 8, 4, {7, 2}}).has_converged);
}

}  // namespace
}  // namespace ekeland::tensor
