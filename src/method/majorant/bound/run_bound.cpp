#include "method/majorant/bound/run_bound.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

namespace ekeland::majorant {
namespace {

// What occupies less of the domain than this may have unseen parts that no sample would reveal.
constexpr double least_share = 1e-6;
// Relative to the size of the solution; a smaller defect is rounding, however it is spread.
constexpr double defect_rounding = 1e-13;
// Doubt is weighed at so many output times after the start of its slab, and at the last one.
constexpr std::ptrdiff_t most_weighed_times = 32;

// The arrays that store the entry of a slab. Earlier formats lack all but the first.
std::vector<std::pair<std::string, std::vector<double*>>> arrays_of(SlabDefects& entry,
                                                                    std::size_t slab) {
  auto const name = [&](char const* kind) { return fmt::format("state/{}/slab{}", kind, slab); };
  std::vector<double*> ledger{&entry.start,
                              &entry.end,
                              &entry.magnitude,
                              &entry.norms.residual_discount,
                              &entry.norms.jump_discount,
                              &entry.norms.robin_discount};
  for (Defect const defect : all_defects) ledger.push_back(&(entry.defects.*defect));
  NarrowNorms& narrow = entry.defects.narrow;
  return {{name("ledger"), ledger},
          {name("narrow"), {&narrow.jump, &narrow.residual, &narrow.flux, &narrow.mismatch}},
          {name("layered"),
           {&entry.norms.layer_discount, &narrow.layered_jump, &narrow.layered_residual}}};
}

bool is_rounding(double square, SlabDefects const& entry) {
  return square <= std::pow(defect_rounding * entry.magnitude, 2);
}

template <class Harm>
std::string gravest(Certificate const& certificate, Harm const& harm) {
  return std::max_element(
             certificate.doubts.begin(), certificate.doubts.end(),
             [&](Doubt const& a, Doubt const& b) { return harm(a.size) < harm(b.size); })
      ->reason;
}

}  // namespace

RunBound::RunBound(ProblemAnalysis const& analysis, std::vector<double> output_times,
                   std::function<void(std::string const&)> tell)
    : analysis_(analysis),
      output_times_(std::move(output_times)),
      tell_(std::move(tell)),
      sum_(analysis) {
  assert(!output_times_.empty() && std::is_sorted(output_times_.begin(), output_times_.end()));
}

void RunBound::store(Archive& archive) const {
  archive["state/trust"] = {1.0 * exists_, 1.0 * holds_at_start_};
  for (std::size_t slab = 0; slab < sum_.entries().size(); ++slab) {
    SlabDefects entry = sum_.entries()[slab];
    for (auto const& [name, numbers] : arrays_of(entry, slab)) {
      for (double const* number : numbers) archive[name].push_back(*number);
    }
  }
}

void RunBound::restore(Archive const& archive, std::size_t slabs) {
  auto const& trust = array_in(archive, "state/trust", 2);
  exists_ = trust[0] != 0;
  holds_at_start_ = trust[1] != 0;
  for (std::size_t slab = 0; slab < slabs; ++slab) {
    SlabDefects entry;
    auto const arrays = arrays_of(entry, slab);
    for (auto const& [name, numbers] : arrays) {
      if (name != arrays.front().first && archive.count(name) == 0) continue;
      auto value = array_in(archive, name, numbers.size()).begin();
      for (double* const number : numbers) *number = *value++;
    }
    sum_.append(entry);
  }
}

void RunBound::check_hypotheses() {
  if (analysis_.objection) return withdraw(*analysis_.objection);
  if (analysis_.mismatch == Mismatch::maximum && analysis_.dimension() > 1) {
    tell_("the bound includes the largest mismatch of the Dirichlet data, as found by a search");
  }
}

std::vector<double> RunBound::contributions(SlabDefects entry, Defects const& defects) const {
  entry.defects = defects;
  entry.magnitude = 0;
  ErrorBound alone(analysis_);
  alone.append(entry);
  auto const first = std::upper_bound(output_times_.begin(), output_times_.end(), entry.start);
  std::vector<double> added(first,
                            first + std::min(output_times_.end() - first, most_weighed_times));
  added.push_back(output_times_.back());
  for (double& time : added) time = alone.bound(time);
  return added;
}

// The largest ratio of what doubt could add to what the limits do add.
double RunBound::harm(SlabDefects const& blank, Certificate const& certificate,
                      Defects const& doubtful) const {
  auto const whole = contributions(blank, certificate.upper_limits);
  auto const part = contributions(blank, doubtful);
  double largest = 0;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if (std::isnan(part[i])) return HUGE_VAL;
    if (part[i] > 0 && std::isfinite(whole[i])) largest = std::max(largest, part[i] / whole[i]);
  }
  return largest;
}

// Doubt is harmless in a part of the bound that could be that many times larger and still not
// matter.
bool RunBound::is_doubtful(SlabDefects const& blank, Certificate const& certificate) const {
  return doubt_margin * harm(blank, certificate, certificate.doubtful()) > 1;
}

void RunBound::check_certificate(SlabDefects const& entry, Certificate const& certificate) {
  if (!std::isfinite(certificate.upper_limits.total())) {
    return withdraw("a residual is not finite; the data may be singular");
  }
  double const doubtful = certificate.doubtful().weighted(sum_.loss_weights(entry)).total();
  if (is_rounding(doubtful, entry) || !is_doubtful(entry, certificate)) return;
  withdraw(
      gravest(certificate, [&](Defects const& size) { return harm(entry, certificate, size); }));
}

void RunBound::check_start(SlabDefects const& entry, Certificate const& certificate) {
  double const doubtful = certificate.doubtful().plain_jump;
  holds_at_start_ = is_rounding(doubtful, entry) ||
                    doubt_margin * doubt_margin * doubtful <= certificate.upper_limits.plain_jump;
  if (holds_at_start_ || !exists_ || output_times_.front() > 0 || certificate.doubts.empty())
    return;
  tell_("no error bound at t = 0: " +
        gravest(certificate, [](Defects const& size) { return size.plain_jump; }));
}

// The share of the domain that the smallest known layer, spot or peak occupies.
double RunBound::known_share(Slab const& slab) const {
  auto const& domain = analysis_.domain();
  double least = 1;
  for (auto const& plane : slab.sharp_planes(domain))
    least = std::min(least, crowd_at(domain, plane).width);
  for (auto const& spot : analysis_.survey.spots) {
    double share = 1;
    for (int axis = 0; axis < domain.dimension(); ++axis)
      share *= std::min(1.0, spot.width[axis] / domain.half_width(axis));
    least = std::min(least, share);
  }
  for (auto const& peak : analysis_.peaks) least = std::min(least, peak.share);
  return least;
}

void RunBound::append(SlabDefects const& blank, Slab const& slab, Certificate const& certificate,
                      SolutionSize size) {
  SlabDefects entry = blank;
  entry.defects = certificate.upper_limits;
  entry.magnitude = size.magnitude;
  check_certificate(entry, certificate);
  // Points that follow the network's own square leave no part of it unseen.
  if (slab.network().densities().empty() && size.occupied_share < least_share * known_share(slab)) {
    withdraw(
        fmt::format("the variance of its estimate is too large to trust, since the solution lives "
                    "on about {:.0e} of the domain",
                    size.occupied_share));
  }
  if (sum_.entries().empty()) check_start(entry, certificate);
  sum_.append(entry);
}

void RunBound::withdraw(std::string const& reason) {
  if (!exists_) return;
  exists_ = false;
  auto const since =
      sum_.entries().empty() ? "" : fmt::format(" after t = {:.6g}", sum_.entries().back().end);
  tell_(fmt::format("no error bound{}: {}", since, reason));
}

std::optional<double> RunBound::at(double time) const {
  double const bound = sum_.bound(time);
  if (!exists_ || !std::isfinite(bound) || (time == 0 && !holds_at_start_)) return std::nullopt;
  return bound;
}

}  // namespace ekeland::majorant
