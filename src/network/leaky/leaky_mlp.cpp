#include "ekeland/network/leaky_mlp.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/all_reduce.hpp"
#include "ekeland/core/error.hpp"
#include "network/leaky/folding.hpp"
#include "network/leaky/sweep.hpp"

namespace ekeland {
namespace {

// A worker has a fixed share of the points and its own accumulators, so the bits do not depend on
// which thread takes it. With several for each thread, one slow core does not hold up the others.
int worker_count(leaky::Layout const& layout, int points) {
  int const threads = ExecutionSpace().concurrency();
  int const affordable = std::max(1, (1 << 25) / layout.accumulator(layout.depth));
  // On a GPU, about four teams for each multiprocessor.
  if (EKELAND_GPU) return std::clamp(threads / 512, 1, affordable);
  // A worker takes time to start. A lone thread has several only to keep its sums accurate.
  int const least_points = threads == 1 ? 6144 : 2048;
  return threads *
         std::max(1, std::min({points / (least_points * threads), affordable / threads, 16}));
}

template <class Real>
leaky::Coefficients<Real> coefficients_of(Integrands<Real> const& integrands) {
  return {integrands.reference.data(), integrands.stiffness.data(), integrands.mass.data(),
          integrands.slope.data(), integrands.load.data()};
}

}  // namespace

std::vector<double> glorot_parameters(LeakyShape const& shape, RandomStream random) {
  std::vector<double> parameters(shape.parameter_count());
  for (int layer = 0; layer < shape.layer_count(); ++layer) {
    double const limit = std::sqrt(6.0 / (shape.inputs(layer) + shape.outputs(layer)));
    for (int i = shape.weight(layer, 0, 0); i < shape.bias(layer, 0); ++i) {
      parameters[i] = limit * random.symmetric(i);
    }
  }
  return parameters;
}

template <class Real>
LeakyMlp<Real>::LeakyMlp(LeakyShape const& shape, KernelStyle style)
    : shape_(shape),
      style_(style),
      parameters_("ekeland::network::parameters", shape.parameter_count()) {
  leaky::Layout const layout(shape);
  int const workers = worker_count(layout, std::numeric_limits<int>::max());
  int const accumulators = layout.accumulator(shape.depth);
  folded_ = Vector<Real>("ekeland::network::folded", layout.weight_count());
  partial_gradients_ = Matrix<Real>("ekeland::network::partial_gradients", workers, accumulators);
  partial_sums_ =
      Matrix<double>("ekeland::network::partial_sums", workers, int{leaky::total_count});
  folded_gradients_ =
      Vector<double>("ekeland::network::folded_gradients", accumulators + leaky::total_count);
  result_ = {Vector<double>("ekeland::network::sums", 2),
             Matrix<double>("ekeland::network::gradients", 2, shape.parameter_count())};
  if (style == KernelStyle::team) return;
#if EKELAND_GPU
  throw RunError("the SIMD kernels need a CPU back end");
#else
  tiles_ = Matrix<Real>("ekeland::network::tiles", ExecutionSpace().concurrency(),
                        leaky::simd_tile_size<Real>(layout));
#endif
}

template <class Real>
void LeakyMlp<Real>::run(leaky::Sweep<Real>& sweep) const {
  sweep.workers = worker_count(sweep.layout, sweep.point_count());
  sweep.leak = static_cast<Real>(shape_.leak);
  sweep.weights = folded_.data();
  sweep.partial_gradients = partial_gradients_;
  sweep.partial_sums = partial_sums_;
  leaky::fold(shape_, parameters_, folded_);
  if (style_ == KernelStyle::team) leaky::team_sweep(sweep);
#if !EKELAND_GPU
  if (style_ == KernelStyle::simd) leaky::simd_sweep(sweep, tiles_);
#endif
  if (!sweep.differentiates()) return;
  leaky::add_workers(sweep.workers, partial_gradients_, partial_sums_, folded_gradients_);
  sum_over_ranks(folded_gradients_);
  leaky::unfold(shape_, sweep.pass, parameters_, folded_, folded_gradients_, result_);
}

template <class Real>
void LeakyMlp<Real>::evaluate(Matrix<Real> const& points, Vector<Real> const& values,
                              Matrix<Real> const& gradients) const {
  auto const pass = gradients.size() == 0 ? leaky::Pass::values : leaky::Pass::gradients;
  leaky::Sweep<Real> sweep{pass, leaky::Layout(shape_), points, {}, values, gradients};
  run(sweep);
}

template <class Real>
SumsAndGradients const& LeakyMlp<Real>::differentiate(Matrix<Real> const& points,
                                                      Integrands<Real> const& integrands) const {
  leaky::Sweep<Real> sweep{leaky::Pass::full, leaky::Layout(shape_), points,
                           coefficients_of(integrands)};
  run(sweep);
  return result_;
}

template <class Real>
SumsAndGradients const& LeakyMlp<Real>::differentiate_misfit(
    Matrix<Real> const& points, Integrands<Real> const& integrands) const {
  leaky::Sweep<Real> sweep{leaky::Pass::misfit, leaky::Layout(shape_), points,
                           coefficients_of(integrands)};
  run(sweep);
  return result_;
}

template <class Real>
double LeakyMlp<Real>::flops_per_point() const {
  leaky::Layout const layout(shape_);
  double const rows = layout.rows_before(shape_.depth);
  double const forward = rows + 1;
  double const reverse = rows - shape_.depth;
  double const tangent = layout.rows_before(shape_.depth - 1);
  double const accumulate = 2 * rows;
  return 2 * shape_.width * (forward + reverse + tangent + accumulate);
}

template class LeakyMlp<float>;
template class LeakyMlp<double>;

}  // namespace ekeland
