#pragma once

// How fast the reaction, the drift and the faces can make an error grow. docs/bound.md derives it.

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "method/majorant/ansatz/equation.hpp"

namespace ekeland::majorant {

struct Growth {
  // Holds the exact solution, with a margin. It is sought only if some term is not linear.
  Interval range{-HUGE_VAL, HUGE_VAL};
  // At least the derivative of the reaction over the capacity, with a minus and with a plus. The
  // second may be infinite.
  double of_reaction = 0;
  double damping = 0;
  double of_drift = 0;
  // For each face, at most what it takes away of a unit error, and not negative.
  std::vector<double> transfers;
  // The faces through which the drift brings in more than they take away, and at most how fast.
  std::vector<int> leaking_faces;
  double leak = 0;
  // The rates are then mere guesses.
  std::optional<std::string> objection;
};

// Beyond the range it continues the reaction and the outflows linearly, and the conductivity as a
// constant. The solution stays the same, and the rates then hold for all u.
Growth confine(Equation& problem);

}  // namespace ekeland::majorant
