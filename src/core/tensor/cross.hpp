#pragma once

// Cross approximation: a tensor train from the values of an array along a few lines.

#include <functional>
#include <vector>

#include "core/tensor/fibres.hpp"
#include "ekeland/core/random.hpp"

namespace ekeland::tensor {

struct CrossSettings {
  // For the root mean square error over the entries.
  double tolerance;
  int most_rank;
  // Random lines that each sweep tries beside those that it has chosen.
  int probes;
  RandomStream random;
  // Multi-indices that lines must pass through, since random ones could miss what lies there.
  std::vector<std::vector<int>> landmarks{};
  // Values that are so many times this, and the root mean square, may have an error of so many
  // times the tolerance. In high dimension the largest values can exceed both by many decades.
  double typical_value = HUGE_VAL;
  // For an array that lives on faces: how many of the last indices of each axis stand for one. Its
  // entries must be 0 unless exactly one index is such.
  std::vector<int> faces{};
  // A train for a similar array, whose lines are tried first. It may be empty.
  Train guess{};
  // Called between sweeps. It may throw.
  std::function<void()> pause = [] {};
};

struct CrossResult {
  // Empty if all values seen were 0.
  Train train;
  // Whether it met the tolerance on new lines.
  bool has_converged;
};

// `sizes` has the leading size first.
CrossResult cross(FibreValues const& values, std::vector<int> const& sizes,
                  CrossSettings const& settings);

}  // namespace ekeland::tensor
