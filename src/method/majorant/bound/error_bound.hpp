#pragma once

// The error bound, from the integrals of each slab. docs/bound.md derives it.

#include <cassert>
#include <optional>
#include <vector>

#include "method/majorant/bound/problem_analysis.hpp"
#include "method/majorant/terms/term.hpp"

namespace ekeland::majorant {

struct SlabDefects {
  double start = 0;
  double end = 0;
  Norms norms;
  Defects defects;
  // The size of the numbers from which the defects were computed, for their rounding errors.
  double magnitude = 0;
};

class ErrorBound {
 public:
  explicit ErrorBound(ProblemAnalysis const& analysis);

  // `first_watched` is the first time after the start at which the bound matters.
  Norms norms_for(double start, double end, double first_watched, bool has_thin_layers) const;
  // The loss is the sum of these weights times the defects, with a mean over time for the mismatch.
  Defects loss_weights(SlabDefects const& entry) const;
  TermContext context_for(SlabDefects const& entry, DeviceProblem const& problem,
                          Slab const* previous) const;

  // In order of time.
  void append(SlabDefects const& entry) {
    assert(entry.start < entry.end && (entries_.empty() || entries_.back().end == entry.start));
    entries_.push_back(entry);
  }
  std::vector<SlabDefects> const& entries() const { return entries_; }

  // On the root mean square error at `time`; slabs that are still to come count as exact.
  double bound(double time) const;

 private:
  struct Kernels;
  struct VolumeDefect;
  Kernels kernels(double early, double late) const;
  Kernels steady_kernels() const;
  double trace_kernel(Kernels const& kernels) const;
  double absorbed_share(double early, double late) const;
  double smoothing(double age) const;
  double absorbed_mismatch(double time, double cut) const;
  double volume_term(VolumeDefect const& defect, double layer_discount, double mass, double energy,
                     double largest_value) const;
  double mismatch_gain(double age) const;
  double linear_bound(double time) const;
  double convex_bound(double time) const;
  double mismatch_bound(double time) const;

  ProblemAnalysis const* analysis_;
  std::optional<TraceConstants> sections_;
  std::vector<SlabDefects> entries_;
};

}  // namespace ekeland::majorant
