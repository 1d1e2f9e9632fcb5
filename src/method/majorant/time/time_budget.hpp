#pragma once

#include <algorithm>
#include <cstddef>

#include "ekeland/core/archive.hpp"
#include "ekeland/core/ranks.hpp"
#include "ekeland/method/options.hpp"
#include "method/majorant/time/thresholds.hpp"

namespace ekeland::majorant {

// The seconds and the iterations that a run may spend, and the share of the slab in hand.
class TimeBudget {
 public:
  explicit TimeBudget(MajorantOptions const& options)
      : seconds_(options.time_budget), iteration_limit_(options.iteration_limit) {}

  // A complete run that is continued has its budget anew.
  void store(Archive& checkpoint, bool is_complete) const {
    checkpoint["state/spent"] = {spent(), 1.0 * iterations_};
    if (is_complete) checkpoint["state/spent"] = {0, 0};
  }
  void restore(Archive const& checkpoint) {
    auto const& stored = array_in(checkpoint, "state/spent", 2);
    spent_earlier_ = stored[0];
    iterations_ = static_cast<int>(stored[1]);
  }

  // All ranks must come to the same decisions, so they read one clock.
  double spent() const { return spent_earlier_ + ranks::from_first(clock_.seconds()); }
  double share_spent() const { return spent() / seconds_; }
  // Roughly: training ends early where a further round would not fit.
  bool has_limited() const {
    return iterations_ >= iteration_limit_ || share_spent() > thresholds::limiting_share;
  }
  bool is_overrun() const { return spent() > seconds_ + grace(); }
  double left_in_all() const { return std::max(seconds_ - spent(), 0.0); }
  void count_iteration() { ++iterations_; }

  // Whether so many slabs are no longer worth their set-up.
  bool is_too_late_for(std::size_t slabs) const {
    return left_for_training() <= 0 &&
           (slabs > thresholds::most_untrained_slabs ||
            spent() > thresholds::overrun_share * seconds_ + thresholds::overrun_seconds);
  }
  // Whether they would overrun the budget even without training.
  bool cannot_afford(double slabs) const {
    double const now = spent();
    return now + overhead_ * slabs > seconds_ + grace() && now > for_training();
  }
  void set_overhead_of_a_slab(double seconds) { overhead_ = seconds; }

  // Starts the first of so many slabs, which gets the time of `weight` later ones.
  void start_slab(std::size_t slabs, double weight) {
    double const later = static_cast<double>(slabs) - 1;
    double const spare = left_for_training() - overhead_ * later;
    double const share = weight / (later + weight);
    deadline_ = spent() + spare * share;
    deadline_by_clock_ = spent() + (for_training() - spent()) * share;
    slabs_ = later + 1;
  }
  // By the clock alone, and at least an even share of all that is left.
  double affordable_for_slab() const {
    return std::max(deadline_by_clock_ - spent(), left_in_all() / slabs_);
  }
  double spare_slabs(double seconds_each) const { return left_in_all() / seconds_each - slabs_; }
  double left_for_slab() const { return std::min(left_for_training(), deadline_ - spent()); }
  // What a certificate may take beyond that.
  double grace() const {
    return thresholds::least_grace_seconds + thresholds::grace_share * seconds_;
  }

 private:
  double for_training() const {
    return thresholds::training_share * seconds_ - thresholds::seconds_for_output;
  }
  double left_for_training() const {
    return iterations_ >= iteration_limit_ ? 0 : for_training() - spent();
  }

  Kokkos::Timer clock_;
  double seconds_;
  int iteration_limit_;
  double spent_earlier_ = 0;
  int iterations_ = 0;
  double deadline_ = 0;
  double deadline_by_clock_ = 0;
  double slabs_ = 1;
  double overhead_ = 0;
};

}  // namespace ekeland::majorant
