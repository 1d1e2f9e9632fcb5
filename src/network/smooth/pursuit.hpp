#pragma once

// Orthogonal matching pursuit, as kernels: of many units, those that together best explain a
// target.

#include <vector>

#include "network/smooth/layer_tables.hpp"

namespace ekeland::smooth {

class Pursuit {
 public:
  // Columns with an entry for each point. A unit acts times the factors, and the output has a bias.
  Pursuit(tensor::Table const& factors, tensor::Table const& target);

  // What the units so far leave of the target.
  tensor::Table const& rest() const { return rest_; }

  struct Choice {
    int candidate;
    // To be added to its bias.
    double phase;
  };
  // The arguments are indexed (point, candidate). Those sines for which `shifts_phase` is 1 take
  // the phase that suits the target best. The host waits once.
  std::vector<Choice> best_units(Activation activation, tensor::Table const& arguments,
                                 tensor::Table const& shifts_phase, int count);

 private:
  // Adds a response to the basis, and takes it out of the rest.
  void choose(tensor::Table const& response);

  tensor::Table factors_;
  tensor::Table rest_;
  // Orthonormal but for columns of 0; it spans the responses of the units already chosen.
  tensor::Table basis_;
};

}  // namespace ekeland::smooth
