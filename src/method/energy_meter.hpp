#pragma once

#include <memory>
#include <optional>

#include "ekeland/core/tiled.hpp"
#include "ekeland/expression/device_expression.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland {

// The energy phi(u): the integral of conductivity psi(grad u) + F(u) over the domain.
class EnergyMeter {
 public:
  explicit EnergyMeter(Problem const& problem);

  // Points and gradients are this rank's, indexed (axis, point); the weights of all ranks give a
  // mean. The host does not wait for it.
  Download<> begin(Matrix<double> const& points, Vector<double> const& weights,
                   Vector<double> const& values, Matrix<double> const& gradients, double time = 0);
  // Empty on overflow.
  std::optional<double> result_of(Download<> const& pending) const;

 private:
  std::shared_ptr<Energy const> energy_;
  DeviceExpressionList conductivity_;
  DeviceExpression potential_;
  double log_volume_;
  Buffer memory_{"ekeland::method::energy_densities"};
};

}  // namespace ekeland
