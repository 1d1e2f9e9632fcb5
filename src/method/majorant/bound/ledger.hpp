#pragma once

// The error bound, from the integrals of each slab. docs/bound.md derives it.

#include <vector>

#include "method/majorant/model.hpp"

namespace ekeland::majorant {

// Free parameters of the inequalities, chosen for each slab. Any values >= 0 give a true bound.
struct Norms {
  // What lies within this diffusion time of a Dirichlet face is discounted: it dies out soon.
  double residual_discount = 0;
  double jump_discount = 0;
  // A Robin residual is divided by 1 + coefficient times this, so that a large coefficient is fine.
  double robin_discount = 0;
};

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

  Defects weighted(Defects const& by) const {
    return {by.jump * jump, by.residual * residual, by.gap * gap,
            by.flux * flux, by.mismatch * mismatch, 0};
  }
  double total() const { return jump + residual + gap + flux + mismatch; }
};

// nvcc needs a name for this type.
using Defect = double Defects::*;
constexpr Defect all_defects[] = {&Defects::jump, &Defects::residual, &Defects::gap,
                                  &Defects::flux, &Defects::mismatch, &Defects::plain_jump};

struct Entry {
  double start = 0;
  double end = 0;
  Norms norms;
  Defects defects;
  // The size of the numbers from which the defects were computed, for their rounding errors.
  double magnitude = 0;
};

class Ledger {
 public:
  explicit Ledger(Model const& model) : model_(&model) {}

  // `first_watched` is the first time after the start at which the bound matters.
  Norms norms_for(double start, double end, double first_watched, bool has_thin_layers) const;
  // The loss is the sum of these weights times the defects, with a mean over time for the mismatch.
  Defects loss_weights(Entry const& entry) const;

  void append(Entry const& entry) { entries_.push_back(entry); }
  std::vector<Entry> const& entries() const { return entries_; }

  // On the root mean square error at `time`; slabs that are still to come count as exact.
  double bound(double time) const;

 private:
  struct Kernels;
  Kernels kernels(double early, double late) const;
  double trace_kernel(Kernels const& kernels) const;
  double escape(double early, double late) const;
  double linear_bound(double time) const;
  double convex_bound(double time) const;
  double mismatch_bound(double time) const;

  Model const* model_;
  std::vector<Entry> entries_;
};

}  // namespace ekeland::majorant
