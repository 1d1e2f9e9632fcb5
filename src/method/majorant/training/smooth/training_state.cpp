#include "method/majorant/training/smooth/training_state.hpp"

#include <utility>

#include "network/smooth/architectures.hpp"

namespace ekeland::majorant {

void TrainingState::store(Archive& archive, std::string const& prefix) const {
  slab.store(archive, prefix);
  archive[prefix + "training"] = {damping, rows_per_parameter};
  archive[prefix + "recent_losses"] = recent_losses;
}

std::optional<TrainingState> TrainingState::restore(Archive const& archive,
                                                    std::string const& prefix,
                                                    Problem const& problem,
                                                    DeviceProblem const& on_device) {
  if (archive.count(prefix + "training") == 0) return std::nullopt;
  auto slab = SmoothSlab::restore(archive, prefix, problem, on_device);
  auto const& weights = slab.weights();
  Design const design{weights.architecture, weights.activation,
                      smooth::rules_of(weights.architecture).depth(weights)};
  auto const& training = array_in(archive, prefix + "training", 2);
  return TrainingState{design, std::move(slab), training[0], training[1],
                       array_in(archive, prefix + "recent_losses")};
}

}  // namespace ekeland::majorant
