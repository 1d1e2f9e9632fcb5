#include "method/majorant/bound/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ekeland/core/ranks.hpp"
#include "problem/survey/pieces.hpp"

namespace ekeland::majorant {
namespace {

using surveying::describe_place;
using surveying::name_of;

// In widths of a layer or spot, and in the argument of a tanh.
constexpr double window_reach = 2;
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
  if (plane.axis == domain.dimension()) return "the thin layer at the sphere";
  return fmt::format("the thin layer at x{} = {:.6g}", plane.axis + 1, plane.position);
}

std::string describe_datum(Domain const& domain, Datum datum, int face) {
  return name_of(datum) + (face == Peak::inside ? "" : " on '" + domain.face_name(face) + "'");
}

// A missed conductivity changes the operator, so its size does not limit the harm.
Omission omission_of(Datum datum, Omission const& omission) {
  return datum == Datum::conductivity ? unlimited(omission.reason) : omission;
}

// For each point, or for each of its times.
std::vector<double> values_of(Expression const& formula, DrawnPoints const& drawn, int dimension) {
  if (!formula.depends_on_time()) return formula.tabulate(0, drawn.points, dimension);
  std::vector<double> values(drawn.times.size());
  std::size_t const times = drawn.times.size() / drawn.weights.size();
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = formula(drawn.times[i], &drawn.points[i / times * dimension]);
  return values;
}

}  // namespace

Coverage::Coverage(ProblemAnalysis const& analysis, DataLandmarks const& data,
                   std::vector<SharpPlane> const& planes,
                   std::shared_ptr<SpatialNetwork const> network)
    : analysis_(&analysis),
      domain_(&analysis.domain()),
      data_(&data),
      network_(std::move(network)) {
  int const d = analysis.dimension();
  for (auto const& plane : planes) windows_.push_back({{plane}, describe_plane(*domain_, plane)});
  for (Spot const* spot : data.spots) {
    Window window{{},
                  fmt::format("the spot of {} near {}", name_of(spot->datum),
                              describe_place(spot->center, d))};
    for (int axis = 0; axis < d; ++axis)
      window.sides.push_back({axis, spot->center[axis], spot->width[axis]});
    windows_.push_back(window);
  }
  own_.in_window.resize(windows_.size());
  own_.on_face.resize(domain_->face_count());
  own_.in_period.resize(data.times.size() - 1);
  own_.peak_sums.resize(data.peaks.size());
  own_.peak_squares.resize(data.peaks.size());
  own_.highest.resize(2 * data.formulas.size(), -HUGE_VAL);
  if (network_) own_.at_front.resize(3 * static_cast<std::size_t>(network_->possible_fronts()));
}

void Coverage::add(DrawnPoints const& drawn) {
  count_places(drawn);
  count_fronts(drawn);
  weigh_peaks(drawn);
  note_values(drawn);
}

void Coverage::count_places(DrawnPoints const& drawn) {
  int const d = domain_->dimension();
  std::size_t const times = drawn.times.size() / drawn.weights.size();
  for (std::size_t p = 0; p < drawn.weights.size(); ++p) {
    double const* const x = &drawn.points[p * d];
    auto const is_near = [&](SharpPlane const& side) {
      double const coordinate = side.axis < d ? x[side.axis] : analysis_->depth(x);
      return std::abs(coordinate - side.position) <= window_reach * side.width;
    };
    for (std::size_t i = 0; i < windows_.size(); ++i)
      own_.in_window[i] += std::all_of(windows_[i].sides.begin(), windows_[i].sides.end(), is_near);
    if (drawn.faces[p] >= 0) ++own_.on_face[static_cast<std::size_t>(drawn.faces[p])];
    auto const first_cut = data_->times.begin() + 1;
    for (int q = 0; q < drawn.counted_times; ++q) {
      ++own_.in_period[std::upper_bound(first_cut, data_->times.end() - 1,
                                        drawn.times[p * times + q]) -
                       first_cut];
    }
  }
}

void Coverage::count_fronts(DrawnPoints const& drawn) {
  for (std::size_t p = 0; !own_.at_front.empty() && p < drawn.weights.size(); ++p) {
    double const* const x = &drawn.points[p * domain_->dimension()];
    auto const arguments = network_->front_arguments(*domain_, x, analysis_->depth(x));
    for (std::size_t unit = 0; unit < arguments.size(); ++unit) {
      ++own_.at_front[3 * unit + (arguments[unit] > -window_reach) +
                      (arguments[unit] > window_reach)];
    }
  }
}

void Coverage::weigh_peaks(DrawnPoints const& drawn) {
  std::size_t const d = domain_->dimension();
  for (std::size_t i = 0; i < data_->peaks.size(); ++i) {
    Peak const& peak = *data_->peaks[i];
    std::vector<double> points;
    std::vector<double> weights;
    for (std::size_t p = 0; p < drawn.weights.size(); ++p) {
      if (drawn.faces[p] != peak.face) continue;
      points.insert(points.end(), &drawn.points[p * d], &drawn.points[p * d] + d);
      weights.push_back(drawn.weights[p]);
    }
    auto const departures = peak.departures(points);
    // In units of the prediction, so that the squares of a tiny mass do not underflow.
    double const unit = peak.root_mean_square > 0 ? peak.root_mean_square : 1;
    for (std::size_t p = 0; p < weights.size(); ++p) {
      double const mass = std::pow(std::sqrt(weights[p]) * departures[p] / unit, 2);
      own_.peak_sums[i] += mass;
      own_.peak_squares[i] += mass * mass;
    }
  }
}

void Coverage::note_values(DrawnPoints const& drawn) {
  for (std::size_t i = 0; i < data_->formulas.size(); ++i) {
    Formula const& formula = data_->formulas[i];
    std::vector<double> tabulated;
    if (formula.datum == Datum::conductivity) {
      tabulated = values_of(*formula.expression, drawn, domain_->dimension());
    }
    auto const& values = tabulated.empty() ? drawn.data : tabulated;
    std::size_t const times = values.size() / drawn.weights.size();
    for (std::size_t p = 0; p < drawn.weights.size(); ++p) {
      for (std::size_t q = 0; drawn.faces[p] == formula.face && q < times; ++q) {
        own_.highest[2 * i] = std::max(own_.highest[2 * i], values[p * times + q]);
        own_.highest[2 * i + 1] = std::max(own_.highest[2 * i + 1], -values[p * times + q]);
      }
    }
  }
}

Coverage::Tally Coverage::of_all_ranks() const {
  Tally all = own_;
  for (auto* const sums : {&all.in_window, &all.on_face, &all.in_period, &all.peak_sums,
                           &all.peak_squares, &all.at_front}) {
    if (!sums->empty()) ranks::sum(sums->data(), sums->size());
  }
  for (double& value : all.highest) value = ranks::largest(value);
  return all;
}

void Coverage::check_counts(Tally const& all, std::vector<Omission>& omissions) const {
  auto const add = [&](std::string const& place) {
    omissions.push_back(unlimited("too few points fell into " + place));
  };
  for (std::size_t i = 0; i < windows_.size(); ++i) {
    if (all.in_window[i] < least_points) add(windows_[i].description);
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

void Coverage::check_peaks(Tally const& all, std::vector<Omission>& omissions) const {
  for (std::size_t i = 0; i < data_->peaks.size(); ++i) {
    if (all.peak_sums[i] * all.peak_sums[i] > least_points * all.peak_squares[i]) continue;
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
void Coverage::check_values(Tally const& all, double uniform_points,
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
  Tally const all = of_all_ranks();
  std::vector<Omission> omissions;
  check_values(all, uniform_points, omissions);
  check_peaks(all, omissions);
  check_counts(all, omissions);
  return omissions;
}

}  // namespace ekeland::majorant
