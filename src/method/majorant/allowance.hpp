#pragma once

#include <vector>

#include "method/majorant/bound/ledger.hpp"
#include "method/majorant/schedule.hpp"

namespace ekeland::majorant {

// Shares what is left of the tolerance among the slabs still to come.
class Allowance {
 public:
  // The first slab of the plan is the one in question.
  Allowance(Model const& model, Ledger const& ledger, std::vector<SlabPlan> const& plan,
            std::vector<double> const& watched_times);

  Entry const& blank_entry() const { return entry_; }
  // About what a slab may add at its end, for an error of `allowed` in all.
  double rough(double allowed) const;
  // The largest ratio, over the watched times, of what the defects add to what they may add.
  double excess(Defects const& defects, double allowed) const;

 private:
  struct Watch {
    double time;
    double committed;
    int slabs_to_share;
  };

  double share(Watch const& watch, double allowed) const;

  Model const& model_;
  Ledger const& ledger_;
  Entry entry_;
  std::vector<Watch> watches_;
};

}  // namespace ekeland::majorant
