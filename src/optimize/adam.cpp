#include "ekeland/optimize/adam.hpp"

#include <cmath>

namespace ekeland {

Adam::Adam(int parameter_count, AdamSettings const& settings)
    : settings_(settings), moments_("ekeland::optimize::adam_moments", 2, parameter_count) {}

void Adam::restart() {
  fill(moments_, 0.0);
  steps_ = 0;
}

void Adam::store(Archive& archive, std::string const& prefix) const {
  archive[prefix + "moments"] = to_host(moments_);
  archive[prefix + "steps"] = {1.0 * steps_};
}

void Adam::restore(Archive const& archive, std::string const& prefix) {
  copy_to_device(moments_, array_in(archive, prefix + "moments", moments_.size()));
  steps_ = static_cast<int>(array_in(archive, prefix + "steps", 1)[0]);
}

template <class Real>
void Adam::step(Vector<Real> const& parameters, Vector<double> const& gradient,
                double learning_rate) {
  ++steps_;
  auto const settings = settings_;
  auto const moments = moments_;
  double const rate = learning_rate / (1 - std::pow(settings.beta1, steps_));
  double const correction = 1 / (1 - std::pow(settings.beta2, steps_));
  Kokkos::parallel_for(
      "ekeland::optimize::adam", Range(0, parameters.extent_int(0)), KOKKOS_LAMBDA(int i) {
        double const g = gradient(i);
        double const mean = settings.beta1 * moments(0, i) + (1 - settings.beta1) * g;
        double const square = settings.beta2 * moments(1, i) + (1 - settings.beta2) * g * g;
        moments(0, i) = mean;
        moments(1, i) = square;
        parameters(i) -= rate * mean / (sqrt(correction * square) + settings.epsilon);
      });
}

template void Adam::step(Vector<float> const&, Vector<double> const&, double);
template void Adam::step(Vector<double> const&, Vector<double> const&, double);

}  // namespace ekeland
