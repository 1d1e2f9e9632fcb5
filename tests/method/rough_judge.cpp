#include "method/rough_judge.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "method/unit_ball.hpp"

namespace ekeland::testing {
namespace {

using Point = RoughProblem::Point;

// Independent points: every other one uniform, and the rest normal about the feature, if any.
class JudgePoints {
 public:
  JudgePoints(RoughProblem const& rough, double fourier_number)
      : center_(rough.center),
        d_(rough.problem.dimension()),
        is_ball_(rough.problem.domain.shape() == Shape::ball),
        deviation_(0.55 * std::sqrt(rough.width * rough.width + 4 * fourier_number)) {}

  // Returns the weight, which is 0 outside the domain.
  double draw(Point& y) {
    int const k = static_cast<int>(center_.size());
    int const fixed = ++count_ % 2 == 0 ? k : 0;
    y.assign(d_, 0.0);
    for (int axis = 0; axis < fixed; ++axis) y[axis] = center_[axis] + deviation_ * normal();
    if (!fill(y, fixed)) return 0;
    double density = 1;
    double room = 1;
    for (int axis = 0; axis < k; ++axis) {
      density *= std::exp(-0.5 * std::pow((y[axis] - center_[axis]) / deviation_, 2)) /
                 (deviation_ * std::sqrt(2 * M_PI));
      room -= y[axis] * y[axis];
    }
    if (is_ball_) {
      density *= unit_ball_volume(d_) / unit_ball_volume(d_ - k) / std::pow(room, 0.5 * (d_ - k));
    }
    return 2 / (1 + density);
  }

 private:
  double uniform() { return (engine_() + 0.5) * 0x1p-32; }
  double normal() { return std::sqrt(-2 * std::log(uniform())) * std::cos(2 * M_PI * uniform()); }

  // Draws the coordinates from `first` on uniformly.
  bool fill(Point& y, int first) {
    if (!is_ball_) {
      std::generate(y.begin() + first, y.end(), [&] { return uniform(); });
      return std::all_of(y.begin(), y.end(), [](double x) { return x > 0 && x < 1; });
    }
    double const room = 1 - squared_length(y);
    if (room <= 0 || first == d_) return room > 0;
    Point direction(d_ - first);
    std::generate(direction.begin(), direction.end(), [&] { return normal(); });
    double const factor =
        std::pow(uniform(), 1.0 / (d_ - first)) * std::sqrt(room / squared_length(direction));
    for (int axis = first; axis < d_; ++axis) y[axis] = factor * direction[axis - first];
    return true;
  }

  Point center_;
  int d_;
  bool is_ball_;
  double deviation_;
  std::mt19937 engine_;
  int count_ = 0;
};

// How far the mean of the values is from the target at least.
double least_distance(std::vector<double> const& values, double count, double target) {
  double const mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double const variance = std::max(squared_length(values) / count - mean * mean, 0.0);
  return std::max(std::abs(mean - target) - 4 * std::sqrt(variance / count), 0.0);
}

}  // namespace

double least_error(RoughProblem const& rough, Solution const& solution, double time) {
  constexpr int count = 20000;
  double const s = rough.fourier_number * time / rough.problem.final_time;
  JudgePoints source(rough, s);
  std::vector<Point> points;
  std::vector<double> weights;
  std::vector<double> placed;
  Point y;
  for (int p = 0; p < count; ++p) {
    double const weight = source.draw(y);
    if (weight == 0) continue;
    points.push_back(y);
    weights.push_back(weight);
    for (std::size_t i = 0; i < y.size(); ++i)
      placed.push_back(rough.origin[i] + rough.length * y[i]);
  }
  auto rests = solution.values(time, placed);
  for (std::size_t p = 0; p < points.size(); ++p) rests[p] -= rough.known(s, points[p]);

  std::vector<double> terms(points.size());
  if (rough.modes.empty() || time == 0) {
    for (std::size_t p = 0; p < points.size(); ++p) terms[p] = weights[p] * rests[p] * rests[p];
    return std::sqrt(least_distance(terms, count, 0));
  }
  // Bessel's inequality.
  double square = 0;
  for (auto const& mode : rough.modes) {
    for (std::size_t p = 0; p < points.size(); ++p)
      terms[p] = weights[p] * rests[p] * mode.shape(points[p]);
    square += std::pow(least_distance(terms, count, mode.coefficient(s)), 2);
  }
  return std::sqrt(square);
}

}  // namespace ekeland::testing
