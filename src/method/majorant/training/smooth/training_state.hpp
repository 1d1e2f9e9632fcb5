#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"
#include "method/majorant/ansatz/smooth_slab.hpp"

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
struct TrainingState {
  Design design;
  SmoothSlab slab;
  double damping;
  double rows_per_parameter;
  std::vector<double> recent_losses;

  void store(Archive& archive, std::string const& prefix) const;
  // Empty if the archive has none.
  static std::optional<TrainingState> restore(Archive const& archive, std::string const& prefix,
                                              Problem const& problem,
                                              DeviceProblem const& on_device);
};

}  // namespace ekeland::majorant
