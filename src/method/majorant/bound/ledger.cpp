#include "method/majorant/bound/ledger.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ekeland::majorant {
namespace {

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

// The share of a uniform heat content that has left a rod with two cold ends through one of them.
double escaped_share(double fourier_number) {
  if (fourier_number < 0.005) return 2 * std::sqrt(fourier_number / M_PI);
  double share = 0.5;
  for (int n = 1; n < 40; n += 2) {
    share -= 4 / (n * n * M_PI * M_PI) * std::exp(-n * n * M_PI * M_PI * fourier_number);
  }
  return share;
}

// sqrt(defect * kernel), where no defect contributes nothing even if the kernel is infinite.
double contribution(double defect, double kernel) {
  return defect == 0 ? 0 : std::sqrt(defect) * std::sqrt(kernel);
}

}  // namespace

// Bounds on integrals, over a range of ages, of the adjoint solution v that has norm 1 at age 0.
struct Ledger::Kernels {
  // Of the square of the norm of v.
  double mass;
  // Of the energy of a function that is at least |v|, and of the energy of v itself.
  double energy_above;
  double energy;
  // The largest square of the factor by which the potential lets v grow.
  double gain;
};

Ledger::Kernels Ledger::kernels(double early, double late) const {
  double const growth = model_->growth;
  double const decay = model_->eigenvalue - growth;
  Kernels k{};
  k.gain = std::exp(2 * std::max(growth * early, growth * late));
  k.mass = decay_integral(decay, early, late);
  k.energy = k.energy_above = k.gain * dissipation_integral(model_->eigenvalue, early, late);
  if (model_->problem.potential) {
    k.energy = 0.5 * std::exp(-2 * decay * early) + std::max(growth, 0.0) * k.mass;
  }
  return k;
}

// The same for the square of the norm of v on the Flux and Robin faces.
double Ledger::trace_kernel(Kernels const& k) const {
  auto const& domain = model_->domain();
  auto const& least = model_->least_diffusivity;
  double area = 0;
  double resistance = 0;
  if (domain.shape() == Shape::ball) {
    area = domain.face_area_over_volume(0);
    resistance = 1 / *std::min_element(least.begin(), least.end());
  }
  int last_axis = -1;
  for (int const face : model_->flux_faces) {
    if (domain.shape() == Shape::ball || face / 2 == last_axis) continue;
    last_axis = face / 2;
    area += 1 / domain.half_width(last_axis);
    resistance += 1 / least[last_axis];
  }
  // Without a proven floor there is no bound, but training still needs a weight.
  if (std::isinf(resistance)) resistance = 1 / model_->typical_diffusivity[0];
  return area * k.mass + 2 * std::sqrt(resistance * k.mass * k.energy_above);
}

// The most that one Dirichlet face absorbs of a uniform heat content between two ages.
double Ledger::escape(double early, double late) const {
  auto const& domain = model_->domain();
  if (domain.shape() == Shape::ball) {
    double const flat =
        2 * std::sqrt(model_->least_diffusivity[0] / M_PI) * (std::sqrt(late) - std::sqrt(early));
    return std::min(1.0, domain.face_area_over_volume(0) * flat);
  }
  double most = 0;
  for (int const face : model_->dirichlet_faces) {
    // With one cold end, a rod is half of one twice as long.
    double const halves =
        model_->problem.condition_on(face ^ 1).type == BoundaryType::dirichlet ? 1 : 2;
    double const rate =
        model_->least_diffusivity[face / 2] / std::pow(2 * halves * domain.half_width(face / 2), 2);
    most = std::max(most, halves * (escaped_share(rate * late) - escaped_share(rate * early)));
  }
  return most;
}

// Each discount raises the square of its kernel by a third.
Norms Ledger::norms_for(double start, double end, double first_watched,
                        bool has_thin_layers) const {
  Norms norms;
  if (!model_->energy->is_quadratic()) return norms;
  double const horizon = has_thin_layers ? std::max(first_watched, end) : end;
  auto const own = kernels(0, end - start);
  auto const seen = kernels(horizon - end, horizon - start);
  for (int const face : model_->flux_faces) {
    if (model_->problem.condition_on(face).coefficient > 0) {
      norms.robin_discount = trace_kernel(own) / (3 * own.energy_above);
    }
  }
  if (model_->dirichlet_faces.empty() || !(seen.energy_above > 0)) return norms;
  norms.residual_discount = seen.mass / (12 * seen.energy_above);
  if (has_thin_layers) {
    norms.jump_discount =
        1 / (12 * std::max(model_->eigenvalue, 0.5 / (M_E * (first_watched - start))));
  }
  return norms;
}

Defects Ledger::loss_weights(Entry const& entry) const {
  double const length = entry.end - entry.start;
  auto const own = kernels(0, length);
  Defects weights;
  weights.jump = own.gain > 1 ? own.gain : 1;
  weights.residual = own.mass;
  weights.gap = model_->energy->is_quadratic() ? 2 * own.energy : 2 * weights.jump;
  if (!model_->flux_faces.empty()) weights.flux = trace_kernel(own);
  // Rough ratios of a largest square to a mean square.
  if (model_->mismatch == Mismatch::integral)
    weights.mismatch = 3 * escape(0, length) * weights.jump;
  if (model_->mismatch == Mismatch::maximum)
    weights.mismatch = 20.0 / model_->dirichlet_faces.size();
  return weights;
}

double Ledger::linear_bound(double time) const {
  double sum = 0;
  for (auto const& [start, end, norms, defects, magnitude] : entries_) {
    if (start >= time) break;
    double const age = time - start;
    auto const k = kernels(std::max(time - end, 0.0), age);
    double const of_jump = std::exp(2 * (model_->growth - model_->eigenvalue) * age) +
                           4 * norms.jump_discount * std::exp(2 * model_->growth * age) *
                               dissipation_rate(model_->eigenvalue, age);
    sum += contribution(defects.jump, of_jump);
    sum += contribution(defects.residual, k.mass + 4 * norms.residual_discount * k.energy_above);
    sum += contribution(defects.gap, 2 * k.energy);
    sum += contribution(defects.flux, trace_kernel(k) + norms.robin_discount * k.energy_above);
  }
  return sum;
}

double Ledger::convex_bound(double time) const {
  double const growth = std::max(model_->growth, 0.0);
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

double Ledger::mismatch_bound(double time) const {
  double sum = 0;
  double largest = 0;
  for (auto const& entry : entries_) {
    if (entry.start >= time) break;
    double const early = std::max(time - entry.end, 0.0);
    double const late = time - entry.start;
    double const square =
        entry.defects.mismatch * std::exp(2 * std::max(model_->growth, 0.0) * late);
    largest = std::max(largest, square);
    if (model_->mismatch == Mismatch::integral) sum += escape(early, late) * square;
  }
  if (model_->mismatch == Mismatch::maximum) return std::sqrt(largest);
  return std::sqrt(model_->domain().shape() == Shape::ball ? std::min(sum, largest) : sum);
}

double Ledger::bound(double time) const {
  if (entries_.empty()) return 0;
  double magnitude = entries_.front().magnitude;
  for (auto const& entry : entries_) {
    if (entry.start < time) magnitude = std::max(magnitude, entry.magnitude);
  }
  double const rounding = 64 * std::numeric_limits<double>::epsilon() * magnitude;
  if (time == 0) return rounding + std::sqrt(entries_.front().defects.plain_jump);
  double const interior = model_->energy->is_quadratic() ? linear_bound(time) : convex_bound(time);
  return rounding + interior + (model_->mismatch == Mismatch::none ? 0 : mismatch_bound(time));
}

}  // namespace ekeland::majorant
