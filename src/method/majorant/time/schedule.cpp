#include "method/majorant/time/schedule.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/composite/composite.hpp"
#include "method/majorant/ansatz/ansatz.hpp"
#include "method/majorant/time/thresholds.hpp"

namespace ekeland::majorant {

Schedule::Schedule(ProblemAnalysis const& analysis, SlabHabits habits)
    : analysis_(&analysis), habits_(habits) {
  auto const& bounds = analysis.period_bounds;
  for (std::size_t e = 0; e + 1 < bounds.size(); ++e) {
    periods_.push_back({bounds[e], bounds[e + 1], HUGE_VAL, HUGE_VAL, bounds[e]});
  }
  layers_ = find_layers(analysis);
  if (auto const curved = curved_layer(analysis)) layers_.push_back(*curved);
  if (!analysis.problem.is_steady) return;
  for (ThinLayer& layer : layers_) layer.onsets.clear();
}

int Schedule::axis_across(ThinLayer const& layer) const {
  return layer.face == ThinLayer::inside ? layer.axis
                                         : analysis_->geometry().axis_across(layer.face);
}

double Schedule::extent(ThinLayer const& layer) const {
  return 2 * analysis_->domain().half_width(axis_across(layer));
}

double Schedule::diffusivity(ThinLayer const& layer) const {
  return analysis_->typical_diffusivity[axis_across(layer)];
}

// The longest first slab whose error in the layer does not matter.
double Schedule::harmless_length(ThinLayer const& layer, ThinLayer::Onset const& onset,
                                 double allowed_error, double first_output) const {
  Period const& period = periods_[period_at(onset.time)];
  double const settling =
      std::pow(thresholds::thick_layer * extent(layer), 2) / (4 * diffusivity(layer));
  bool const is_discounted =
      layer.face != ThinLayer::inside && analysis_->energy->is_quadratic() &&
      analysis_->problem.condition_on(layer.face).type == BoundaryType::dirichlet;
  double const horizon = std::min(first_output - onset.time, settling);
  double length = period.end - period.start;
  for (; length > shortest_first_slab(onset.time); length /= thresholds::first_slab_shrinkage) {
    double const spread = 2 * std::sqrt(diffusivity(layer) * length);
    if (spread < layer.width) return length;
    double const width = std::min(spread, extent(layer));
    double const height =
        thresholds::error_of_value * onset.value +
        thresholds::error_of_slope * onset.slope * width +
        thresholds::error_of_rate * onset.rate * width * width / (4 * diffusivity(layer));

    double const root_share = std::sqrt(width / extent(layer));
    double discount = is_discounted ? std::min(1.0, std::sqrt(length / horizon)) : 1;
    if (!analysis_->has_spectrum && analysis_->energy->is_quadratic()) {
      discount = 1;
    } else if (habits_.has_local_errors) {
      double const later_spread = std::sqrt(diffusivity(layer) * horizon / analysis_->dimension());
      discount = std::min(1.0, thresholds::weight_of_local_error * std::sqrt(width / later_spread));
    }
    if (height * root_share * discount <= thresholds::share_of_a_layer * allowed_error) break;
  }
  return length == period.end - period.start ? HUGE_VAL : length;
}

// Whether a high degree in time follows the layer from its start. In high dimension that is far
// cheaper than the many slabs after a singular start.
bool Schedule::is_resolved(ThinLayer const& layer, double length) const {
  return habits_.has_local_errors && analysis_->dimension() >= least_high_dimension &&
         2 * std::sqrt(diffusivity(layer) * length) < layer.width;
}

void Schedule::fit_to(double allowed_error, double tolerance,
                      std::vector<double> const& output_times) {
  watched_.assign(std::upper_bound(output_times.begin(), output_times.end(), 0.0),
                  output_times.end());
  std::vector<ThinLayer> kept;
  for (ThinLayer layer : layers_) {
    std::vector<ThinLayer::Onset> onsets;
    for (auto const& onset : layer.onsets) {
      Period& period = periods_[period_at(onset.time)];
      double const next_output =
          *std::upper_bound(output_times.begin(), output_times.end() - 1, onset.time);
      double const length = harmless_length(layer, onset, allowed_error, next_output);
      double const settling =
          std::pow(thresholds::thick_layer * extent(layer), 2) / (4 * diffusivity(layer));
      period.first_length = std::min(period.first_length, length);
      if (length >= settling || is_resolved(layer, length)) continue;
      period.settled = std::max(period.settled, std::min(onset.time + settling, next_output));
      onsets.push_back(onset);
    }
    layer.onsets = onsets;
    if (layer.kind != ThinLayer::Kind::spreading || !onsets.empty()) kept.push_back(layer);
  }
  layers_ = kept;
  for (Period& period : periods_) {
    period.longest = length_resolving_data(*analysis_, period.start, period.end, tolerance);
    double const growth = analysis_->rates.of_reaction - analysis_->eigenvalue;
    if (growth > 0 && !analysis_->problem.is_steady)
      period.longest = std::min(period.longest, thresholds::longest_growth / growth);
    if (period.settled > period.start) watched_.push_back(period.settled);
  }
  std::sort(watched_.begin(), watched_.end());
}

std::size_t Schedule::period_at(double time) const {
  return std::partition_point(periods_.begin(), periods_.end() - 1,
                              [&](Period const& period) { return period.end <= time; }) -
         periods_.begin();
}

bool Schedule::starts_period(double time) const { return periods_[period_at(time)].start == time; }

void Schedule::limit_first_length(double time, double length) {
  Period& period = periods_[period_at(time)];
  period.first_length = std::min(period.first_length, std::max(length, shortest_first_slab(time)));
}

void Schedule::resize(SlabPlan const& plan, double share) {
  double const length = plan.end - plan.start;
  if (share > 1) {
    periods_[period_at(plan.start)].first_length = share * length;
    return;
  }
  if (plan.is_singular || (share < 1 && starts_period(plan.start)))
    return limit_first_length(plan.start,
                              length * std::min(share, 1 / thresholds::first_slab_shrinkage));
  longest_ = thresholds::slab_shrinkage * length;
}

// While a layer spreads, a length counts by its ratio to the layer's age.
double Schedule::regrowth_after(SlabPlan const& plan) const {
  double const onset = periods_[period_at(plan.start)].start;
  bool const ages = habits_.solves_at_once && plan.is_transient && plan.start > onset;
  return habits_.regrowth * (ages ? (plan.end - onset) / (plan.start - onset) : 1);
}

void Schedule::relax(SlabPlan const& solved) { longest_ *= regrowth_after(solved); }

// Near the time 0, doubles tell any times apart.
double Schedule::shortest_first_slab(double time) const {
  Period const& period = periods_[period_at(time)];
  bool const may_be_tiny = habits_.solves_at_once && period.start == 0;
  return period.end *
         (may_be_tiny ? thresholds::shortest_slab_at_zero : thresholds::shortest_first_slab);
}

bool Schedule::may_shorten(SlabPlan const& plan) const {
  double const shortest = habits_.solves_at_once
                              ? thresholds::first_slab_shrinkage * shortest_first_slab(plan.start)
                              : thresholds::shortest_slab_to_shorten * periods_.back().end;
  return !analysis_->problem.is_steady && plan.end - plan.start > shortest;
}

std::vector<double> Schedule::limits(double time) const {
  return {periods_[period_at(time)].first_length, longest_};
}

void Schedule::set_limits(double time, std::vector<double> const& limits) {
  limit_first_length(time, limits.at(0));
  longest_ = limits.at(1);
}

SlabPlan Schedule::rest_of_period(double start) const {
  return {start, periods_[period_at(start)].end, false, false};
}

SlabPlan Schedule::next(double start, double longest) const {
  Period const& period = periods_[period_at(start)];
  double const graded =
      std::max(period.first_length, (habits_.grading - 1) * (start - period.start));
  double const least = std::min(thresholds::shortest_uniform_slab * (period.end - period.start),
                                graded / habits_.grading);
  double const uniform = std::max(std::min(longest, period.longest), least);
  double const rest = period.end - start;
  // Equal pieces, rather than a sliver at the end.
  double const pieces = std::ceil(rest / std::min(graded, uniform) - thresholds::sliver);
  double const end =
      pieces <= 1 ? period.end : start + (graded < uniform && pieces > 2 ? graded : rest / pieces);
  bool const is_transient = start < period.settled;
  return {start, end, is_transient && start == period.start, is_transient};
}

std::vector<SlabPlan> Schedule::plan_from(double start) const {
  double longest = longest_;
  std::vector<SlabPlan> plan{next(start, longest)};
  while (plan.back().end < periods_.back().end) {
    if (habits_.plans_with_regrowth) longest *= regrowth_after(plan.back());
    plan.push_back(next(plan.back().end, longest));
  }
  return plan;
}

double Schedule::width_of(ThinLayer const& layer, SlabPlan const& plan) const {
  if (layer.kind == ThinLayer::Kind::kink) return 0.5 * extent(layer);
  if (layer.kind == ThinLayer::Kind::standing) return layer.width;
  double age = HUGE_VAL;
  for (auto const& onset : layer.onsets) {
    if (onset.time <= plan.start) age = plan.end - onset.time;
  }
  return std::min(
      std::hypot(layer.width, std::sqrt(thresholds::front_widening * 4 * diffusivity(layer) * age)),
      extent(layer));
}

Input Schedule::input_of(ThinLayer const& layer, SlabPlan const& plan) const {
  auto const kind = layer.kind == ThinLayer::Kind::kink       ? Input::Kind::kink
                    : layer.kind == ThinLayer::Kind::standing ? Input::Kind::layer
                    : layer.face == ThinLayer::inside         ? Input::Kind::front
                                                              : Input::Kind::skin;
  double const inwards =
      layer.face == ThinLayer::inside ? 1 : analysis_->geometry().plane_of(layer.face).inwards;
  bool const repeats = layer.axis < analysis_->dimension() && analysis_->is_periodic(layer.axis);
  return {kind, layer.axis, layer.position, inwards * width_of(layer, plan),
          repeats ? extent(layer) : 0};
}

std::vector<Input> Schedule::inputs(SlabPlan const& plan) const {
  auto const& domain = analysis_->domain();
  int const d = domain.dimension();
  std::vector<Input> inputs;
  for (int axis = 0; axis < d; ++axis) {
    double const half = domain.half_width(axis);
    if (analysis_->is_periodic(axis)) {
      inputs.push_back({Input::Kind::sine, axis, domain.center(axis), half / M_PI});
      inputs.push_back({Input::Kind::sine, axis, domain.center(axis) - 0.5 * half, half / M_PI});
    } else {
      inputs.push_back({Input::Kind::linear, axis, domain.center(axis), half});
    }
  }
  // The depth of a curved shape, which runs from 0 to half the radius, scaled to [-1, 1].
  if (!analysis_->geometry().is_product()) {
    double const quarter = 0.25 * analysis_->geometry().solid().radius();
    inputs.push_back({Input::Kind::linear, d, quarter, quarter});
  }
  // On a box, the level of its curved interfaces.
  if (analysis_->geometry().is_product() && !analysis_->kink_heights.empty())
    inputs.push_back({Input::Kind::linear, d, 0, 1});
  for (auto const& layer : layers_) {
    if (layer.kind != ThinLayer::Kind::curved &&
        (layer.face == ThinLayer::inside || has_layer_input(analysis_->problem, layer.face)))
      inputs.push_back(input_of(layer, plan));
  }
  for (Input const& input : inputs_of_holes(analysis_->problem)) inputs.push_back(input);
  std::stable_sort(inputs.begin(), inputs.end(),
                   [](Input const& a, Input const& b) { return a.axis < b.axis; });
  return inputs;
}

SlabLayers Schedule::layers_of(SlabPlan const& plan) const {
  std::vector<double> thicknesses(analysis_->domain().face_count());
  for (auto const& layer : layers_) {
    if (layer.face != ThinLayer::inside) thicknesses[layer.face] = width_of(layer, plan);
  }
  return {inputs(plan), face_widths(plan), thicknesses};
}

std::vector<double> Schedule::face_widths(SlabPlan const& plan) const {
  std::vector<double> widths(analysis_->domain().face_count());
  auto const& domain = analysis_->domain();
  for (int const face : analysis_->has_built_in_dirichlet() ? analysis_->dirichlet_faces
                                                            : analysis_->enveloped_faces)
    widths[face] = record_of(domain, face).solid == 0
                       ? HUGE_VAL
                       : thresholds::width_at_a_hole * owner_of(domain, face).solid().radius();
  for (auto const& layer : layers_) {
    if (layer.face != ThinLayer::inside && widths[layer.face] > 0 &&
        has_layer_input(analysis_->problem, layer.face))
      widths[layer.face] = std::min(widths[layer.face], width_of(layer, plan));
  }
  return widths;
}

}  // namespace ekeland::majorant
