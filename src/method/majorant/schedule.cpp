#include "method/majorant/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace ekeland::majorant {
namespace {

// A slab ends at most this many times as long after an onset as it starts.
constexpr double grading = 4;
// From this share of the domain on, a layer is an ordinary feature of the solution.
constexpr double thick = 0.25;
// A front a little wider than the layer keeps the layer's tail a smooth function of it.
constexpr double widening = 1.5;

}  // namespace

Schedule::Schedule(Model const& model) : model_(&model) {
  auto const& bounds = model.epoch_bounds;
  for (std::size_t e = 0; e + 1 < bounds.size(); ++e) {
    epochs_.push_back({bounds[e], bounds[e + 1], HUGE_VAL, HUGE_VAL, bounds[e]});
  }
  layers_ = find_layers(model);
}

double Schedule::extent(Layer const& layer) const {
  return 2 * model_->domain().half_width(layer.axis % model_->dimension());
}

double Schedule::diffusivity(Layer const& layer) const {
  return model_->typical_diffusivity[layer.axis % model_->dimension()];
}

// A first slab leaves an error in the layer, which is a small multiple of the layer's height.
// The multiples are rough; a slab that turns out too long is shortened.
double Schedule::harmless_length(Layer const& layer, Layer::Onset const& onset,
                                 double allowed_error, double first_output) const {
  Epoch const& epoch = epochs_[epoch_at(onset.time)];
  double const settling = std::pow(thick * extent(layer), 2) / (4 * diffusivity(layer));
  bool const is_discounted =
      layer.face != Layer::inside && model_->energy->is_quadratic() &&
      model_->problem.condition_on(layer.face).type == BoundaryType::dirichlet;
  double const horizon = std::min(first_output - onset.time, settling);
  double length = epoch.end - epoch.start;
  for (; length > 1e-13 * epoch.end; length /= grading) {
    double const spread = 2 * std::sqrt(diffusivity(layer) * length);
    if (spread < layer.width) return length;
    double const width = std::min(spread, extent(layer));
    double const height = 0.06 * onset.value + 0.015 * onset.slope * width +
                          0.002 * onset.rate * width * width / (4 * diffusivity(layer));
    double const discount = is_discounted ? std::min(1.0, std::sqrt(length / horizon)) : 1;
    if (height * std::sqrt(width / extent(layer)) * discount <= 0.2 * allowed_error) break;
  }
  return length == epoch.end - epoch.start ? HUGE_VAL : length;
}

void Schedule::fit_to(double allowed_error, double tolerance,
                      std::vector<double> const& output_times) {
  watched_.assign(std::upper_bound(output_times.begin(), output_times.end(), 0.0),
                  output_times.end());
  std::vector<Layer> kept;
  for (Layer layer : layers_) {
    std::vector<Layer::Onset> onsets;
    for (auto const& onset : layer.onsets) {
      Epoch& epoch = epochs_[epoch_at(onset.time)];
      double const next_output =
          *std::upper_bound(output_times.begin(), output_times.end() - 1, onset.time);
      double const length = harmless_length(layer, onset, allowed_error, next_output);
      double const settling = std::pow(thick * extent(layer), 2) / (4 * diffusivity(layer));
      epoch.first_length = std::min(epoch.first_length, length);
      if (length >= settling) continue;
      epoch.settled = std::max(epoch.settled, std::min(onset.time + settling, next_output));
      onsets.push_back(onset);
    }
    layer.onsets = onsets;
    if (layer.kind != Layer::Kind::spreading || !onsets.empty()) kept.push_back(layer);
  }
  layers_ = kept;
  for (Epoch& epoch : epochs_) {
    epoch.longest = length_resolving_data(*model_, epoch.start, epoch.end, tolerance);
    // Errors grow with the potential, and a polynomial cannot follow a steep exponential.
    if (model_->growth > model_->eigenvalue) {
      epoch.longest = std::min(epoch.longest, 3 / (model_->growth - model_->eigenvalue));
    }
    if (epoch.settled > epoch.start) watched_.push_back(epoch.settled);
  }
  std::sort(watched_.begin(), watched_.end());
}

std::size_t Schedule::epoch_at(double time) const {
  return std::partition_point(epochs_.begin(), epochs_.end() - 1,
                              [&](Epoch const& epoch) { return epoch.end <= time; }) -
         epochs_.begin();
}

bool Schedule::starts_epoch(double time) const { return epochs_[epoch_at(time)].start == time; }

void Schedule::limit_first_length(double time, double length) {
  Epoch& epoch = epochs_[epoch_at(time)];
  epoch.first_length = std::min(epoch.first_length, std::max(length, 1e-13 * epoch.end));
}

void Schedule::shorten(SlabPlan const& plan) {
  double const length = plan.end - plan.start;
  if (plan.is_singular) return limit_first_length(plan.start, length / grading);
  longest_ = 0.5 * length;
}

std::vector<double> Schedule::limits(double time) const {
  return {epochs_[epoch_at(time)].first_length, longest_};
}

void Schedule::set_limits(double time, std::vector<double> const& limits) {
  limit_first_length(time, limits.at(0));
  longest_ = limits.at(1);
}

SlabPlan Schedule::rest_of_epoch(double start) const {
  return {start, epochs_[epoch_at(start)].end, false, false};
}

SlabPlan Schedule::next(double start) const {
  Epoch const& epoch = epochs_[epoch_at(start)];
  double const graded = std::max(epoch.first_length, (grading - 1) * (start - epoch.start));
  double const uniform =
      std::max(std::min(longest_, epoch.longest), 1e-4 * (epoch.end - epoch.start));
  double const rest = epoch.end - start;
  // Equal pieces, rather than a sliver at the end.
  double const pieces = std::ceil(rest / std::min(graded, uniform) - 0.15);
  double const end =
      pieces <= 1 ? epoch.end : start + (graded < uniform && pieces > 2 ? graded : rest / pieces);
  bool const is_transient = start < epoch.settled;
  return {start, end, is_transient && start == epoch.start, is_transient};
}

std::vector<SlabPlan> Schedule::plan_from(double start) const {
  std::vector<SlabPlan> plan{next(start)};
  while (plan.back().end < epochs_.back().end) plan.push_back(next(plan.back().end));
  return plan;
}

double Schedule::width_of(Layer const& layer, SlabPlan const& plan) const {
  if (layer.kind == Layer::Kind::kink) return 0.5 * extent(layer);
  if (layer.kind == Layer::Kind::standing) return layer.width;
  double age = HUGE_VAL;
  for (auto const& onset : layer.onsets) {
    if (onset.time <= plan.start) age = plan.end - onset.time;
  }
  return std::min(std::hypot(layer.width, std::sqrt(widening * 4 * diffusivity(layer) * age)),
                  extent(layer));
}

Input Schedule::input_of(Layer const& layer, SlabPlan const& plan) const {
  auto const kind = layer.kind == Layer::Kind::kink       ? Input::Kind::kink
                    : layer.kind == Layer::Kind::standing ? Input::Kind::layer
                    : layer.face == Layer::inside         ? Input::Kind::front
                                                          : Input::Kind::skin;
  double const inwards = layer.face != Layer::inside && layer.face % 2 == 1 ? -1 : 1;
  bool const repeats = layer.axis < model_->dimension() && model_->is_periodic(layer.axis);
  return {kind, layer.axis, layer.position, inwards * width_of(layer, plan),
          repeats ? extent(layer) : 0};
}

std::vector<Input> Schedule::inputs(SlabPlan const& plan) const {
  auto const& domain = model_->domain();
  int const d = domain.dimension();
  std::vector<Input> inputs;
  for (int axis = 0; axis < d; ++axis) {
    double const half = domain.half_width(axis);
    if (model_->is_periodic(axis)) {
      inputs.push_back({Input::Kind::sine, axis, domain.center(axis), half / M_PI});
      inputs.push_back({Input::Kind::sine, axis, domain.center(axis) - 0.5 * half, half / M_PI});
    } else {
      inputs.push_back({Input::Kind::linear, axis, domain.center(axis), half});
    }
  }
  if (domain.shape() == Shape::ball) {
    inputs.push_back(
        {Input::Kind::linear, d, 0.25 * domain.half_width(0), 0.25 * domain.half_width(0)});
  }
  for (auto const& layer : layers_) inputs.push_back(input_of(layer, plan));
  std::stable_sort(inputs.begin(), inputs.end(),
                   [](Input const& a, Input const& b) { return a.axis < b.axis; });
  return inputs;
}

std::vector<double> Schedule::face_widths(SlabPlan const& plan) const {
  std::vector<double> widths(model_->domain().face_count());
  if (!model_->has_built_in_dirichlet()) return widths;
  for (int const face : model_->dirichlet_faces) widths[face] = HUGE_VAL;
  for (auto const& layer : layers_) {
    if (layer.face != Layer::inside && widths[layer.face] > 0)
      widths[layer.face] = width_of(layer, plan);
  }
  return widths;
}

}  // namespace ekeland::majorant
