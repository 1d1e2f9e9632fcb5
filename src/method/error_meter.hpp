#pragma once

#include <optional>

#include "ekeland/core/views.hpp"
#include "ekeland/expression/device_expression.hpp"
#include "ekeland/method/observer.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland {

// With exact_values(), the only reader of the exact solution. What it measures goes into reports
// and nowhere else.
class ErrorMeter {
 public:
  // This rank's points, indexed (axis, point). Without weights all count alike.
  ErrorMeter(Problem const& problem, Matrix<double> points, Vector<double> weights = {});

  // Empty without an exact solution, or where that is not finite.
  template <class Real>
  std::optional<Errors> measure(double time, Vector<Real> const& values) {
    return result_of(begin(time, values));
  }

  // The same in two steps, of which only the second waits for the device.
  struct Pending {
    Download<> sums;
    Download<> largest;
  };
  template <class Real>
  Pending begin(double time, Vector<Real> const& values);
  static std::optional<Errors> result_of(Pending const& pending);

 private:
  std::optional<DeviceExpression> exact_;
  DeviceExpression at_start_;
  Matrix<double> points_;
  Vector<double> weights_;
  Vector<double> exact_values_;
  std::optional<double> time_;
};

}  // namespace ekeland
