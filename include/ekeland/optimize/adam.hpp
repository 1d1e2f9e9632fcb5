#pragma once

#include <string>

#include "ekeland/core/archive.hpp"
#include "ekeland/core/views.hpp"

namespace ekeland {

struct AdamSettings {
  double beta1 = 0.9;
  double beta2 = 0.999;
  double epsilon = 1e-8;
};

// Algorithm 1 of Kingma and Ba (2015). The moments are double in either precision, because the
// square of a gradient leaves the range of a float long before the gradient does.
class Adam {
 public:
  Adam(int parameter_count, AdamSettings const& settings);

  void restart();
  // Under the names `prefix`moments and `prefix`steps.
  void store(Archive& archive, std::string const& prefix) const;
  void restore(Archive const& archive, std::string const& prefix);

  template <class Real>
  void step(Vector<Real> const& parameters, Vector<double> const& gradient, double learning_rate);

 private:
  AdamSettings settings_;
  Matrix<double> moments_;
  int steps_ = 0;
};

}  // namespace ekeland
