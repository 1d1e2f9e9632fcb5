#include "core/team_lapack.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/host_lapack.hpp"
#include "core/tensor/host_factorizations.hpp"
#include "ekeland/core/random.hpp"

namespace ekeland {
namespace {

using Numbers = std::vector<double>;
using ::testing::DoubleNear;
using ::testing::Pointwise;

Numbers noise(int count, std::uint64_t stream) {
  Numbers numbers(count);
  for (int i = 0; i < count; ++i) numbers[i] = RandomStream{3, stream}.symmetric(i);
  return numbers;
}

class TeamAlgebra : public ::testing::TestWithParam<int> {
 protected:
  int size = GetParam();
  int depth = 2 * size + 5;
  Numbers a = noise(size * depth, 0);

  bool factorizes(Vector<double> const& matrix) const {
    auto const status = to_device<int>("test::status", std::vector{7});
    TeamLapack::cholesky(size, matrix.data(), status.data());
    return to_host(status)[0] == 0;
  }

  // Neither library may touch the noise above the diagonal.
  Numbers gram() const {
    auto sum = noise(size * size, 1);
    for (int i = 0; i < size; ++i) sum[i * size + i] = 2 * size;
    HostLapack::rank_update(size, depth, a.data(), sum.data());
    return sum;
  }
};

TEST_P(TeamAlgebra, RankUpdateMatchesTheBlas) {
  auto expected = noise(size * size, 1);
  auto const sum = to_device<double>("test::sum", expected);
  auto const rows = to_device<double>("test::rows", a);
  HostLapack::rank_update(size, depth, a.data(), expected.data());
  TeamLapack::rank_update(size, depth, rows.data(), sum.data());
  EXPECT_THAT(to_host(sum), Pointwise(DoubleNear(1e-12), expected));
}

TEST_P(TeamAlgebra, FactorAndSolutionMatchLapack) {
  auto expected_factor = gram();
  auto expected_x = noise(size, 2);
  auto const factor = to_device<double>("test::factor", expected_factor);
  auto const x = to_device<double>("test::x", expected_x);
  ASSERT_TRUE(HostLapack::cholesky(size, expected_factor.data()));
  HostLapack::cholesky_solve(size, expected_factor.data(), expected_x.data());
  ASSERT_TRUE(factorizes(factor));
  TeamLapack::cholesky_solve(size, factor.data(), x.data());
  EXPECT_THAT(to_host(factor), Pointwise(DoubleNear(1e-12), expected_factor));
  EXPECT_THAT(to_host(x), Pointwise(DoubleNear(1e-14), expected_x));
}

TEST_P(TeamAlgebra, RefusesAMatrixThatIsNotPositiveAndThenTakesOneThatIs) {
  for (double const last : {-1.0, std::nan("")}) {
    auto matrix = gram();
    matrix.back() = last;
    EXPECT_FALSE(factorizes(to_device<double>("test::matrix", matrix)));
  }
  EXPECT_TRUE(factorizes(to_device<double>("test::matrix", gram())));
}

TEST_P(TeamAlgebra, QrDecompositionMatchesLapackForTallWideAndTinyMatrices) {
  for (auto const& [rows, columns, unit] : std::vector<std::tuple<int, int, double>>{
           {depth, size, 1.0}, {size, depth, 1.0}, {depth, size, 1e-200}}) {
    auto expected = a;
    for (double& entry : expected) entry *= unit;
    // A column with nothing below its diagonal needs no reflection.
    std::fill_n(expected.begin(), rows, 0.0);
    auto const matrix = to_device<double>("test::matrix", expected);
    Numbers expected_factors(size);
    auto const factors = unset_vector<double>("test::factors", size);
    tensor::host::reflect(rows, columns, expected.data(), expected_factors.data());
    TeamLapack::reflect(rows, columns, matrix.data(), factors.data());
    EXPECT_THAT(to_host(factors), Pointwise(DoubleNear(1e-11), expected_factors));
    EXPECT_NEAR(to_host(matrix)[(size - 1) * (rows + 1)], expected[(size - 1) * (rows + 1)],
                1e-11 * unit);
    tensor::host::form_q(rows, size, expected.data(), expected_factors.data());
    TeamLapack::form_q(rows, size, matrix.data(), factors.data());
    EXPECT_THAT(to_host(matrix), Pointwise(DoubleNear(1e-10), expected));
  }
}

INSTANTIATE_TEST_SUITE_P(AroundTheBlockSize, TeamAlgebra, ::testing::Values(1, 31, 32, 33, 100));

}  // namespace
}  // namespace ekeland
