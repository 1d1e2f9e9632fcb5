#include "method/energy_meter.hpp"

#include <cmath>

#include "core/reduce.hpp"
#include "ekeland/core/ranks.hpp"
#include "ekeland/geometry/device_domain.hpp"
#include "method/energy_of.hpp"

namespace ekeland {

EnergyMeter::EnergyMeter(Problem const& problem)
    : energy_(energy_of(problem)),
      conductivity_(problem.conductivity),
      potential_(problem.potential.value_or(Expression(0.0))),
      log_volume_(problem.domain.log_volume()) {}

Download<> EnergyMeter::begin(Matrix<double> const& points, Vector<double> const& weights,
                              Vector<double> const& values, Matrix<double> const& gradients,
                              double time) {
  int const count = weights.extent_int(0);
  std::size_t const size = count;
  double* const lengths = memory_.vector(6 * size).data();
  double* const scales = lengths + size;
  double* const densities = scales + size;
  auto const conductivity = conductivity_;
  auto const potential = potential_;
  Kokkos::parallel_for(
      "ekeland::method::gradient_lengths", Range(0, count), KOKKOS_LAMBDA(int p) {
        Column<double> const x(points, p);
        scales[p] = conductivity(0, time, x, values(p));
        double square = 0;
        for (int axis = 0; axis < points.extent_int(0); ++axis) {
          double const stretch = conductivity.size() > 1 && scales[p] > 0
                                     ? conductivity(axis, time, x, values(p)) / scales[p]
                                     : 1;
          square += stretch * gradients(axis, p) * gradients(axis, p);
        }
        lengths[p] = sqrt(square);
      });
  energy_->evaluate({count, lengths, lengths, 1, densities, densities + size, densities + 2 * size,
                     densities + 3 * size, nullptr});
  auto const mean = sums_on_device<1>(
      "ekeland::method::energy", count, KOKKOS_LAMBDA(int p, Sums<1>& sum) {
        sum[0] += weights(p) *
                  (scales[p] * densities[p] + potential(0, Column<double>(points, p), values(p)));
      });
  return Download<>(mean);
}

std::optional<double> EnergyMeter::result_of(Download<> const& pending) const {
  double const energy = ranks::sum(pending[0]) * std::exp(log_volume_);
  return std::isfinite(energy) ? std::optional(energy) : std::nullopt;
}

}  // namespace ekeland
