#include "method/majorant/bound/error_bound.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>

#include "geometry/composite/composite.hpp"

namespace ekeland::majorant {
namespace {

// A discount raises the square of its kernel by one part in this many.
constexpr double discount_divisor = 3;
// For the weights of training alone: rough ratios of a largest square to a mean square.
constexpr double largest_in_time = 3;
constexpr double largest_anywhere = 20;
// The age from which on a mismatch counts by its narrow norm is sought in steps of this factor.
constexpr double cut_ratio = 8;
constexpr int cut_steps = 24;
// In the last place of the solution's size.
constexpr double rounding_units = 64;

// The integral of exp(-2 rate age) from `early` to `late`.
double decay_integral(double rate, double early, double late) {
  if (rate == 0) return late - early;
  return -std::exp(-2 * rate * early) * std::expm1(-2 * rate * (late - early)) / (2 * rate);
}

// The largest, over eigenvalues a from `least` on, of the integral of a exp(-2 a age).
double dissipation_integral(double least, double early, double late) {
  if (early == 0) return 0.5;
  double const peak = late > early ? std::log1p((late - early) / early) / (2 * (late - early)) : 0;
  double const eigenvalue = std::max(least, peak);
  return eigenvalue * decay_integral(eigenvalue, early, late);
}

// The largest a exp(-2 a age), likewise.
double dissipation_rate(double least, double age) {
  double const eigenvalue = std::max(least, 0.5 / age);
  return eigenvalue * std::exp(-2 * eigenvalue * age);
}

// sqrt(defect * kernel), where no defect contributes nothing even if the kernel is infinite.
double contribution(double defect, double kernel) {
  return defect == 0 ? 0 : std::sqrt(defect) * std::sqrt(kernel);
}

// What a trace inequality gives for a function with this square of its norm and this energy.
double traced(TraceConstants const& constants, double mass, double energy) {
  return constants.area * mass + 2 * std::sqrt(constants.resistance * mass * energy);
}

// Either is a bound. The second may be a product of 0 and infinity.
double lesser_bound(double first, double second) { return second < first ? second : first; }

}  // namespace

// Bounds on integrals, over a range of ages, of the adjoint solution v that has norm 1 at age 0.
struct ErrorBound::Kernels {
  // Of the square of the norm of v.
  double mass;
  // Of the energy of a function that is at least |v|, and of the energy of v itself.
  double energy_above;
  double energy;
  // The largest square of the factor by which the potential lets v grow.
  double gain;
};

struct ErrorBound::VolumeDefect {
  double square;
  double absolute;
  double layered;
  // Hardy's.
  double discount;
};

ErrorBound::ErrorBound(ProblemAnalysis const& analysis) : analysis_(&analysis) {
  auto const sections = analysis.constants->sections();
  if (sections && analysis.has_spectrum && !analysis.problem.has_steep_capacity &&
      std::isfinite(analysis.capacity_ratio))
    sections_ = {analysis.capacity_ratio * sections->area,
                 analysis.capacity_ratio * sections->resistance};
}

// Here v solves the steady adjoint equation with a right side of norm 1. The defects are integrals
// over the one slab, so its length divides.
ErrorBound::Kernels ErrorBound::steady_kernels() const {
  double const length = analysis_->problem.final_time;
  double const growth = analysis_->growth;
  // Without a decay there is no bound, but training still needs weights.
  if (!(analysis_->eigenvalue > growth)) return {length, 1, 1, 1};
  double const norm = 1 / (analysis_->eigenvalue - growth);
  double const worst = growth < 0 ? std::min(norm, -0.5 / growth) : norm;
  double const energy = worst * (1 + growth * worst) / (analysis_->retained * length);
  return {norm * norm / length, energy, energy, 1};
}

ErrorBound::Kernels ErrorBound::kernels(double early, double late) const {
  if (analysis_->problem.is_steady) return steady_kernels();
  double const growth = analysis_->growth;
  double const decay = analysis_->eigenvalue - growth;
  Kernels k{};
  k.gain = std::exp(2 * std::max(growth * early, growth * late));
  k.mass = decay_integral(decay, early, late);
  k.energy = k.energy_above =
      (0.5 * std::exp(-2 * decay * early) + std::max(growth, 0.0) * k.mass) / analysis_->retained;
  if (!analysis_->has_spectrum) return k;
  double const dissipation = dissipation_integral(analysis_->eigenvalue, early, late);
  k.energy_above = k.gain * dissipation;
  if (!analysis_->has_fixed_faces) return k;
  double const stirred =
      (analysis_->rates.damping + growth) * std::sqrt((late - early) * (late + early) / M_E);
  k.energy = lesser_bound(k.energy, k.gain * std::pow(std::sqrt(dissipation) + stirred, 2));
  return k;
}

// The same for the square of the norm of v on the Flux and Robin faces.
double ErrorBound::trace_kernel(Kernels const& k) const {
  // Without a constant or a proven floor there is no bound, but training still needs a weight.
  auto [area, resistance] = analysis_->trace.value_or(TraceConstants{HUGE_VAL, HUGE_VAL});
  if (!std::isfinite(area)) area = analysis_->domain().boundary_area_over_volume();
  if (!std::isfinite(resistance)) resistance = 1 / analysis_->typical_diffusivity[0];
  return traced({area, resistance}, k.mass, k.energy_above);
}

double ErrorBound::absorbed_share(double early, double late) const {
  return analysis_->constants->absorbed_share(analysis_->dirichlet_faces, early, late);
}

double ErrorBound::smoothing(double age) const {
  return analysis_->is_plain_diffusion ? analysis_->constants->smoothing(age) : HUGE_VAL;
}

Norms ErrorBound::norms_for(double start, double end, double first_watched,
                            bool has_thin_layers) const {
  Norms norms;
  if (!analysis_->energy->is_quadratic()) return norms;
  double const horizon = has_thin_layers ? std::max(first_watched, end) : end;
  auto const own = kernels(0, end - start);
  auto const seen = kernels(horizon - end, horizon - start);
  for (int const face : analysis_->flux_faces) {
    if (analysis_->problem.condition_on(face).coefficient > 0 && analysis_->problem.drift.empty() &&
        !analysis_->problem.capacity_varies()) {
      norms.robin_discount = trace_kernel(own) / (discount_divisor * own.energy_above);
    }
  }
  if (sections_ && has_thin_layers && seen.energy_above > 0)
    norms.layer_discount =
        seen.mass / (discount_divisor * traced(*sections_, seen.mass, seen.energy_above));
  if (analysis_->dirichlet_faces.empty() || !(seen.energy_above > 0)) return norms;
  norms.residual_discount = seen.mass / (4 * discount_divisor * seen.energy_above);
  if (has_thin_layers && analysis_->has_spectrum) {
    norms.jump_discount =
        1 / (4 * discount_divisor *
             std::max(analysis_->eigenvalue, 0.5 / (M_E * (first_watched - start))));
  }
  return norms;
}

TermContext ErrorBound::context_for(SlabDefects const& entry, DeviceProblem const& problem,
                                    Slab const* previous) const {
  std::vector<double> diffusivities(analysis_->domain().face_count());
  for (int const face : analysis_->dirichlet_faces)
    diffusivities[face] = analysis_->constants->hardy_diffusivity(face);
  std::optional<DeviceComposite> composite;
  if (analysis_->constants->long_chord() > 0)
    composite.emplace(*composite_of(analysis_->domain()), problem.domain);
  return {*analysis_,
          problem,
          previous,
          entry.norms,
          loss_weights(entry),
          to_device<double>("ekeland::majorant::diffusivities", diffusivities),
          composite};
}

Defects ErrorBound::loss_weights(SlabDefects const& entry) const {
  double const length = entry.end - entry.start;
  auto const own = kernels(0, length);
  Defects weights;
  weights.jump = own.gain > 1 ? own.gain : 1;
  weights.residual = own.mass;
  weights.gap = analysis_->energy->is_quadratic() ? 2 * own.energy : 2 * weights.jump;
  if (!analysis_->flux_faces.empty()) weights.flux = trace_kernel(own);
  if (analysis_->mismatch == Mismatch::integral)
    weights.mismatch = largest_in_time *
                       absorbed_share(0, analysis_->problem.is_steady ? HUGE_VAL : length) *
                       weights.jump;
  if (analysis_->mismatch == Mismatch::maximum)
    weights.mismatch = largest_anywhere / analysis_->dirichlet_faces.size();
  return weights;
}

// Of a jump or a residual, by the best of its three norms.
double ErrorBound::volume_term(VolumeDefect const& defect, double layer_discount, double mass,
                               double energy, double largest_value) const {
  double const kernel = mass + 4 * defect.discount * energy;
  double const bound =
      lesser_bound(contribution(defect.square, kernel), defect.absolute * largest_value);
  if (!sections_ || std::isinf(defect.layered)) return bound;
  return lesser_bound(
      bound,
      contribution(defect.layered, kernel + layer_discount * traced(*sections_, mass, energy)));
}

double ErrorBound::linear_bound(double time) const {
  double sum = 0;
  for (auto const& [start, end, norms, defects, magnitude] : entries_) {
    if (start >= time) break;
    double const age = time - start;
    auto const k = kernels(std::max(time - end, 0.0), age);
    double const gain = std::exp(analysis_->growth * age);
    double const largest = std::sqrt(k.gain) * smoothing(std::max(time - end, 0.0));
    auto const& narrow = defects.narrow;
    sum += volume_term(
        {defects.jump, narrow.jump, narrow.layered_jump, norms.jump_discount}, norms.layer_discount,
        std::exp(2 * (analysis_->growth - analysis_->eigenvalue) * age),
        gain * gain * dissipation_rate(analysis_->eigenvalue, age), gain * smoothing(age));
    sum += volume_term(
        {defects.residual, narrow.residual, narrow.layered_residual, norms.residual_discount},
        norms.layer_discount, k.mass, k.energy_above, largest);
    sum += contribution(defects.gap, 2 * k.energy);
    sum += lesser_bound(
        contribution(defects.flux, trace_kernel(k) + norms.robin_discount * k.energy_above),
        defects.narrow.flux * largest);
  }
  return sum;
}

double ErrorBound::convex_bound(double time) const {
  double const growth = std::max(analysis_->growth, 0.0);
  double error = 0;
  double reached = 0;
  for (auto const& [start, end, norms, defects, magnitude] : entries_) {
    if (start >= time) break;
    reached = std::min(end, time);
    // Flux faces have no proven term here; it only steers a run that claims no bound.
    double const forcing = contribution(defects.residual, reached - start) +
                           contribution(defects.flux, trace_kernel(kernels(0, reached - start)));
    error = std::hypot(error + std::sqrt(defects.jump), std::sqrt(2 * defects.gap)) + forcing;
    error *= std::exp(growth * (reached - start));
  }
  return error * std::exp(growth * (time - reached));
}

// The factor by which the reaction can raise what a mismatch lets in.
double ErrorBound::mismatch_gain(double age) const {
  double const growth = std::max(analysis_->rates.of_reaction, 0.0);
  if (!analysis_->problem.is_steady) return std::exp(growth * age);
  return 1 + growth * std::sqrt(steady_kernels().mass * analysis_->problem.final_time);
}

// What is younger than the cut counts by its square, and what is older by its narrow norm.
double ErrorBound::absorbed_mismatch(double time, double cut) const {
  double squares = 0;
  double older = 0;
  for (auto const& entry : entries_) {
    if (entry.start >= time) break;
    if (entry.defects.mismatch == 0) continue;
    double const early = std::max(time - entry.end, 0.0);
    double const late = analysis_->problem.is_steady ? HUGE_VAL : time - entry.start;
    double const gain = mismatch_gain(late);
    double const narrow = entry.defects.narrow.mismatch;
    double const own_cut = std::isfinite(narrow) ? std::clamp(cut, early, late) : late;
    if (own_cut > early)
      squares += absorbed_share(early, own_cut) * entry.defects.mismatch * gain * gain;
    if (own_cut < late)
      older += analysis_->constants->spread_from_faces(own_cut, late) * narrow * gain;
  }
  return std::sqrt(squares) + older;
}

double ErrorBound::mismatch_bound(double time) const {
  double largest = 0;
  for (auto const& entry : entries_) {
    if (entry.start >= time) break;
    largest =
        std::max(largest, entry.defects.mismatch * std::pow(mismatch_gain(time - entry.start), 2));
  }
  if (analysis_->mismatch == Mismatch::maximum) return std::sqrt(largest);
  double least = absorbed_mismatch(time, time);
  // Any cut gives a bound, and the bound first falls and then rises as the cut gets younger.
  double previous = HUGE_VAL;
  bool const has_narrow_norm = std::any_of(
      entries_.begin(), entries_.end(),
      [](SlabDefects const& entry) { return std::isfinite(entry.defects.narrow.mismatch); });
  for (int step = 1; step <= cut_steps && has_narrow_norm; ++step) {
    double const bound = absorbed_mismatch(time, time * std::pow(cut_ratio, -step));
    if (!(bound <= previous) || std::isinf(bound)) break;
    previous = bound;
    least = lesser_bound(least, bound);
  }
  return analysis_->constants->absorbs_evenly() ? std::min(least, std::sqrt(largest)) : least;
}

double ErrorBound::bound(double time) const {
  assert(time >= 0);
  if (entries_.empty()) return 0;
  double magnitude = entries_.front().magnitude;
  for (auto const& entry : entries_) {
    if (entry.start < time) magnitude = std::max(magnitude, entry.magnitude);
  }
  double const rounding = rounding_units * std::numeric_limits<double>::epsilon() * magnitude;
  if (analysis_->problem.is_steady) time = analysis_->problem.final_time;
  if (time == 0) return rounding + std::sqrt(entries_.front().defects.plain_jump);
  double const interior =
      analysis_->energy->is_quadratic() ? linear_bound(time) : convex_bound(time);
  return rounding + interior + (analysis_->mismatch == Mismatch::none ? 0 : mismatch_bound(time));
}

}  // namespace ekeland::majorant
