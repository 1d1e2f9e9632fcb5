#pragma once

// The solution and its flux at one point and time, from the outputs of the network; and the same
// formulas transposed, which give the network its seeds.

#include <cmath>

#include "method/majorant/ansatz/sites.hpp"

namespace ekeland::majorant {

class Site {
 public:
  KOKKOS_FUNCTION Site(SiteView const& view, int point, int q)
      : view_(view),
        inputs_(&view.inputs(0, point)),
        places_(&view.places(0, point)),
        time_rows_(&view.time_rows(view.time_row(q), point)) {}

  KOKKOS_FUNCTION double time() const { return time_row(SiteView::time); }
  KOKKOS_FUNCTION double weight() const { return time_row(SiteView::weight); }
  KOKKOS_FUNCTION double envelope() const { return place(SiteView::envelope); }
  KOKKOS_FUNCTION double capacity_factor() const { return place(SiteView::capacity_factor); }
  KOKKOS_FUNCTION double lift() const { return time_row(SiteView::lift); }
  KOKKOS_FUNCTION double conductivity(int axis) const {
    return inputs_[view_.input_rows.weight(axis) * tile_points];
  }

 protected:
  enum Basis { polynomials, rates };

  KOKKOS_FUNCTION double place(int row) const { return places_[row * tile_points]; }
  KOKKOS_FUNCTION double time_row(int row) const { return time_rows_[row * tile_points]; }
  KOKKOS_FUNCTION double mode(Basis basis, int k) const {
    return time_row(SiteView::fixed_time_rows + basis * view_.modes + k);
  }
  KOKKOS_FUNCTION int output(int field, int k, int channel) const {
    return ((field * view_.modes + k) * view_.channels.count() + channel) * tile_points;
  }

  // The fields of N' and of A, as in ansatz.hpp.
  KOKKOS_FUNCTION int bent(int field) const { return field + view_.dimension() + 1; }
  KOKKOS_FUNCTION int antisymmetric(int i, int j) const {
    return 2 * (view_.dimension() + 1) + (i > j ? i * (i - 1) / 2 + j : j * (j - 1) / 2 + i);
  }
  // What that field is multiplied by in component i of the flux.
  KOKKOS_FUNCTION double shear(int i, int j) const {
    return (i > j ? 1 : -1) * view_.flux_scale * view_.kink_length * place(SiteView::kink_slope(j));
  }

  SiteView const& view_;

 private:
  double const* inputs_;
  double const* places_;
  double const* time_rows_;
};

class Field : public Site {
 public:
  KOKKOS_FUNCTION Field(SiteView const& view, int point, int q)
      : Site(view, point, q), outputs_(&view.outputs(0, point)), inner_(sum(0, 0)) {}

  KOKKOS_FUNCTION double value() const { return lift() + view_.amplitude * envelope() * inner_; }
  KOKKOS_FUNCTION double rate() const {
    return time_row(SiteView::lift_rate) + view_.amplitude * envelope() * sum(0, 0, rates);
  }
  KOKKOS_FUNCTION double slope(int axis) const {
    return lift_slope(axis) + view_.amplitude * (place(SiteView::envelope_slope(axis)) * inner_ +
                                                 envelope() * sum(0, Channels::slope(axis)));
  }

  KOKKOS_FUNCTION double flux(int axis) const {
    if (!view_.network_flux) return conductivity(axis) * slope(axis);
    return shrink_ * view_.flux_scale * place(SiteView::flux_factor(axis)) * sum(1 + axis, 0) +
           shear_flux(axis, 0);
  }

  KOKKOS_FUNCTION double divergence() const {
    return view_.network_flux ? network_divergence() : gradient_divergence();
  }

  // Projects a network flux onto the ball of this radius. It then still has a divergence.
  KOKKOS_FUNCTION void confine_flux(double limit) {
    if (limit == HUGE_VAL) return;
    double square = 0;
    for (int axis = 0; axis < view_.dimension(); ++axis) square += flux(axis) * flux(axis);
    if (square <= limit * limit) return;
    shrink_ = limit / sqrt(square);
    limit_ = limit;
  }

 private:
  KOKKOS_FUNCTION double sum(int field, int channel, Basis basis = polynomials) const {
    double total = plain_sum(field, channel, basis);
    if (!view_.has_kinks) return total;
    if (channel > 0)
      total += place(SiteView::kink_slope(channel - Channels::slope(0))) *
               plain_sum(bent(field), 0, basis);
    return total + place(SiteView::kink) * plain_sum(bent(field), channel, basis);
  }

  KOKKOS_FUNCTION double shear_flux(int axis, int channel) const {
    double total = 0;
    for (int j = 0; view_.has_kinks && j < view_.dimension(); ++j) {
      if (j != axis)
        total += shear(axis, j) * plain_sum(antisymmetric(axis, j), channel, polynomials);
    }
    return total;
  }

#ifdef __CUDA_ARCH__
  // With a copy of this loop at each use, nvcc does not finish compiling the interior kernel.
  __attribute__((noinline))
#endif
  KOKKOS_FUNCTION double
  plain_sum(int field, int channel, Basis basis) const {
    double total = 0;
    for (int k = 0; k < view_.modes; ++k)
      total += mode(basis, k) * outputs_[output(field, k, channel)];
    return total;
  }

  KOKKOS_FUNCTION double lift_slope(int axis) const {
    return axis == view_.lift_axis ? time_row(SiteView::lift_slope) : 0;
  }

  KOKKOS_FUNCTION double gradient_divergence() const {
    double of_network = place(SiteView::envelope_laplacian) * inner_ +
                        envelope() * sum(0, view_.channels.laplacian());
    double of_conductivity = 0;
    for (int axis = 0; axis < view_.dimension(); ++axis) {
      double const cross = 2 * conductivity(axis) * place(SiteView::envelope_slope(axis));
      double const drift = place(SiteView::conductivity_slope(axis));
      if (cross != 0) of_network += cross * sum(0, Channels::slope(axis));
      if (drift != 0) of_conductivity += drift * slope(axis);
    }
    return view_.amplitude * of_network + of_conductivity;
  }

  // Of the flux before it is confined.
  KOKKOS_FUNCTION double flux_slope(int component, int axis) const {
    double slope =
        place(SiteView::flux_factor(component)) * sum(1 + component, Channels::slope(axis));
    if (axis == component) slope += place(SiteView::flux_factor_slope(axis)) * sum(1 + axis, 0);
    return view_.flux_scale * slope;
  }

  KOKKOS_FUNCTION double network_divergence() const {
    double total = 0;
    for (int i = 0; i < view_.dimension(); ++i) {
      total += flux_slope(i, i) + shear_flux(i, Channels::slope(i));
      for (int j = 0; shrink_ < 1 && j < view_.dimension(); ++j) {
        total -= flux(i) * flux(j) / (limit_ * limit_) * flux_slope(i, j);
      }
    }
    return shrink_ * total;
  }

  double const* outputs_;
  double inner_;
  double shrink_ = 1;
  double limit_ = 0;
};

// Where the seeds of the points from `first` on go: either one block for each row, or the sum of
// the rows, each times its multiplier.
struct SeedTarget {
  Tiled seeds;
  int first = 0;
  Tiled multipliers;
};

// Each function adds `factor` times the derivative of its namesake in Field.
class Seeder : public Site {
 public:
  KOKKOS_FUNCTION Seeder(SiteView const& view, int point, int q, SeedTarget const& target, int row,
                         double scale)
      : Site(view, point, q),
        seeds_(&target.seeds(target.multipliers.data ? 0 : row * view.outputs.rows,
                             point - target.first)),
        scale_(target.multipliers.data ? scale * target.multipliers(row, point) : scale) {}

  KOKKOS_FUNCTION void value(double factor) const {
    add(0, 0, factor * view_.amplitude * envelope());
  }
  KOKKOS_FUNCTION void rate(double factor) const {
    add(0, 0, factor * view_.amplitude * envelope(), rates);
  }
  KOKKOS_FUNCTION void slope(int axis, double factor) const {
    add(0, 0, factor * view_.amplitude * place(SiteView::envelope_slope(axis)));
    add(0, Channels::slope(axis), factor * view_.amplitude * envelope());
  }
  KOKKOS_FUNCTION void flux(int axis, double factor) const {
    if (!view_.network_flux) return slope(axis, factor * conductivity(axis));
    add(1 + axis, 0, factor * view_.flux_scale * place(SiteView::flux_factor(axis)));
    shear_flux(axis, 0, factor);
  }

  KOKKOS_FUNCTION void divergence(double factor) const {
    double const of_flux = factor * view_.flux_scale;
    double const of_value = factor * view_.amplitude;
    for (int axis = 0; axis < view_.dimension(); ++axis) {
      if (view_.network_flux) {
        add(1 + axis, Channels::slope(axis), of_flux * place(SiteView::flux_factor(axis)));
        add(1 + axis, 0, of_flux * place(SiteView::flux_factor_slope(axis)));
        shear_flux(axis, Channels::slope(axis), factor);
      } else {
        add(0, Channels::slope(axis),
            2 * of_value * conductivity(axis) * place(SiteView::envelope_slope(axis)));
        slope(axis, factor * place(SiteView::conductivity_slope(axis)));
      }
    }
    if (view_.network_flux) return;
    add(0, 0, of_value * place(SiteView::envelope_laplacian));
    add(0, view_.channels.laplacian(), of_value * envelope());
  }

 private:
  KOKKOS_FUNCTION void add(int field, int channel, double factor, Basis basis = polynomials) const {
    plain_add(field, channel, factor, basis);
    if (!view_.has_kinks) return;
    if (channel > 0)
      plain_add(bent(field), 0, factor * place(SiteView::kink_slope(channel - Channels::slope(0))),
                basis);
    plain_add(bent(field), channel, factor * place(SiteView::kink), basis);
  }

  KOKKOS_FUNCTION void shear_flux(int axis, int channel, double factor) const {
    for (int j = 0; view_.has_kinks && j < view_.dimension(); ++j) {
      if (j != axis)
        plain_add(antisymmetric(axis, j), channel, factor * shear(axis, j), polynomials);
    }
  }

  KOKKOS_FUNCTION void plain_add(int field, int channel, double factor, Basis basis) const {
    if (factor == 0) return;
    double const scaled = scale_ * factor;
    for (int k = 0; k < view_.modes; ++k)
      seeds_[output(field, k, channel)] += scaled * mode(basis, k);
  }

  double* seeds_;
  double scale_;
};

// w_t + b . grad w + (reaction(w) - source - div sigma) / c
KOKKOS_INLINE_FUNCTION double residual_of(Field const& field, DeviceProblem const& problem,
                                          Column<double> const& x, double source) {
  double const reaction =
      problem.has_reaction ? problem.reaction(field.time(), x, field.value()) : 0;
  double rate = field.rate();
  for (int axis = 0; problem.drift.size() > 0 && axis < problem.domain.dimension; ++axis)
    rate += problem.drift_along(axis, field.time(), x) * field.slope(axis);
  return rate + (problem.inverse_capacity * (reaction - source) - field.divergence()) /
                    field.capacity_factor();
}

}  // namespace ekeland::majorant
