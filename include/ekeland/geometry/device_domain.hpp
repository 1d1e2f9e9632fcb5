#pragma once

#include <cmath>

#include "ekeland/core/views.hpp"
#include "ekeland/geometry/domain.hpp"

namespace ekeland {

// One point of an array that is indexed (axis, point).
template <class Real>
struct Column {
  Real* first;
  std::size_t stride;

  KOKKOS_FUNCTION Column(Matrix<Real> const& points, int point)
      : first(&points(0, point)), stride(points.extent(1)) {}
  KOKKOS_FUNCTION Real& operator[](int axis) const { return first[axis * stride]; }
};

// The inverse of the standard normal distribution function: a logistic guess, then Halley's method.
KOKKOS_INLINE_FUNCTION double normal_quantile(double probability) {
  double const tail = lesser(probability, 1 - probability);
  double const logarithm = -log(2 * tail);
  double z = -2 * logarithm / sqrt(2 * logarithm + 3.2 + 3.1 / (1 + 2 * logarithm));
  for (int iteration = 0; iteration < 3; ++iteration) {
    double const step = (0.5 * erfc(-z * M_SQRT1_2) - tail) * sqrt(2 * M_PI) * exp(0.5 * z * z);
    z -= step / (1 + 0.5 * z * step);
  }
  return probability < 0.5 ? z : -z;
}

// A domain for kernels. It maps numbers unit(0), ..., unit(d) in (0, 1) to a point, so that
// uniform numbers give uniform points.
struct DeviceDomain {
  Shape shape;
  int dimension;
  Vector<double> center;
  Vector<double> half_width;
  // The exact bounds: data may be undefined one rounding error beyond them.
  Vector<double> lower;
  Vector<double> upper;

  explicit DeviceDomain(Domain const& domain);

  template <class Unit, class Point>
  KOKKOS_FUNCTION void place_inside(Unit const& unit, Point const& x) const {
    if (shape == Shape::ball) {
      place_on_sphere(unit, pow(unit(0), 1.0 / dimension), x);
      return;
    }
    for (int i = 0; i < dimension; ++i) x[i] = center(i) + half_width(i) * (2 * unit(i) - 1);
  }

  template <class Unit, class Point>
  KOKKOS_FUNCTION void place_on_face(int face, Unit const& unit, Point const& x) const {
    if (shape == Shape::ball) {
      place_on_sphere(unit, 1, x);
      return;
    }
    place_inside(unit, x);
    x[face / 2] = face % 2 == 0 ? lower(face / 2) : upper(face / 2);
  }

 private:
  template <class Unit, class Point>
  KOKKOS_FUNCTION void place_on_sphere(Unit const& unit, double radius, Point const& x) const {
    double squared_length = 0;
    for (int i = 0; i < dimension; ++i) {
      x[i] = normal_quantile(unit(i + 1));
      squared_length += x[i] * x[i];
    }
    double const factor = radius / sqrt(squared_length);
    for (int i = 0; i < dimension; ++i) x[i] = center(i) + half_width(i) * factor * x[i];
  }
};

}  // namespace ekeland
