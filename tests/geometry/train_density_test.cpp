#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "ekeland/geometry/uniform_points.hpp"
#include "geometry/mixture.hpp"
#include "geometry/train_density.hpp"

namespace ekeland {
namespace {

using tensor::Table;

constexpr int density_cells = 64;

// Along the axis k the box runs from 0 to k + 1. The cores take the axes in reverse.
class TrainPoints {
 public:
  explicit TrainPoints(int dimension) : d_(dimension), order_(tensor::natural_order(dimension)) {
    std::reverse(order_.begin(), order_.end());
    for (int const axis : order_) {
      auto& own = edges_.emplace_back();
      for (int edge = 0; edge <= density_cells; ++edge)
        own.push_back((axis + 1.0) * edge / density_cells);
    }
  }

  // Its mean square is 1.
  tensor::Train waves(int number, double factor = 1) const {
    std::vector<double> values(density_cells);
    for (int cell = 0; cell < density_cells; ++cell)
      values[cell] = wave(number, (cell + 0.5) / density_cells);
    return tensor::product_train(tensor::filled(1, 1, factor),
                                 std::vector(d_, tensor::column_of(values)));
  }
  static double wave(int number, double x) { return M_SQRT2 * std::cos(M_PI * number * x); }

  // The estimate of the mean square of such waves, inside or summed over some faces.
  double mean_square(tensor::Train const& train, bool evens_out, int number,
                     std::vector<int> const& faces = {}) const {
    std::vector<double> upper(d_);
    std::iota(upper.begin(), upper.end(), 1);
    auto const density = std::make_shared<TrainDensity const>(order_, edges_, train, evens_out);
    Mixture const mixture(Domain::box(std::vector(d_, 0.0), upper),
                          {{8}, {24, {}, {}, Component::every_face, density}});
    Sample sample;
    sample.resize(d_, 8192);
    mixture.draw_part(sample, 0, sample.size(), {3, 1}, to_device<int>("faces", faces));
    auto const points = points_to_host(sample.points);
    auto const weights = to_host(sample.weights);
    double total = 0;
    for (std::size_t p = 0; p < weights.size(); ++p) {
      double mass = weights[p];
      for (int axis = 0; axis < d_; ++axis)
        mass *= std::pow(wave(number, points[p * d_ + axis] / upper[axis]), 2);
      total += mass;
    }
    return total;
  }

 private:
  int d_;
  tensor::AxisOrder order_;
  std::vector<std::vector<double>> edges_;
};

// Uniform points would see 1e-10 of it.
TEST(TrainDensity, MeasuresAProductOfAHundredWavesInsideAndOnFaces) {
  TrainPoints const points(100);
  EXPECT_NEAR(points.mean_square(points.waves(1), false, 1), 1, 0.05);
  EXPECT_NEAR(points.mean_square(points.waves(1), false, 1, {0, 77, 199}), 3 * 2, 0.3);
}

TEST(TrainDensity, GivesWeightsThatMeasureWhatItDoesNotFollow) {
  TrainPoints const points(5);
  auto const train = tensor::sum({points.waves(1), points.waves(2, 0.5)});
  for (bool const evens_out : {false, true}) {
    // The mean square of the constant wave is 2 for each axis.
    EXPECT_NEAR(points.mean_square(train, evens_out, 0), 32, 1.5);
    EXPECT_NEAR(points.mean_square(train, evens_out, 0, {3, 4}), 64, 3);
  }
}

TEST(TrainDensity, ReachesASmallTermIfItEvensOut) {
  TrainPoints const points(100);
  auto const train = tensor::sum({points.waves(1), points.waves(2, 1e-6)});
  EXPECT_LT(points.mean_square(train, false, 2), 0.01);
  EXPECT_NEAR(points.mean_square(train, true, 2), 1, 0.1);
  EXPECT_NEAR(points.mean_square(train, true, 1), 1, 0.1);
}

TEST(TrainDensity, GivesNoWeightOfZeroWhereItOverflows) {
  TrainPoints const points(200);
  Table const spike = tensor::identity(density_cells).some_columns(9, 1);
  EXPECT_TRUE(std::isnan(points.mean_square(
      tensor::product_train(tensor::filled(1, 1, 1), std::vector(200, spike)), false, 0)));
}

}  // namespace
}  // namespace ekeland
