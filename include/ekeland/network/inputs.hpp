#pragma once

#include <cmath>
#include <vector>

#include "ekeland/core/tiled.hpp"
#include "ekeland/expression/jet.hpp"
#include "ekeland/geometry/device_domain.hpp"

namespace ekeland {

// What a smooth network sees of a point: a function of s = (coordinate - position) / width.
// The coordinate is one of the axes or, for axis = d, the depth (R^2 - r^2) / 2R inside a ball or a
// cylinder. For axis = d + j it is (r^2 - R^2) / 2R around the hole j.
struct Input {
  enum class Kind {
    linear,  // s
    sine,    // sin s
    kink,    // |s|, which has no second derivative
    layer,   // s / sqrt(1 + s^2), whose tails reach every scale
    front,   // erf s, the shape into which diffusion turns a jump
    skin,    // erfc s, the same at a face, and 0 elsewhere
    power    // (1 + s)^-exponent, which around a hole is a power of the distance from its centre
  };

  Kind kind = Kind::linear;
  int axis = 0;
  double position = 0;
  double width = 1;
  // If not 0, s is bent so that a kink or layer repeats with this period.
  double period = 0;
  double exponent = 0;

  KOKKOS_FUNCTION Jet operator()(double coordinate) const {
    double const slope = 1 / width;
    Jet const s{(coordinate - position) * slope, slope, 0};
    return kind == Kind::linear ? s : bent(s);
  }

 private:
  KOKKOS_FUNCTION Jet bent(Jet s) const {
    if (period > 0) {
      double const wavenumber = (kind == Kind::kink ? 1 : 2) * M_PI / period;
      s = sin(s * Jet{wavenumber * width, 0, 0}) * Jet{1 / (wavenumber * width), 0, 0};
    }
    if (kind == Kind::sine) return sin(s);
    if (kind == Kind::kink) return abs(s);
    if (kind == Kind::front) return erf(s);
    if (kind == Kind::skin) return erfc(s);
    if (kind == Kind::power) {
      double const value = ::pow(1 + s.value, -exponent);
      double const slope = -exponent * value / (1 + s.value);
      return arithmetic::chain(s, value, slope, -(exponent + 1) * slope / (1 + s.value));
    }
    double const root = 1 / ::sqrt(1 + s.value * s.value);
    double const slope = root * root * root;
    return arithmetic::chain(s, s.value * root, slope, -3 * s.value * slope * root * root);
  }
};

// (R^2 - r^2) / 2R: smooth, and close to the distance from the sphere where that is small.
template <class Point, class Centre>
KOKKOS_FUNCTION double depth_in_ball(Point const& x, Centre const& center, double radius,
                                     int dimension) {
  double square = 0;
  for (int i = 0; i < dimension; ++i) square += (x[i] - center[i]) * (x[i] - center[i]);
  return (radius * radius - square) / (2 * radius);
}

// The rows of the array that holds the inputs of a network at some points.
struct InputRows {
  int inputs;
  int dimension;
  // As in DeviceDomain.
  int depths = 1;

  KOKKOS_FUNCTION static int value(int input) { return 3 * input; }
  KOKKOS_FUNCTION static int slope(int input) { return 3 * input + 1; }
  KOKKOS_FUNCTION static int laplacian(int input) { return 3 * input + 2; }
  // The Laplacian is the sum over the axes of weight times second derivative.
  KOKKOS_FUNCTION int weight(int axis) const { return 3 * inputs + axis; }
  KOKKOS_FUNCTION int depth_slope(int axis, int depth = 0) const {
    return weight((depth + 1) * dimension + axis);
  }
  KOKKOS_FUNCTION int count() const { return depth_slope(0, depths); }
};

// Fills all rows but the weights, which it reads. The last point is repeated to fill its tile.
void evaluate_inputs(Vector<Input> const& inputs, DeviceDomain const& domain,
                     Matrix<double> const& points, Tiled const& rows);

}  // namespace ekeland
