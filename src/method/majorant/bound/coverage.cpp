#include "method/majorant/bound/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "problem/survey/pieces.hpp"

namespace ekeland::majorant {
namespace {

using surveying::describe_place;
using surveying::name_of;

// In lengths of the range that the points saw. The search that gives extremes their points stops
// at half of this, and its samples are fewer.
constexpr double well_beyond = 2;
// Relative to the datum; the search ignores a tenth of it.
constexpr double rounding = 1e-9;
// What n uniform points all missed has a share below this over n, but for a chance of 1e-5.
constexpr double unseen_points = 12;

Omission unlimited(std::string reason) {
  return {HUGE_VAL, HUGE_VAL, Peak::inside, std::move(reason)};
}

std::string describe_plane(Domain const& domain, SharpPlane const& plane) {
  if (plane.axis == domain.dimension()) return "the thin layer at the sphere or the side";
  if (plane.axis > domain.dimension())
    return fmt::format("the surroundings of hole {}", plane.axis - domain.dimension());
  return fmt::format("the thin layer at x{} = {:.6g}", plane.axis + 1, plane.position);
}

std::string describe_datum(Domain const& domain, Datum datum, int face) {
  return name_of(datum) + (face == Peak::inside ? "" : " on '" + domain.face_name(face) + "'");
}

// A missed conductivity or part changes the operator, so its size does not limit the harm.
Omission omission_of(Datum datum, Omission const& omission) {
  return datum == Datum::conductivity || datum == Datum::part ? unlimited(omission.reason)
                                                              : omission;
}

std::string describe_spot(Domain const& domain, Spot const& spot) {
  return fmt::format("the spot of {} near {}", name_of(spot.datum),
                     describe_place(spot.center, domain.dimension()));
}

std::vector<Window> windows_of(std::vector<SharpPlane> const& planes, DataLandmarks const& data,
                               int dimension) {
  std::vector<Window> windows;
  windows.reserve(planes.size() + data.spots.size());
  for (auto const& plane : planes) windows.push_back({plane});
  for (Spot const* spot : data.spots) {
    Window& window = windows.emplace_back();
    for (int axis = 0; axis < dimension; ++axis)
      window.push_back({axis, spot->center[axis], spot->width[axis]});
  }
  return windows;
}

}  // namespace

Coverage::Coverage(ProblemAnalysis const& analysis, DataLandmarks const& data,
                   std::vector<SharpPlane> const& planes,
                   std::shared_ptr<SpatialNetwork const> network)
    : domain_(&analysis.domain()),
      data_(&data),
      planes_(planes),
      tally_(analysis, data, windows_of(planes, data, analysis.dimension()), std::move(network)) {}

void Coverage::check_counts(Tally::Counts const& all, std::vector<Omission>& omissions) const {
  auto const add = [&](std::string const& place) {
    omissions.push_back(unlimited("too few points fell into " + place));
  };
  for (std::size_t i = 0; i < all.in_window.size(); ++i) {
    if (all.in_window[i] >= least_points) continue;
    add(i < planes_.size() ? describe_plane(*domain_, planes_[i])
                           : describe_spot(*domain_, *data_->spots[i - planes_.size()]));
  }
  for (int const face : data_->faces) {
    if (all.on_face[face] < least_points) add("the face '" + domain_->face_name(face) + "'");
  }
  for (std::size_t i = 0; i < all.in_period.size(); ++i) {
    if (all.in_period[i] >= least_points) continue;
    add(fmt::format("the time from {:.9g} to {:.9g}, at whose ends the data switch",
                    data_->times[i], data_->times[i + 1]));
  }
  for (std::size_t i = 0; i < all.at_front.size(); i += 3) {
    if (all.at_front[i + 1] < std::min({least_points, all.at_front[i], all.at_front[i + 2]})) {
      add(fmt::format("the steep front that unit {} of the network has formed", i / 3 + 1));
    }
  }
}

void Coverage::check_peaks(Tally::Counts const& all, std::vector<Omission>& omissions) const {
  for (std::size_t i = 0; i < data_->peaks.size(); ++i) {
    if (all.peak_sums[2 * i] * all.peak_sums[2 * i] > least_points * all.peak_sums[2 * i + 1])
      continue;
    Peak const& peak = *data_->peaks[i];
    omissions.push_back(
        omission_of(peak.datum, {std::pow(peak.root_mean_square, 2), peak.height, peak.face,
                                 fmt::format("too few points fell into the peak of {} near {}",
                                             describe_datum(*domain_, peak.datum, peak.face),
                                             describe_place(peak.center, domain_->dimension()))}));
  }
}

// A loose enclosure is no cause for doubt if the datum varies and the search found nothing. But a
// datum that looked constant must be proven so: the defect may then be 0 at every point.
void Coverage::check_values(Tally::Counts const& all, double uniform_points,
                            std::vector<Omission>& omissions) const {
  double const unseen_share = unseen_points *
                              static_cast<double>(std::max<std::size_t>(data_->faces.size(), 1)) /
                              uniform_points;
  for (std::size_t i = 0; i < data_->formulas.size(); ++i) {
    Formula const& formula = data_->formulas[i];
    Interval const seen{-all.highest[2 * i + 1], all.highest[2 * i]};
    double const slack = well_beyond * (seen.upper - seen.lower) +
                         rounding * std::max(std::abs(seen.lower), std::abs(seen.upper));
    auto const check = [&](double value, std::string const& evidence) {
      double const excess = std::max(value - seen.upper, seen.lower - value);
      if (!(excess > slack)) return;
      omissions.push_back(omission_of(
          formula.datum, {unseen_share * excess * excess, excess, formula.face,
                          fmt::format("the points saw {} from {:.3g} to {:.3g} only, but {}",
                                      describe_datum(*domain_, formula.datum, formula.face),
                                      seen.lower, seen.upper, evidence)}));
    };
    for (auto const& [value, peak] : formula.reach.extremes) {
      check(value, fmt::format("it is {:.3g} near {}, t = {:.6g}", value,
                               describe_place(peak.center, domain_->dimension()), peak.time));
    }
    if (seen.lower < seen.upper || !formula.reach.extremes.empty()) continue;
    for (double const end : {formula.reach.enclosure.lower, formula.reach.enclosure.upper})
      check(end, fmt::format("interval arithmetic cannot rule out {:.3g}", end));
  }
}

std::vector<Omission> Coverage::omissions(double uniform_points) const {
  auto const all = tally_.of_all_ranks();
  std::vector<Omission> omissions;
  check_values(all, uniform_points, omissions);
  check_peaks(all, omissions);
  check_counts(all, omissions);
  return omissions;
}

}  // namespace ekeland::majorant
