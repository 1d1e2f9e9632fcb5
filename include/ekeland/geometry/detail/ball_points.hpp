#pragma once

#include <cmath>

#include "ekeland/core/views.hpp"
#include "ekeland/geometry/detail/solid.hpp"

namespace ekeland {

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

namespace shapes {

// Anywhere along a flat axis.
template <class Unit, class Point>
KOKKOS_FUNCTION void place_on_sphere(Solid const& ball, Unit const& unit, double radius,
                                     Point const& x) {
  double squared_length = 0;
  for (int i = 0; i < ball.dimension; ++i) {
    x[i] = ball.is_round(i) ? normal_quantile(unit(i + 1)) : 2 * unit(i + 1) - 1;
    squared_length += ball.is_round(i) ? x[i] * x[i] : 0;
  }
  double const factor = radius / sqrt(squared_length);
  for (int i = 0; i < ball.dimension; ++i)
    x[i] = ball.center(i) + ball.half_width(i) * (ball.is_round(i) ? factor : 1) * x[i];
}

template <class Unit, class Point>
KOKKOS_FUNCTION void place_inside(Ball /*shape*/, Solid const& ball, Unit const& unit,
                                  Point const& x) {
  place_on_sphere(ball, unit, pow(unit(0), 1.0 / ball.round_axes()), x);
}

template <class Unit, class Point>
KOKKOS_FUNCTION void place_on_face(Ball shape, Solid const& ball, int face, Unit const& unit,
                                   Point const& x) {
  if (ball.axis_of(face) == Solid::curved) return place_on_sphere(ball, unit, 1, x);
  place_inside(shape, ball, unit, x);
  x[ball.axis_of(face)] = ball.position_of(face);
}

}  // namespace shapes
}  // namespace ekeland
