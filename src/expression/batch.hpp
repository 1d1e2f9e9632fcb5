#pragma once

#include <cstddef>

#include "ekeland/expression/code.hpp"

namespace ekeland {

// Times and points, on the host, at which one pass of the interpreter evaluates a formula.
struct FormulaBatch {
  static constexpr int capacity = 32;

  int size = 0;
  double times[capacity];
  // Coordinate i of point k is at coordinates[offsets[k] + i * axis_stride].
  double const* coordinates = nullptr;
  std::ptrdiff_t axis_stride = 1;
  std::ptrdiff_t offsets[capacity];

  // Writes `size` values. They can differ from those of single points in the last few digits.
  void evaluate(Instruction const* code, int length, double* values) const;
};

}  // namespace ekeland
