#pragma once

namespace ekeland {

// Arrays on the device, with one entry for each of `count` pairs of a gradient and a flux.
struct EnergyArrays {
  int count = 0;
  double const* gradient_length = nullptr;
  double const* flux_length = nullptr;
  // Gradients much shorter than this count as degenerate.
  double small_gradient = 0;

  double* density = nullptr;
  // psi'(g) / g and psi''(g), kept finite where the gradient vanishes.
  double* modulus = nullptr;
  double* curvature = nullptr;
  // The Fenchel-Young gap of parallel vectors of these lengths.
  double* gap = nullptr;
  // If not null: the gap is about weight |flux - D psi(gradient)|^2.
  double* weight = nullptr;
};

// A convex energy density psi(|grad u|), as the solver sees it. energies.hpp makes one from a type.
class Energy {
 public:
  virtual ~Energy() = default;

  // Whether psi(g) = g^2 / 2, for which sharper bounds hold.
  virtual bool is_quadratic() const = 0;
  // The conjugate is finite for fluxes up to this length, which may be infinite.
  virtual double flux_limit() const = 0;
  virtual double flux_length(double gradient_length) const = 0;
  virtual void evaluate(EnergyArrays const& arrays) const = 0;
};

}  // namespace ekeland
