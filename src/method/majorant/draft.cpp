#include "method/majorant/draft.hpp"

#include <utility>

namespace ekeland::majorant {

void Draft::store(Archive& archive, std::string const& prefix) const {
  slab.store(archive, prefix);
  archive[prefix + "training"] = {damping, rows_per_parameter};
  archive[prefix + "recent_losses"] = recent_losses;
}

Draft Draft::restore(Archive const& archive, std::string const& prefix, Problem const& problem,
                     DeviceProblem const& on_device) {
  Slab slab = Slab::restore(archive, prefix, problem, on_device);
  auto const weights = slab.weights();
  int const depth =
      weights.architecture == Architecture::mlp ? static_cast<int>(weights.layers.size()) : 1;
  auto const& training = array_in(archive, prefix + "training", 2);
  return {{weights.architecture, weights.activation, depth},
          std::move(slab),
          training[0],
          training[1],
          array_in(archive, prefix + "recent_losses")};
}

}  // namespace ekeland::majorant
