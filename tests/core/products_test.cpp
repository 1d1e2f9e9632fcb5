#include <gmock/gmock.h>

#include "core/dense_train.hpp"
#include "core/tensor/contraction_meter.hpp"

namespace ekeland::tensor {
namespace {

using Numbers = std::vector<double>;
using ::testing::DoubleNear;
using ::testing::Pointwise;

Core noise(int left, int size, int right, std::uint64_t stream) {
  return testing::random_train({left, right}, size, {8, stream})[0];
}

// On either side of a vector, of a panel, of a block and of a layer.
TEST(Products, MatchPlainSumsForRaggedShapes) {
  for (auto const& [m, n, k] : std::vector<std::array<int, 3>>{{3, 900, 50},
                                                               {5, 700, 40},
                                                               {8, 385, 33},
                                                               {9, 200, 60},
                                                               {33, 50, 70},
                                                               {70, 13, 450},
                                                               {401, 7, 192},
                                                               {200, 5, 193}}) {
    Table const a = noise(m, 1, k, 0).tall();
    Table const b = noise(k, 1, n, 1).tall();
    Table const total = noise(m, 1, n, 2).tall();
    auto const left = to_host(a.entries);
    auto const right = to_host(b.entries);
    Numbers expected(total.entries.size());
    auto expected_total = to_host(total.entries);
    for (int i = 0; i < m * n; ++i) {
      for (int j = 0; j < k; ++j) expected[i] += left[i % m + m * j] * right[j + k * (i / m)];
      expected_total[i] += expected[i];
    }
    SCOPED_TRACE(m);
    for (Table const& product : {a * b, inner(transposed(a), b), outer(a, transposed(b))})
      EXPECT_THAT(to_host(product.entries), Pointwise(DoubleNear(1e-12), expected));
    add_outer(a, transposed(b), total);
    EXPECT_THAT(to_host(total.entries), Pointwise(DoubleNear(1e-12), expected_total));
  }
}

TEST(Products, AlongAnAxisAddUpInOrderAndAreCountedOnce) {
  for (auto const& [left, size, right] : std::vector<std::array<int, 3>>{
           {1, 9, 4}, {2, 5, 3}, {6, 30, 20}, {37, 21, 11}, {4, 140, 3}, {4, 140, 1}}) {
    int const rows = size + 2;
    Core const to = noise(left, rows, right, 0);
    std::vector<AxisMap> maps;
    Numbers expected(to.entries.size());
    for (int term = 0; term < 3; ++term) {
      maps.push_back({noise(rows, 1, size, 1 + term).tall(), noise(left, size, right, 5 + term), to,
                      term > 0});
      auto const matrix = to_host(maps.back().matrix.entries);
      auto const core = to_host(maps.back().from.entries);
      for (int i = 0; i < left * rows * right; ++i) {
        for (int j = 0; j < size; ++j)
          expected[i] += matrix[i / left % rows + rows * j] *
                         core[i % left + left * (j + size * (i / (left * rows)))];
      }
    }
    ContractionMeter const meter;
    map_axes(maps);
    EXPECT_THAT(to_host(to.entries), Pointwise(DoubleNear(1e-12), expected)) << left;
    EXPECT_EQ(meter.operations(), 3 * 2.0 * left * rows * size * right);
  }
}

}  // namespace
}  // namespace ekeland::tensor
