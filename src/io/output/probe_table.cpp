#include "probe_table.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ekeland {
namespace {

// As RFC 4180 has it.
std::string cell(std::string const& text) {
  if (text.find_first_of(",;\"") == std::string::npos) return text;
  std::string quoted = "\"";
  for (char const c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace

ProbeTable::ProbeTable(Deck const& deck) : deck_(deck) {
  for (auto const& probe : deck.probes) {
    points_.insert(points_.end(), probe.point.begin(), probe.point.end());
    text_ += "," + cell(probe.name);
  }
  for (auto const& probe : deck.probes) {
    if (deck.problem.exact_solution) text_ += "," + cell(probe.name + " exact");
  }
  text_ += '\n';
}

void ProbeTable::extend(Solution const& solution) {
  double const reached = solution.reached_time();
  if (deck_.problem.is_steady) rows_ = std::max(rows_, deck_.probe_intervals);
  for (; rows_ <= deck_.probe_intervals; ++rows_) {
    double const time = deck_.problem.final_time * rows_ / deck_.probe_intervals;
    if (time > reached * (1 + 1e-12)) return;
    auto values = solution.values(std::min(time, reached), points_);
    for (auto const& probe : deck_.probes) {
      if (deck_.problem.exact_solution)
        values.push_back(deck_.problem.exact_at(time)(time, probe.point.data()));
    }
    text_ += fmt::format("{:.15g},{}\n", time, fmt::join(values, ","));
  }
}

}  // namespace ekeland
