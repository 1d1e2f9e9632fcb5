#include "method/minimax/game.hpp"

#include <cmath>
#include <limits>

#include "core/convert.hpp"
#include "core/reduce.hpp"
#include "ekeland/core/ranks.hpp"
#include "ekeland/geometry/device_domain.hpp"

namespace ekeland::minimax {
namespace {

enum Stream { point_stream, primal_stream, dual_stream };
// Enumerators, because a View takes its indices by reference and a constant has no address on a
// GPU.
enum : int { quadratic = SumsAndGradients::quadratic, linear = SumsAndGradients::linear };

// Dividing epsilon by the volume too leaves the steps of Adam as they are in the paper.
AdamSettings adam_settings(MinimaxOptions const& options, double volume) {
  return {options.adam_beta1, options.adam_beta2,
          std::fmax(options.adam_epsilon / volume, std::numeric_limits<double>::min())};
}

template <class Real>
KOKKOS_FUNCTION double squared_length(Matrix<Real> const& vectors, int p) {
  double sum = 0;
  for (int axis = 0; axis < vectors.extent_int(0); ++axis) {
    sum += static_cast<double>(vectors(axis, p)) * vectors(axis, p);
  }
  return sum;
}

template <int Count, class Add>
Sums<Count> sum_over_all_points(std::string const& label, int own_count, Add const& add) {
  auto sums = sum_over<Count>(label, own_count, add);
  ranks::sum(sums.entries, Count);
  return sums;
}

}  // namespace

LeakyShape shape_of(MinimaxNetworkOptions const& options, int dimension) {
  return {dimension, options.width, options.depth, options.leak};
}

template <class Real>
Player<Real>::Player(LeakyShape const& shape, int point_count, AdamSettings const& settings)
    : network(shape),
      integrands(point_count),
      gradient("ekeland::minimax::gradient", shape.parameter_count()),
      adam(shape.parameter_count(), settings),
      values("ekeland::minimax::values", point_count) {}

template <class Real>
void Player<Real>::store(Archive& archive, std::string const& prefix) const {
  archive[prefix + "weights"] = to_host(network.parameters());
  adam.store(archive, prefix + "adam_");
}

template <class Real>
void Player<Real>::restore(Archive const& archive, std::string const& prefix) {
  copy_to_device(network.parameters(),
                 array_in(archive, prefix + "weights", network.parameters().size()));
  adam.restore(archive, prefix + "adam_");
}

template <class Real>
Game<Real>::Game(Problem const& problem, MinimaxOptions const& options, std::uint64_t seed)
    : interior_count_(options.interior_points),
      volume_(std::exp(problem.domain.log_volume())),
      boundary_mass_(options.penalty * problem.domain.boundary_area_over_volume() *
                     options.interior_points / options.boundary_points),
      diffusivity_(problem.conductivity[0].constant() / problem.capacity),
      capacity_(problem.capacity),
      initial_condition_(problem.initial_condition),
      source_(problem.source),
      own_(own_clustered_points(problem.domain, options.interior_points, options.boundary_points,
                                {seed, point_stream})),
      inputs_("ekeland::minimax::inputs", own_.points.extent(0), own_.points.extent(1)),
      gradients_("ekeland::minimax::gradients", own_.points.extent(0), own_.points.extent(1)),
      primal_(shape_of(options.primal, problem.dimension()), own_.points.extent_int(1),
              adam_settings(options, volume_)),
      dual_(shape_of(options.dual, problem.dimension()), own_.points.extent_int(1),
            adam_settings(options, volume_)) {
  convert(own_.points, inputs_);
  copy_to_device(primal_.network.parameters(),
                 glorot_parameters(primal_.network.shape(), {seed, primal_stream}));
  copy_to_device(dual_.network.parameters(),
                 glorot_parameters(dual_.network.shape(), {seed, dual_stream}));
}

template <class Real>
void Game<Real>::begin_fit() {
  auto const w = primal_.integrands;
  auto const points = own_.points;
  auto const initial_condition = initial_condition_;
  auto const sums = sum_over_all_points<1>(
      "ekeland::minimax::begin_fit", own_.interior_count, KOKKOS_LAMBDA(int p, Sums<1>& sum) {
        double const value = initial_condition(0, Column<double>(points, p));
        w.reference(p) = value;
        w.mass(p) = 1;
        sum[0] += value * value;
      });
  a_priori_rms_ = std::sqrt(sums[0] / interior_count_);
}

template <class Real>
void Game<Real>::fit_gradient() {
  auto const result = primal_.network.differentiate_misfit(inputs_, primal_.integrands);
  auto const gradient = primal_.gradient;
  double const weight = 1.0 / interior_count_;
  Kokkos::parallel_for(
      "ekeland::minimax::fit_gradient", Range(0, gradient.extent_int(0)),
      KOKKOS_LAMBDA(int i) { gradient(i) = weight * result.gradients(quadratic, i); });
}

// With the reference c = u_previous + dt f, the inner product (w - c, w) is e^2 + c e in e = w - c.
template <class Real>
void Game<Real>::begin_step(double start, double end) {
  step_ = end - start;
  evaluate_primal();
  auto const previous = primal_.values;
  auto const w = primal_.integrands;
  auto const v = dual_.integrands;
  auto const points = own_.points;
  auto const source = source_;
  int const interior_count = own_.interior_count;
  double const source_factor = step_ / capacity_;
  double const stiffness = 0.5 * diffusivity_ * step_;
  double const boundary_mass = boundary_mass_;
  auto const sums = sum_over_all_points<1>(
      "ekeland::minimax::begin_step", points.extent_int(1), KOKKOS_LAMBDA(int p, Sums<1>& sum) {
        if (p >= interior_count) {
          w.mass(p) = v.mass(p) = boundary_mass;
          return;
        }
        double const reference =
            previous(p) + source_factor * source(end, Column<double>(points, p));
        w.reference(p) = w.slope(p) = reference;
        w.stiffness(p) = stiffness;
        w.mass(p) = v.stiffness(p) = 1;
        sum[0] += reference * reference;
      });
  a_priori_rms_ = std::sqrt(sums[0] / interior_count_);
}

template <class Real>
FunctionalTerms Game<Real>::freeze_primal() {
  primal_.network.evaluate(inputs_, primal_.values, gradients_);
  auto const values = primal_.values;
  auto const gradients = gradients_;
  auto const w = primal_.integrands;
  auto const residual = dual_.integrands.load;
  int const interior_count = own_.interior_count;
  double const step = step_;
  auto const sums = sum_over_all_points<3>(
      "ekeland::minimax::freeze_primal", values.extent_int(0), KOKKOS_LAMBDA(int p, Sums<3>& sum) {
        double const value = values(p);
        if (p >= interior_count) {
          sum[2] += value * value;
          return;
        }
        residual(p) = (w.reference(p) - value) / step;
        sum[0] += squared_length(gradients, p);
        sum[1] += (value - w.reference(p)) * value;
      });
  double const weight = volume_per_point();
  return {0.5 * diffusivity_ * step * weight * sums[0], 0, weight * sums[1],
          boundary_mass_ * weight * sums[2]};
}

template <class Real>
void Game<Real>::dual_gradient() {
  auto const result = dual_.network.differentiate(inputs_, dual_.integrands);
  auto const gradient = dual_.gradient;
  double const weight = 1 / (2 * diffusivity_ * interior_count_);
  Kokkos::parallel_for(
      "ekeland::minimax::dual_gradient", Range(0, gradient.extent_int(0)), KOKKOS_LAMBDA(int i) {
        double const norm = result.sums(quadratic);
        double const ratio = norm == 0 ? 0 : result.sums(linear) / norm;
        gradient(i) = weight * ratio *
                      (ratio * result.gradients(quadratic, i) - 2 * result.gradients(linear, i));
      });
}

template <class Real>
double Game<Real>::freeze_dual() {
  dual_.network.evaluate(inputs_, dual_.values, gradients_);
  auto const values = dual_.values;
  auto const gradients = gradients_;
  auto const v = dual_.integrands;
  auto const test_function = primal_.integrands.load;
  int const interior_count = own_.interior_count;
  auto const sums = sum_over_all_points<2>(
      "ekeland::minimax::freeze_dual", values.extent_int(0), KOKKOS_LAMBDA(int p, Sums<2>& sum) {
        double const value = values(p);
        if (p < interior_count) test_function(p) = value;
        sum[quadratic] += v.stiffness(p) * squared_length(gradients, p) + v.mass(p) * value * value;
        sum[linear] += v.load(p) * value;
      });
  dual_norm_ = sums[quadratic];
  if (dual_norm_ == 0) return 0;
  return step_ * volume_per_point() * sums[linear] * sums[linear] / (2 * diffusivity_ * dual_norm_);
}

// The dual term depends on w through its residual. Taking it as a number, as line 7 of the paper's
// algorithm reads, would halve the solution at each step.
template <class Real>
void Game<Real>::primal_gradient() {
  auto const result = primal_.network.differentiate(inputs_, primal_.integrands);
  auto const gradient = primal_.gradient;
  double const weight = 1.0 / interior_count_;
  double const dual_factor = dual_norm_ == 0 ? 0 : 1 / (diffusivity_ * step_ * dual_norm_);
  Kokkos::parallel_for(
      "ekeland::minimax::primal_gradient", Range(0, gradient.extent_int(0)), KOKKOS_LAMBDA(int i) {
        gradient(i) = weight * (result.gradients(quadratic, i) +
                                dual_factor * result.sums(linear) * result.gradients(linear, i));
      });
}

template <class Real>
double Game<Real>::primal_rms() const {
  auto const values = primal_.values;
  auto const sums = sum_over_all_points<1>(
      "ekeland::minimax::primal_rms", own_.interior_count,
      KOKKOS_LAMBDA(int p, Sums<1>& sum) { sum[0] += static_cast<double>(values(p)) * values(p); });
  return std::sqrt(sums[0] / interior_count_);
}

template struct Player<float>;
template struct Player<double>;
template class Game<float>;
template class Game<double>;

}  // namespace ekeland::minimax
