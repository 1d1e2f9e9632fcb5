#pragma once

#include <cmath>
#include <vector>

#include "ekeland/method/observer.hpp"

namespace ekeland::majorant {

// Free parameters of the inequalities, chosen for each slab. Any values >= 0 give a true bound.
struct Norms {
  // What lies within this diffusion time of a Dirichlet face is discounted: it dies out soon.
  double residual_discount = 0;
  double jump_discount = 0;
  // A Robin residual is divided by 1 + coefficient times this, so that a large coefficient is fine.
  double robin_discount = 0;
  // In the layered norms, what lies on narrow cells is discounted by this root of a time.
  double layer_discount = 0;
};

// Other norms of the defects, which are smaller if those live on a narrow set. The first three are
// integrals of absolute values, divided by the volume. That of the mismatch is weighted by the
// width of the cells, as in cell_density.hpp. Each is infinite where it is not known.
struct NarrowNorms {
  double jump = HUGE_VAL;
  double residual = HUGE_VAL;
  double flux = HUGE_VAL;
  double mismatch = HUGE_VAL;
  // Integrals of squares, with the discount of Norms for thin layers across an axis.
  double layered_jump = HUGE_VAL;
  double layered_residual = HUGE_VAL;
};
using NarrowNorm = double NarrowNorms::*;

// Integrals over a slab, divided by the volume, of the squares of what keeps w from being exact.
struct Defects {
  double jump = 0;
  double residual = 0;
  double gap = 0;
  double flux = 0;
  // The sum over the faces of the mean of the largest square in time, or the largest square of all.
  double mismatch = 0;
  // Without a discount; this is the error at time 0.
  double plain_jump = 0;
  NarrowNorms narrow{};

  Defects weighted(Defects const& by) const;
  // Of those that the functional has.
  double total() const;
};

// nvcc needs a name for this type.
using Defect = double Defects::*;

// In the order in which checkpoints store them.
constexpr Defect all_defects[] = {&Defects::jump, &Defects::residual, &Defects::gap,
                                  &Defects::flux, &Defects::mismatch, &Defects::plain_jump};

// The parts of the functional, under the names that the output gives them.
std::vector<Term> named(Defects const& loss);

}  // namespace ekeland::majorant
