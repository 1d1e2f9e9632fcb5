#pragma once

#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"
#include "method/majorant/slab.hpp"

namespace ekeland::majorant {

struct Design {
  Architecture architecture;
  Activation activation;
  int depth;

  bool operator==(Design const& other) const {
    return architecture == other.architecture && activation == other.activation &&
           depth == other.depth;
  }
};

// A network, with what its training has learnt about how to go on.
struct Draft {
  Design design;
  Slab slab;
  double damping;
  double rows_per_parameter;
  std::vector<double> recent_losses;

  void store(Archive& archive, std::string const& prefix) const;
  static Draft restore(Archive const& archive, std::string const& prefix, Problem const& problem,
                       DeviceProblem const& on_device);
};

}  // namespace ekeland::majorant
