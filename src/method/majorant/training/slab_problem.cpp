#include "method/majorant/training/slab_problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "ekeland/geometry/uniform_points.hpp"
#include "geometry/composite/composite.hpp"
#include "method/majorant/training/capacity_weights.hpp"
#include "method/majorant/training/thresholds.hpp"
#include "problem/probes.hpp"

namespace ekeland::majorant {
namespace {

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
  return unset_vector<double>("ekeland::majorant::values", points.extent(1));
}

}  // namespace

double mean_square(std::vector<double> const& values, std::vector<double> const& weights,
                   double offset) {
  double sum = 0;
  for (std::size_t p = 0; p < values.size(); ++p)
    sum += weights[p] * std::pow(values[p] - offset, 2);
  return sum;
}

SlabProblem::SlabProblem(TermContext context, SlabPlan const& plan, SlabLayers layers,
                         AdaptiveSampler sampler, RandomStream random)
    : context_(std::move(context)),
      plan_(plan),
      points_(std::move(sampler)),
      streams_(random),
      inputs_(std::move(layers.inputs)),
      thicknesses_(std::move(layers.thicknesses)) {
  ansatz_.start = plan.start;
  ansatz_.end = plan.end;
  ansatz_.network_flux = analysis().network_flux;
  ansatz_.insulated = analysis().insulated;
  ansatz_.kink_heights = analysis().kink_heights;
  ansatz_.face_widths = std::move(layers.face_widths);
  if (context_.previous != nullptr) adapt_points_to_train(*context_.previous);
  points_.set_layers(inputs_, plan.is_singular);
  choose_lift(points_.draw(thresholds::target_points, next_stream()));

  Slab const lift = lift_alone();
  auto const masses_at = [&](Sample const& sample) -> AdaptiveSampler::Masses {
    return {weighted_squares(
        minus(start_values(sample.points), values(lift, plan.start, sample.points)),
        capacity_weights(analysis().problem, sample))};
  };
  int const least_rounds =
      analysis().dimension() < thresholds::low_dimension ? 1 : thresholds::least_adapting_rounds;
  bool is_thorough = false;
  for (int round = 1; round <= thresholds::most_adapting_rounds && !points_.follows_trains();
       ++round) {
    bool const has_arrived = points_.follow(masses_at, next_stream(), is_thorough);
    if (has_arrived && points_.rounds_followed() >= least_rounds) break;
    is_thorough = !has_arrived && analysis().dimension() > thresholds::thorough_dimension;
  }
  choose_scales(points_.draw(thresholds::target_points, next_stream()));
}

void SlabProblem::choose_lift(Sample const& sample) {
  auto const weights = to_host(sample.weights);
  auto const state = start_values(sample.points);
  start_mean_ = std::inner_product(state.begin(), state.end(), weights.begin(), 0.0) /
                std::accumulate(weights.begin(), weights.end(), 0.0);
  auto const [least, most] = std::minmax_element(state.begin(), state.end());
  start_range_ = {*least, *most};
  ansatz_.offset = start_mean_;
  auto const& faces =
      analysis().has_built_in_dirichlet() ? analysis().dirichlet_faces : analysis().enveloped_faces;
  if (faces.empty()) return;
  ansatz_.lift_face = faces.front();
  if (is_whole_box(analysis().domain()) && faces.size() == 2 &&
      faces.back() == Geometry::opposite_face(faces.front()))
    ansatz_.opposite_lift_face = faces.back();
}

double SlabProblem::forcing_size(Sample const& sample) const {
  auto const& problem = analysis().problem;
  double const span = ansatz_.length() / (1 + analysis().eigenvalue * ansatz_.length());
  auto const points = points_to_host(sample.points);
  auto const weights = to_host(sample.weights);
  auto const phases = to_host(sample.phases);
  double heating = 0;
  for (int p = 0; p < sample.size() && (!problem.source.is_zero() || problem.source_has_solution);
       ++p) {
    double const* const x = &points[static_cast<std::size_t>(p) * analysis().dimension()];
    double const time = plan_.start + phases[p] * ansatz_.length();
    double const source =
        problem.source(time, x) -
        (problem.source_has_solution ? problem.reaction(time, x, start_mean_) : 0);
    if (weights[p] > 0) heating += weights[p] * std::pow(source / problem.capacity_factor(0, x), 2);
  }
  double size = span * std::sqrt(heating) / problem.capacity;

  Probes const probes(problem.domain);
  auto const try_point = [&](int face, double const* x, double phase, double weight) {
    if (!is_exposed(problem.domain, face)) return;
    auto const& condition = problem.condition_on(face);
    double const time = plan_.start + phase * ansatz_.length();
    Jet const outflow = problem.outflows[face].jet(Variable::solution(), time, x, start_mean_);
    double const given = condition.value(time, x) - outflow.value;
    // The rise of the temperature for a unit of flux: in a half-space, or spread over the domain.
    double const rise =
        std::max(std::sqrt(span /
                           analysis().typical_diffusivity[analysis().geometry().axis_across(face)]),
                 span * problem.domain.face_area_over_volume(face)) /
        problem.capacity;
    double const share =
        condition.type == BoundaryType::robin ? std::min(1.0, condition.coefficient * rise) : 1;
    if (condition.type == BoundaryType::flux) {
      size = std::max(size, weight * std::abs(given) * rise / (1 + std::abs(outflow.first) * rise));
    } else if (condition.type != BoundaryType::periodic) {
      size = std::max(size, weight * share * std::abs(given - start_mean_));
    }
  };
  for (int i = 0; i < std::max(thresholds::least_face_probes, problem.domain.face_count()); ++i) {
    int const face = i % problem.domain.face_count();
    try_point(face, probes.on_face(face, i).data(), phases[i % sample.size()],
              thresholds::reach_of_a_face);
  }
  // The probes miss a small patch.
  for (Peak const& peak : analysis().peaks) {
    if (peak.face != Peak::inside) try_point(peak.face, peak.center.data(), phases[0], peak.share);
  }
  return size;
}

void SlabProblem::choose_scales(Sample const& sample) {
  Slab const lift = lift_alone();
  auto const state = start_values(sample.points);
  auto const weights = to_host(sample.weights);
  start_size_ =
      std::sqrt(mean_square(minus(state, values(lift, plan_.start, sample.points)), weights));
  double const whole = std::sqrt(mean_square(state, weights));
  double const least_share = analysis().depends_on_solution()
                                 ? thresholds::least_amplitude_with_potential
                                 : thresholds::least_amplitude;
  double const size = std::max({start_size_, forcing_size(sample), least_share * whole});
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
  for (int axis = 0; axis < analysis().dimension(); ++axis) {
    squares += wavenumbers[axis] * wavenumbers[axis];
    rate += analysis().typical_diffusivity[axis] * wavenumbers[axis] * wavenumbers[axis];
    least = std::min(least, analysis().domain().half_width(axis));
  }
  double const share = start_size_ / ansatz_.amplitude;
  ansatz_.gradient_scale = ansatz_.amplitude * std::hypot(share * std::sqrt(squares), 1 / least);
  double const flux = analysis().energy->flux_length(ansatz_.gradient_scale);
  ansatz_.flux_scale = analysis().typical_diffusivity[0] * flux;
  start_rate_ = share > thresholds::least_stiff_share ? rate * flux / ansatz_.gradient_scale : 0;
}

SmoothSlab SlabProblem::lift_alone() const {
  return SmoothSlab::of_lift(context_.problem, ansatz_, inputs_);
}

std::vector<double> SlabProblem::start_values(Matrix<double> const& points) {
  auto const values = one_for_each(points);
  majorant::start_values(context_, points, values, sites_);
  return to_host(values);
}

std::vector<double> SlabProblem::values(Slab const& slab, double time,
                                        Matrix<double> const& points) {
  auto const values = one_for_each(points);
  slab.evaluate(time, points, {values}, sites_);
  return to_host(values);
}

std::vector<double> SlabProblem::solution_masses(Slab const& slab, Sample const& sample) {
  double const middle = 0.5 * (plan_.start + plan_.end);
  return weighted_squares(
      minus(values(slab, middle, sample.points), values(lift_alone(), middle, sample.points)),
      capacity_weights(analysis().problem, sample));
}

std::vector<double> SlabProblem::interior_masses(Slab const& slab, Sample const& sample) {
  auto const term = interior_term(context_, Purpose::certificate);
  term->place(slab, sample, thresholds::adapting_times);
  term->evaluate();
  Buffer memory("ekeland::majorant::rows");
  Tiled const rows = memory.tiled(term->rows_per_point(), sample.size());
  term->write_rows(rows);
  Download<> const of_gap(squares_by_point(rows, sample.size(), term->leading_rows(), rows.rows));
  auto masses = to_host(squares_by_point(rows, sample.size(), 0, term->leading_rows()));
  Defects const& weights = context_.loss_weights;
  for (std::size_t p = 0; p < masses.size(); ++p)
    masses[p] = weights.residual * masses[p] + weights.gap * of_gap[p];
  return masses;
}

void SlabProblem::adapt_points_to_ridges(Slab const& slab) {
  points_.follow_ridges(slab, next_stream());
}

bool SlabProblem::adapt_points_to_train(Slab const& slab) {
  auto trains = slab.network().densities();
  trains.insert(trains.end(), suggested_.begin(), suggested_.end());
  return points_.follow_trains(trains);
}

void SlabProblem::adapt_points_to(Slab const& slab) {
  adapt_points_to_ridges(slab);
  points_.follow(
      [&](Sample const& sample) -> AdaptiveSampler::Masses {
        return {solution_masses(slab, sample), interior_masses(slab, sample)};
      },
      next_stream());
}

GrowthTarget SlabProblem::target(std::function<TargetValues(Matrix<double> const&)> evaluate) {
  auto const in_shares = [d = analysis().dimension(), evaluate = std::move(evaluate)](
                             std::vector<double> const& points) -> TargetValues {
    int const count = static_cast<int>(points.size() / d);
    auto const share = ranks::share_of(count, tile_points);
    auto const first = points.begin() + share.begin * d;
    auto const own = evaluate(points_to_device({first, first + share.size * d}, d));
    return {joined(own.values, share, count), joined(own.envelope, share, count)};
  };
  Sample const sample = points_.draw(thresholds::target_points, next_stream());
  return {analysis().domain(), points_to_host(sample.points), to_host(sample.weights), in_shares,
          [this](double const* x) { return analysis().depth(x); }};
}

GrowthTarget SlabProblem::misfit_of(Slab const& slab) {
  return target([this, &slab](Matrix<double> const& points) -> TargetValues {
    SlabFields const fields{one_for_each(points), {}, {}, one_for_each(points)};
    slab.evaluate(plan_.start, points, fields, sites_);
    return {minus(start_values(points), to_host(fields.values)), to_host(fields.envelopes)};
  });
}

GrowthTarget SlabProblem::residual_of(Slab const& slab) {
  double const time = plan_.start + next_stream().uniform(0) * ansatz_.length();
  return target([this, &slab, time](Matrix<double> const& points) -> TargetValues {
    SlabFields const fields{{}, {}, one_for_each(points), one_for_each(points)};
    slab.evaluate(time, points, fields, sites_);
    return {to_host(fields.residuals), to_host(fields.envelopes)};
  });
}

}  // namespace ekeland::majorant
