#pragma once

// The losses of a finished Minimax step against single weights.

#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"
#include "ekeland/method/options.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland {

// The paper's W^layer_{row, column}, or b^layer_row if the column is 0. All count from 1.
struct WeightName {
  int layer = 1;
  int row = 1;
  int column = 0;

  // Such as "W3[46,60]" or "b1[60]".
  std::string text() const;
};

enum class Loss {
  // The functional of the step, with the dual term as a fixed number. This is the paper's figure.
  primal_with_frozen_term,
  // The same with the dual network fixed instead, which is what training minimises.
  primal_with_frozen_network,
  // Minus the conjugate energy of the residual of the last iterate but one.
  dual
};

struct LandscapeRequest {
  Loss loss = Loss::primal_with_frozen_term;
  int step = 1;
  // If empty, the three that the paper shows, or the nearest that the network has.
  std::vector<WeightName> weights;
  // What each weight is set to, while all others keep their trained values.
  std::vector<double> values;
};

struct Landscape {
  WeightName weight;
  double trained_value = 0;
  std::vector<double> losses;
};

// On the points of the run, in double precision. Throws InputError for a step or a weight that the
// solution does not have.
std::vector<Landscape> landscapes(Problem const& problem, SolverOptions const& options,
                                  Archive const& solution, LandscapeRequest const& request);

}  // namespace ekeland
