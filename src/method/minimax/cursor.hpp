#pragma once

#include <vector>

#include "ekeland/core/archive.hpp"

namespace ekeland::minimax {

// How far the step in hand has come, apart from the networks.
struct Cursor {
  // Those done of the initial fit, or of the outer iteration: first the dual, then the primal ones.
  int epochs = 0;
  // Of the outer iterations that are complete.
  std::vector<double> functionals;
  // As the last dual training left them.
  double dual_term = 0;
  std::vector<double> previous_iterate;

  bool has_begun() const { return epochs > 0 || !functionals.empty(); }

  void store(Archive& archive) const {
    archive["state/epochs"] = {1.0 * epochs};
    archive["state/functionals"] = functionals;
    archive["state/dual_term"] = {dual_term};
    archive["state/previous_iterate"] = previous_iterate;
  }

  static Cursor restore(Archive const& archive) {
    return {static_cast<int>(array_in(archive, "state/epochs", 1)[0]),
            array_in(archive, "state/functionals"), array_in(archive, "state/dual_term", 1)[0],
            array_in(archive, "state/previous_iterate")};
  }
};

}  // namespace ekeland::minimax
