#pragma once

#include <vector>

#include "ekeland/network/inputs.hpp"

namespace ekeland::majorant {

struct SlabPlan {
  double start;
  double end;
  // Whether it starts at a contradiction that no polynomial in time resolves.
  bool is_singular;
  // Whether it lies in the early life of thin layers, whose errors may be left to die out.
  bool is_transient;
};

// What the thin layers of a slab ask of its ansatz.
struct SlabLayers {
  // Their number and order are the same for all slabs.
  std::vector<Input> inputs;
  std::vector<double> face_widths;
};

}  // namespace ekeland::majorant
