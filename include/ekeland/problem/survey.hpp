#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ekeland/problem/problem.hpp"

namespace ekeland {

// The capacity and the drift count as conductivity. The last is the formula of a part of a face.
enum class Datum { initial_condition, conductivity, source, boundary, part };

// A plane x[axis] = position, or a time, across which a datum or its derivative jumps, or changes
// within so thin a layer that it may as well.
struct Break {
  static constexpr int time = -1;

  Datum datum;
  // Or Break::time.
  int axis;
  double position;
  // The half-width of the transition; 0 for a true jump or kink.
  double width;
  // The largest jumps seen, of the value and of its derivative along the axis.
  double value_jump;
  double slope_jump;
};

// A spot, so small that evenly spread points could all miss it, where a datum differs from its
// surroundings. The half-widths are infinite along what it is not narrow in. A spot of a boundary
// value has its centre on a face and no finite width across it, and stands for every face it meets.
struct Spot {
  Datum datum;
  std::vector<double> center;
  std::vector<double> width;
  double time;
  double duration;
  // How far the datum departs from its surroundings.
  double height;
};

struct Survey {
  // Sorted by datum, axis and position.
  std::vector<Break> breaks;
  std::vector<Spot> spots;
  // Set if the data have narrow features that the lists above do not cover; says which and where.
  std::optional<std::string> unresolved;
  // Every entry is smooth, nowhere steep or narrow, has finite derivatives on the closed domain and
  // agrees across periodic faces. False when in doubt.
  bool conductivity_is_regular = false;
  // Every boundary value has a finite time derivative that is nowhere steep and does not jump.
  bool boundary_is_regular = false;
};

// Searches the data, never the exact solution, for what sampling alone would miss. Requires a
// problem that validate accepts.
Survey survey(Problem const& problem);

}  // namespace ekeland
