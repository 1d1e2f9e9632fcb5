#include "method/majorant/stage.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "ekeland/geometry/uniform_points.hpp"
#include "problem/probes.hpp"

namespace ekeland::majorant {
namespace {

constexpr int target_points = 1056;
constexpr int most_focus_rounds = 8;

std::vector<double> minus(std::vector<double> a, std::vector<double> const& b) {
  std::transform(a.begin(), a.end(), b.begin(), a.begin(), std::minus<>());
  return a;
}

std::vector<double> weighted_squares(std::vector<double> values,
                                     std::vector<double> const& weights) {
  for (std::size_t p = 0; p < values.size(); ++p) values[p] *= values[p] * weights[p];
  return values;
}

Vector<double> one_for_each(Matrix<double> const& points) {
  return Vector<double>("ekeland::majorant::values", points.extent(1));
}

}  // namespace

double mean_square(std::vector<double> const& values, std::vector<double> const& weights,
                   double offset) {
  double sum = 0;
  for (std::size_t p = 0; p < values.size(); ++p)
    sum += weights[p] * std::pow(values[p] - offset, 2);
  return sum;
}

Stage::Stage(Setting setting, Schedule const& schedule, SlabPlan const& plan, Focus& focus,
             RandomStream random)
    : setting_(std::move(setting)),
      plan_(plan),
      focus_(focus),
      streams_(random),
      inputs_(schedule.inputs(plan)) {
  ansatz_.start = plan.start;
  ansatz_.end = plan.end;
  ansatz_.network_flux = model().network_flux;
  ansatz_.insulated = model().insulated;
  ansatz_.face_widths = schedule.face_widths(plan);
  focus_.set_layers(schedule, plan);
  choose_lift(focus_.draw(target_points, next_stream()));

  // Each round sees more of a concentrated state than the one before.
  Slab const lift = lift_alone();
  auto const masses_at = [&](Sample const& sample) -> Focus::Masses {
    return {weighted_squares(
        minus(start_values(sample.points), values(lift, plan.start, sample.points)),
        to_host(sample.weights))};
  };
  int const least_rounds = model().dimension() < 4 ? 1 : 3;
  // Noise flattens every factor of the focus, and in a product of many those faults multiply.
  bool is_thorough = false;
  for (int round = 1; round <= most_focus_rounds; ++round) {
    bool const has_arrived = focus_.follow(masses_at, next_stream(), is_thorough);
    if (has_arrived && focus_.rounds_followed() >= least_rounds) break;
    is_thorough = !has_arrived && model().dimension() > 10;
  }
  choose_scales(focus_.draw(target_points, next_stream()));
}

void Stage::choose_lift(Sample const& sample) {
  auto const weights = to_host(sample.weights);
  auto const state = start_values(sample.points);
  start_mean_ = std::inner_product(state.begin(), state.end(), weights.begin(), 0.0) /
                std::accumulate(weights.begin(), weights.end(), 0.0);
  ansatz_.offset = start_mean_;
  if (!model().has_built_in_dirichlet()) return;
  auto const& faces = model().dirichlet_faces;
  ansatz_.lift_face = faces.front();
  if (faces.size() == 2 && faces.front() / 2 == faces.back() / 2)
    ansatz_.opposite_lift_face = faces.back();
}

double Stage::forcing_size(Sample const& sample) const {
  auto const& problem = model().problem;
  double const span = ansatz_.length() / (1 + model().eigenvalue * ansatz_.length());
  auto const points = points_to_host(sample.points);
  auto const weights = to_host(sample.weights);
  auto const phases = to_host(sample.phases);
  double heating = 0;
  for (int p = 0; p < sample.size() && !problem.source.is_zero(); ++p) {
    double const* const x = &points[static_cast<std::size_t>(p) * model().dimension()];
    heating +=
        weights[p] * std::pow(problem.source(plan_.start + phases[p] * ansatz_.length(), x), 2);
  }
  double size = span * std::sqrt(heating) / problem.capacity;

  Probes const probes(problem.domain);
  for (int i = 0; i < std::max(64, problem.domain.face_count()); ++i) {
    int const face = i % problem.domain.face_count();
    auto const& condition = problem.condition_on(face);
    double const time = plan_.start + phases[i % sample.size()] * ansatz_.length();
    double const given = condition.value(time, probes.on_face(face, i).data());
    // The rise of the temperature for a unit of flux: in a half-space, or spread over the domain.
    double const rise = std::max(std::sqrt(span / model().typical_diffusivity[face / 2]),
                                 span * problem.domain.face_area_over_volume(face)) /
                        problem.capacity;
    double const share =
        condition.type == BoundaryType::robin ? std::min(1.0, condition.coefficient * rise) : 1;
    if (condition.type == BoundaryType::flux) {
      size = std::max(size, 0.5 * std::abs(given) * rise);
    } else if (condition.type != BoundaryType::periodic) {
      size = std::max(size, 0.5 * share * std::abs(given - start_mean_));
    }
  }
  return size;
}

void Stage::choose_scales(Sample const& sample) {
  Slab const lift = lift_alone();
  auto const state = start_values(sample.points);
  auto const weights = to_host(sample.weights);
  start_size_ =
      std::sqrt(mean_square(minus(state, values(lift, plan_.start, sample.points)), weights));
  double const whole = std::sqrt(mean_square(state, weights));
  // A uniform state that only a potential moves has no other scale than its own.
  double const size = std::max(
      {start_size_, forcing_size(sample), (model().problem.potential ? 0.03 : 1e-9) * whole});
  ansatz_.amplitude = size > 0 && std::isfinite(size) ? size : 1;

  auto misfit = misfit_of(lift);
  misfit.evaluate = [with_envelope = misfit.evaluate](std::vector<double> const& points) {
    auto plain = with_envelope(points);
    plain.envelope.assign(plain.values.size(), 1.0);
    return plain;
  };
  auto const wavenumbers = wavenumbers_of(misfit);
  double squares = 0;
  double rate = 0;
  double least = HUGE_VAL;
  for (int axis = 0; axis < model().dimension(); ++axis) {
    squares += wavenumbers[axis] * wavenumbers[axis];
    rate += model().typical_diffusivity[axis] * wavenumbers[axis] * wavenumbers[axis];
    least = std::min(least, model().domain().half_width(axis));
  }
  double const share = start_size_ / ansatz_.amplitude;
  ansatz_.gradient_scale = ansatz_.amplitude * std::hypot(share * std::sqrt(squares), 1 / least);
  double const flux = model().energy->flux_length(ansatz_.gradient_scale);
  ansatz_.flux_scale = model().typical_diffusivity[0] * flux;
  start_rate_ = share > 1e-6 ? rate * flux / ansatz_.gradient_scale : 0;
}

Slab Stage::lift_alone() const {
  SmoothWeights weights = empty_network(Architecture::mlp, Activation::sine, 1, inputs_,
                                        model().dimension(), ansatz_.fields(model().dimension()));
  weights.layers[0].resize(1, weights.layers[0].columns);
  weights.output.resize(weights.output.rows, 1);
  return {setting_.problem, ansatz_, weights};
}

std::vector<double> Stage::start_values(Matrix<double> const& points) {
  auto const values = one_for_each(points);
  majorant::start_values(setting_, points, values, sites_);
  return to_host(values);
}

std::vector<double> Stage::values(Slab const& slab, double time, Matrix<double> const& points) {
  auto const values = one_for_each(points);
  slab.evaluate(time, points, {values}, sites_);
  return to_host(values);
}

std::vector<double> Stage::solution_masses(Slab const& slab, Sample const& sample) {
  double const middle = 0.5 * (plan_.start + plan_.end);
  return weighted_squares(
      minus(values(slab, middle, sample.points), values(lift_alone(), middle, sample.points)),
      to_host(sample.weights));
}

GrowthTarget Stage::target(std::function<TargetValues(Matrix<double> const&)> evaluate) {
  auto const in_shares = [d = model().dimension(), evaluate = std::move(evaluate)](
                             std::vector<double> const& points) -> TargetValues {
    int const count = static_cast<int>(points.size() / d);
    auto const share = ranks::share_of(count, tile_points);
    auto const first = points.begin() + share.begin * d;
    auto const own = evaluate(points_to_device({first, first + share.size * d}, d));
    return {joined(own.values, share, count), joined(own.envelope, share, count)};
  };
  Sample const sample = focus_.draw(target_points, next_stream());
  return {model().domain(), points_to_host(sample.points), to_host(sample.weights), in_shares};
}

GrowthTarget Stage::misfit_of(Slab const& slab) {
  return target([this, &slab](Matrix<double> const& points) -> TargetValues {
    SlabFields const fields{one_for_each(points), {}, {}, one_for_each(points)};
    slab.evaluate(plan_.start, points, fields, sites_);
    return {minus(start_values(points), to_host(fields.values)), to_host(fields.envelopes)};
  });
}

GrowthTarget Stage::residual_of(Slab const& slab) {
  double const time = plan_.start + next_stream().uniform(0) * ansatz_.length();
  return target([this, &slab, time](Matrix<double> const& points) -> TargetValues {
    SlabFields const fields{{}, {}, one_for_each(points), one_for_each(points)};
    slab.evaluate(time, points, fields, sites_);
    return {to_host(fields.residuals), to_host(fields.envelopes)};
  });
}

}  // namespace ekeland::majorant
