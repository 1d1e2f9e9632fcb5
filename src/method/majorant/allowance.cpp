#include "method/majorant/allowance.hpp"

#include <algorithm>
#include <cmath>

namespace ekeland::majorant {
namespace {

// Enough to follow the bound through a run with thousands of output times.
constexpr std::ptrdiff_t most_watches = 64;

}  // namespace

Allowance::Allowance(Model const& model, Ledger const& ledger, std::vector<SlabPlan> const& plan,
                     std::vector<double> const& watched_times)
    : model_(model), ledger_(ledger) {
  SlabPlan const& own = plan.front();
  auto const first = std::upper_bound(watched_times.begin(), watched_times.end() - 1, own.start);
  std::vector<double> times{watched_times.back()};
  for (std::ptrdiff_t i = 0, count = watched_times.end() - first; i < count;) {
    times.push_back(first[i]);
    i += i < most_watches / 2 ? 1 : 1 + count / most_watches;
  }
  // The solution should be as good between output times as at them.
  if (!own.is_transient)
    times.insert(times.end(), {own.start + 0.01 * (own.end - own.start), own.end});
  for (double const time : times) {
    auto const slabs = std::count_if(plan.begin(), plan.end(),
                                     [&](SlabPlan const& slab) { return slab.start < time; });
    bool const has_successor = slabs < static_cast<std::ptrdiff_t>(plan.size());
    watches_.push_back({time, ledger.bound(time), static_cast<int>(slabs) + has_successor});
  }
  entry_.start = own.start;
  entry_.end = own.end;
  entry_.norms = ledger.norms_for(own.start, own.end, *first, own.is_transient);
}

// Once the tolerance is lost, a slab still aims at no less than it would have had at the start.
double Allowance::share(Watch const& watch, double allowed) const {
  double const left = allowed - watch.committed;
  double const slabs = watch.slabs_to_share;
  if (left > 0) return std::max(left / slabs, 0.02 * allowed / slabs);
  return std::max(allowed, 0.3 * watch.committed) /
         (slabs + static_cast<double>(ledger_.entries().size()));
}

double Allowance::rough(double allowed) const {
  double least = HUGE_VAL;
  for (auto const& watch : watches_) {
    double const age = std::max(watch.time - entry_.end, 0.0);
    least = std::min(least,
                     share(watch, allowed) * std::exp((model_.eigenvalue - model_.growth) * age));
  }
  return least;
}

double Allowance::excess(Defects const& defects, double allowed) const {
  Ledger with_slab = ledger_;
  Entry entry = entry_;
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
