#pragma once

// An energy is a small type whose functions take lengths: g >= 0 of a gradient, s >= 0 of a flux.
//   value, derivative, second_derivative   of psi, which is convex with psi'(0) = 0
//   conjugate, conjugate_derivative        of psi*
//   gap                                    psi(g) + psi*(s) - g s, without cancellation
//   flux_limit                             the end of the domain of psi*
//   is_quadratic                           whether psi(g) = g^2 / 2

#include <cmath>
#include <memory>

#include "ekeland/core/views.hpp"
#include "ekeland/problem/energy.hpp"

namespace ekeland {

struct Heat {
  static constexpr bool is_quadratic = true;
  static constexpr double flux_limit = HUGE_VAL;

  KOKKOS_FUNCTION static double value(double g) { return 0.5 * g * g; }
  KOKKOS_FUNCTION static double derivative(double g) { return g; }
  KOKKOS_FUNCTION static double second_derivative(double /*g*/) { return 1; }
  KOKKOS_FUNCTION static double conjugate(double s) { return 0.5 * s * s; }
  KOKKOS_FUNCTION static double conjugate_derivative(double s) { return s; }
  KOKKOS_FUNCTION static double gap(double g, double s) { return 0.5 * (g - s) * (g - s); }
};

struct PLaplace {
  static constexpr bool is_quadratic = false;
  static constexpr double flux_limit = HUGE_VAL;
  double p;

  KOKKOS_FUNCTION double value(double g) const { return ::pow(g, p) / p; }
  KOKKOS_FUNCTION double derivative(double g) const { return ::pow(g, p - 1); }
  KOKKOS_FUNCTION double second_derivative(double g) const { return (p - 1) * ::pow(g, p - 2); }
  KOKKOS_FUNCTION double conjugate(double s) const { return ::pow(s, p / (p - 1)) * (p - 1) / p; }
  KOKKOS_FUNCTION double conjugate_derivative(double s) const { return ::pow(s, 1 / (p - 1)); }

  // With h the gradient that belongs to s and g = (1 + x) h, the gap is
  // s h ((1 + x)^p - 1 - p x) / p. Near x = 0 the binomial series gives it to full precision.
  KOKKOS_FUNCTION double gap(double g, double s) const {
    double const h = conjugate_derivative(s);
    if (!(::fabs(g - h) * p < 0.1 * h)) return value(g) + conjugate(s) - g * s;
    double const x = (g - h) / h;
    double term = 0.5 * (p - 1) * x * x;
    double sum = 0;
    for (int k = 2; k < 18; ++k) {
      sum += term;
      term *= (p - k) * x / (k + 1);
    }
    return s * h * sum;
  }
};

template <class Density>
struct EnergyKernel {
  Density psi;
  EnergyArrays arrays;

  KOKKOS_FUNCTION void operator()(int i) const {
    double const g = arrays.gradient_length[i];
    double const s = lesser(arrays.flux_length[i], double{Density::flux_limit});
    double const regular = greater(g, 1e-3 * arrays.small_gradient);
    arrays.density[i] = psi.value(g);
    arrays.modulus[i] = psi.derivative(regular) / regular;
    arrays.curvature[i] = psi.second_derivative(regular);
    arrays.gap[i] = greater(psi.gap(g, s), 0.0);
    if (arrays.weight == nullptr) return;
    // The Hessian of psi, between the gradient and the one that belongs to the flux.
    double const h = psi.conjugate_derivative(lesser(s, 0.99 * Density::flux_limit));
    double const between =
        ::sqrt(0.5 * (g * g + h * h) + arrays.small_gradient * arrays.small_gradient);
    arrays.weight[i] =
        0.5 / ::sqrt(psi.derivative(between) / between * psi.second_derivative(between));
  }
};

template <class Density>
class EnergyOf final : public Energy {
 public:
  explicit EnergyOf(Density const& psi) : psi_(psi) {}

  bool is_quadratic() const override { return Density::is_quadratic; }
  double flux_limit() const override { return Density::flux_limit; }
  double flux_length(double gradient_length) const override {
    return psi_.derivative(gradient_length);
  }
  void evaluate(EnergyArrays const& arrays) const override {
    Kokkos::parallel_for("ekeland::problem::energy", Range(0, arrays.count),
                         EnergyKernel<Density>{psi_, arrays});
  }

 private:
  Density psi_;
};

template <class Density>
std::shared_ptr<Energy const> make_energy(Density const& psi) {
  return std::make_shared<EnergyOf<Density>>(psi);
}

}  // namespace ekeland
