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

// How a family of networks likes its slabs.
struct SlabHabits {
  // A slab ends at most this many times as long after an onset as it starts.
  double grading;
  // After a slab has been too long, later ones grow by this factor.
  double regrowth;
  // Its errors stay within the thin layers that cause them, and so soon count for little.
  bool has_local_errors;
  // Its first iteration on a slab is a whole solve, so a limit on iterations is no reason to hurry.
  bool solves_at_once;
  // A singular slab may use this share of the tolerance that is left, if that is more than an equal
  // one.
  double singular_share = 0;
  // The slabs that are still to come, which share tolerance and budget, are counted with regrowth.
  bool plans_with_regrowth = solves_at_once;
  // Later slabs start from a trained network, so the present one gets the time of so many of them.
  double weight_of_present_slab = 2;
};

// What the thin layers of a slab ask of its ansatz.
struct SlabLayers {
  // Their number and order are the same for all slabs.
  std::vector<Input> inputs;
  std::vector<double> face_widths;
  // For each face, how thick its layer is at the end of the slab; 0 if it has none.
  std::vector<double> thicknesses{};
};

}  // namespace ekeland::majorant
