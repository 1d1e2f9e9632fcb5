#include "method/majorant/time/tolerance_shares.hpp"

#include <algorithm>
#include <cmath>

#include "method/majorant/time/thresholds.hpp"

namespace ekeland::majorant {

ToleranceShares::ToleranceShares(ProblemAnalysis const& analysis, ErrorBound const& error_bound,
                                 std::vector<SlabPlan> const& plan,
                                 std::vector<double> const& watched_times, double singular_share)
    : analysis_(analysis), error_bound_(error_bound) {
  SlabPlan const& own = plan.front();
  auto const first = std::upper_bound(watched_times.begin(), watched_times.end() - 1, own.start);
  std::vector<double> times{watched_times.back()};
  for (std::ptrdiff_t i = 0, count = watched_times.end() - first; i < count;) {
    times.push_back(first[i]);
    i += i < thresholds::most_watches / 2 ? 1 : 1 + count / thresholds::most_watches;
  }
  // The solution should be as good between output times as at them.
  if (!own.is_transient)
    times.insert(times.end(),
                 {own.start + thresholds::early_watch * (own.end - own.start), own.end});
  for (double const time : times) {
    auto const slabs = std::count_if(plan.begin(), plan.end(),
                                     [&](SlabPlan const& slab) { return slab.start < time; });
    bool const has_successor = slabs < static_cast<std::ptrdiff_t>(plan.size());
    double const sharers = static_cast<double>(slabs) + has_successor;
    watches_.push_back(
        {time, error_bound.bound(time),
         own.is_singular && singular_share > 0 ? std::min(sharers, 1 / singular_share) : sharers});
  }
  entry_.start = own.start;
  entry_.end = own.end;
  entry_.norms = error_bound.norms_for(own.start, own.end, *first, own.is_transient);
}

// Once the tolerance is lost, a slab still aims at no less than it would have had at the start.
double ToleranceShares::share(Watch const& watch, double allowed) const {
  double const left = allowed - watch.committed;
  double const slabs = watch.slabs_to_share;
  if (left > 0) return std::max(left / slabs, thresholds::least_tolerance_left * allowed / slabs);
  return std::max(allowed, thresholds::share_of_lost_bound * watch.committed) /
         (slabs + static_cast<double>(error_bound_.entries().size()));
}

double ToleranceShares::rough(double allowed) const {
  double least = HUGE_VAL;
  for (auto const& watch : watches_) {
    double const age = std::max(watch.time - entry_.end, 0.0);
    least = std::min(
        least, share(watch, allowed) * std::exp((analysis_.eigenvalue - analysis_.growth) * age));
  }
  return least;
}

double ToleranceShares::excess(Defects const& defects, double allowed) const {
  ErrorBound with_slab = error_bound_;
  SlabDefects entry = entry_;
  entry.defects = defects;
  with_slab.append(entry);
  double largest = 0;
  for (auto const& watch : watches_) {
    double const added = with_slab.bound(watch.time) - watch.committed;
    if (std::isnan(added) && std::isfinite(watch.committed)) return HUGE_VAL;
    if (added > 0) largest = std::max(largest, added / share(watch, allowed));
  }
  return largest;
}

}  // namespace ekeland::majorant
