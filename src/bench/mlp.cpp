#include <array>
#include <map>
#include <numeric>

#include "bench/kernels.hpp"
#include "bench/reference_mlp.hpp"
#include "core/convert.hpp"
#include "ekeland/geometry/clusters.hpp"
#include "ekeland/geometry/uniform_points.hpp"

namespace ekeland::bench {
namespace {

using Numbers = std::vector<double>;

constexpr int checked_points = 24;
// Nearer to a kink, rounding could put a point on its other side.
constexpr double least_margin = 1e-4;
constexpr double difference_step = 1e-7;
constexpr double reference = 0.3, stiffness = 0.7, mass = 1.1, slope = -0.4, load = 0.9;

// A network of the paper at random points, some of which the host follows.
template <class Real>
struct Subject {
  LeakyShape shape;
  LeakyMlp<Real> network{shape};
  Numbers parameters;
  Matrix<Real> points;
  std::map<int, Numbers> checked;

  explicit Subject(Case const& size)
      : shape{size.dimension, size.width, 3, 0.03},
        points("ekeland::bench::points", size.dimension, size.points) {
    parameters = glorot_parameters(shape, {1, 1});
    // The biases would all be zero.
    for (std::size_t i = 0; i < parameters.size(); ++i) parameters[i] += 0.01 * direction(i);
    copy_to_device(network.parameters(), parameters);
    parameters = to_host(network.parameters());
    auto const cube = Domain::box(Numbers(size.dimension, 0.0), Numbers(size.dimension, M_PI));
    auto const drawn = uniform_points(cube, size.points, 0, {1, 2});
    if (!EKELAND_GPU) cluster_points(drawn, size.points);
    convert(drawn, points);
    auto const coordinates = to_host(points);
    for (int i = 0; i < checked_points; ++i) {
      int const p = static_cast<int>((size.points - 1.0) * i / (checked_points - 1));
      Numbers x;
      for (std::size_t k = p; k < coordinates.size(); k += size.points) x.push_back(coordinates[k]);
      if (reference_mlp(shape, parameters, x, 0).margin > least_margin) checked[p] = x;
    }
  }

  static double direction(std::size_t parameter) { return RandomStream{1, 3}.symmetric(parameter); }

  // The quadratic and the linear sum over the checked points, with the parameters moved.
  std::array<double, 2> sums(double step) const {
    Numbers moved = parameters;
    for (std::size_t i = 0; i < moved.size(); ++i) moved[i] += step * direction(i);
    std::array<double, 2> result{};
    for (auto const& point : checked) {
      double const e = reference_mlp(shape, moved, point.second, 0).value - reference;
      result[0] += (mass * e + slope) * e;
      result[1] += load * e;
      for (int axis = 0; axis < shape.dimension; ++axis) {
        result[0] += stiffness * std::pow(reference_mlp(shape, moved, point.second, axis).slope, 2);
      }
    }
    return result;
  }

  void set_at_checked_points(Vector<Real> const& array, double value) const {
    Numbers values(array.size());
    for (auto const& point : checked) values[point.first] = value;
    copy_to_device(array, values);
  }

  Measurement measurement(char const* kernel, double deviation) const {
    return {kernel,
            precision_name<Real>(),
            shape.dimension,
            shape.width,
            points.extent_int(1),
            shape.parameter_count(),
            deviation,
            sizeof(Real) == sizeof(float) ? 1e-4 : 1e-7};
  }
};

}  // namespace

template <class Real>
Measurement mlp_evaluation(Case const& size) {
  Subject<Real> const subject(size);
  Vector<Real> const values("ekeland::bench::values", size.points);
  Matrix<Real> const gradients("ekeland::bench::gradients", size.dimension, size.points);
  auto const evaluate = [&] { subject.network.evaluate(subject.points, values, gradients); };
  evaluate();
  auto const computed_values = to_host(values);
  auto const computed_slopes = to_host(gradients);
  Deviation of_values;
  Deviation of_slopes;
  for (auto const& [p, x] : subject.checked) {
    for (int axis = 0; axis < size.dimension; ++axis) {
      auto const expected = reference_mlp(subject.shape, subject.parameters, x, axis);
      of_values.add(computed_values[p], expected.value);
      of_slopes.add(computed_slopes[axis * values.size() + p], expected.slope);
    }
  }
  auto measurement =
      subject.measurement("mlp_evaluation", worst_of({of_values.relative(), of_slopes.relative()}));
  // The forward and the reverse pass of the folded network.
  int const depth = subject.shape.depth;
  double const inputs = size.dimension + (depth - 1.0) * size.width;
  measurement.flops = 2 * size.width * (2 * inputs + depth + 1) * size.points;
  return timed(measurement, size.seconds, [&] { return seconds_of(evaluate); });
}

// For the check, only the checked points have integrands, which does not change the work.
template <class Real>
Measurement loss_and_gradient(Case const& size) {
  Subject<Real> const subject(size);
  Integrands<Real> const integrands(size.points);
  subject.set_at_checked_points(integrands.reference, reference);
  subject.set_at_checked_points(integrands.stiffness, stiffness);
  subject.set_at_checked_points(integrands.mass, mass);
  subject.set_at_checked_points(integrands.slope, slope);
  subject.set_at_checked_points(integrands.load, load);
  auto const differentiate = [&] {
    return subject.network.differentiate(subject.points, integrands);
  };
  auto const result = differentiate();
  auto const sums = to_host(result.sums);
  auto const gradients = to_host(result.gradients);
  auto const here = subject.sums(0);
  auto const ahead = subject.sums(difference_step);
  auto const behind = subject.sums(-difference_step);
  Deviation of_sums;
  double worst = 0;
  for (std::size_t sum = 0, count = subject.parameters.size(); sum < 2; ++sum) {
    of_sums.add(sums[sum], here[sum]);
    double const* const gradient = &gradients[sum * count];
    double miss = (behind[sum] - ahead[sum]) / (2 * difference_step);
    for (std::size_t i = 0; i < count; ++i) miss += gradient[i] * subject.direction(i);
    double const length = std::sqrt(std::inner_product(gradient, gradient + count, gradient, 0.0));
    worst = worst_of({worst, std::abs(miss) / length});
  }
  auto measurement =
      subject.measurement("loss_and_gradient", worst_of({worst, of_sums.relative()}));
  measurement.flops = subject.network.flops_per_point() * size.points;
  // Products of zeros draw less power, and could run at a higher clock rate.
  fill(integrands.stiffness, Real{1});
  fill(integrands.mass, Real{1});
  fill(integrands.load, Real{1});
  return timed(measurement, size.seconds, [&] { return seconds_of(differentiate); });
}

template Measurement mlp_evaluation<float>(Case const&);
template Measurement mlp_evaluation<double>(Case const&);
template Measurement loss_and_gradient<float>(Case const&);
template Measurement loss_and_gradient<double>(Case const&);

}  // namespace ekeland::bench
