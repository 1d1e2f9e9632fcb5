#include "core/shared_cholesky.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/host_lapack.hpp"
#include "ekeland/core/random.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland {
namespace {

using Numbers = std::vector<double>;

// Each term alone is singular.
void add_term(int rank, int size, Numbers& sum) {
  int const depth = size / 2 + 1;
  Numbers rows(static_cast<std::size_t>(size) * depth);
  RandomStream const random = RandomStream{3, 0}.fork(rank);
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = random.symmetric(i);
  HostLapack::rank_update(size, depth, rows.data(), sum.data());
}

double largest_difference_below_diagonal(int size, Numbers const& a, Numbers const& b) {
  double largest = 0;
  for (int column = 0; column < size; ++column) {
    for (int row = column; row < size; ++row) {
      double const difference = std::abs(a[column * size + row] - b[column * size + row]);
      if (std::isnan(difference)) return difference;
      largest = std::max(largest, difference);
    }
  }
  return largest;
}

// CTest also runs this under MPI's launcher.
class SharedFactor : public ::testing::TestWithParam<int> {
 protected:
  static void SetUpTestSuite() { ranks::join(); }
  static void TearDownTestSuite() { ranks::leave(); }

  void SetUp() override {
    add_term(ranks::index(), size, own);
    for (int i = 0; i < size; ++i) diagonal[i] = 1 + i % 3;
  }

  int size = GetParam();
  Numbers own = Numbers(static_cast<std::size_t>(size) * size);
  Numbers factor = Numbers(own.size(), NAN);
  Numbers diagonal = Numbers(size);
  SharedCholesky cholesky;
};

TEST_P(SharedFactor, IsThatOfLapackForTheSumOnEveryRank) {
  Numbers expected(own.size());
  for (int rank = 0; rank < ranks::count(); ++rank) add_term(rank, size, expected);
  for (int i = 0; i < size; ++i) expected[i * size + i] += diagonal[i];
  EXPECT_TRUE(HostLapack::cholesky(size, expected.data()));
  EXPECT_TRUE(cholesky.factorize(size, own.data(), diagonal.data(), factor.data()));
  EXPECT_LT(largest_difference_below_diagonal(size, factor, expected), 1e-11);

  Numbers of_first = factor;
  ranks::from_first(of_first);
  EXPECT_EQ(largest_difference_below_diagonal(size, factor, of_first), 0);
}

TEST_P(SharedFactor, IsRefusedByAllIfOneTermSpoilsTheSumUntilTheDiagonalMendsIt) {
  if (ranks::index() == ranks::count() - 1) own.back() -= 1e6;
  EXPECT_FALSE(cholesky.factorize(size, own.data(), diagonal.data(), factor.data()));
  diagonal.back() += 1e6;
  EXPECT_TRUE(cholesky.factorize(size, own.data(), diagonal.data(), factor.data()));
}

INSTANTIATE_TEST_SUITE_P(AroundThePanelWidths, SharedFactor,
                         ::testing::Values(1, 24, 25, 100, 700, 1930));

}  // namespace
}  // namespace ekeland
