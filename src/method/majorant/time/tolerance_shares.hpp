#pragma once

#include <vector>

#include "method/majorant/bound/error_bound.hpp"
#include "method/majorant/time/schedule.hpp"

namespace ekeland::majorant {

// Shares what is left of the tolerance among the slabs still to come.
class ToleranceShares {
 public:
  // The first slab of the plan is the one in question.
  ToleranceShares(ProblemAnalysis const& analysis, ErrorBound const& error_bound,
                  std::vector<SlabPlan> const& plan, std::vector<double> const& watched_times,
                  double singular_share = 0);

  SlabDefects const& blank_entry() const { return entry_; }
  // About what a slab may add at its end, for an error of `allowed` in all.
  double rough(double allowed) const;
  // The largest ratio, over the watched times, of what the defects add to what they may add.
  double excess(Defects const& defects, double allowed) const;

 private:
  struct Watch {
    double time;
    double committed;
    double slabs_to_share;
  };

  double share(Watch const& watch, double allowed) const;

  ProblemAnalysis const& analysis_;
  ErrorBound const& error_bound_;
  SlabDefects entry_;
  std::vector<Watch> watches_;
};

}  // namespace ekeland::majorant
