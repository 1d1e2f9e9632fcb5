#pragma once

#include <cmath>

#include "ekeland/geometry/detail/shapes.hpp"

namespace ekeland::shapes {

// A unit vector in the plane of two axes, which may be the same one.
struct Direction {
  int first;
  int second;
  double along_first;
  double along_second;

  EKELAND_FORMULA_FUNCTION static Direction of_axis(int axis, double sign = 1) {
    return {axis, axis, sign, 0};
  }
  EKELAND_FORMULA_FUNCTION double operator[](int axis) const {
    return axis == first ? along_first : axis == second ? along_second : 0;
  }
};

// The part of a line that lies in a solid, as distances from a point, with the faces at its ends.
struct Chord {
  double entry = -HUGE_VAL;
  double exit = HUGE_VAL;
  int entry_face = 0;
  int exit_face = 0;

  EKELAND_FORMULA_FUNCTION bool is_empty() const { return !(entry < exit); }
  EKELAND_FORMULA_FUNCTION void confine(double from, int from_face, double to, int to_face) {
    if (from > entry) {
      entry = from;
      entry_face = from_face;
    }
    if (to < exit) {
      exit = to;
      exit_face = to_face;
    }
  }
};

// A primitive shape, on the host or in a kernel: an interval along each flat axis, times a ball
// along the others. The round face comes first, and then the two faces of each flat axis.
struct Solid {
  static constexpr int curved = -1;

  Shape shape;
  int dimension;
  int flat_begin;
  int flat_end;
  // The bounding box. It is not owned.
  double const* lowers;
  double const* uppers;

  EKELAND_FORMULA_FUNCTION double lower(int axis) const { return lowers[axis]; }
  EKELAND_FORMULA_FUNCTION double upper(int axis) const { return uppers[axis]; }
  EKELAND_FORMULA_FUNCTION double center(int axis) const {
    return 0.5 * (lowers[axis] + uppers[axis]);
  }
  EKELAND_FORMULA_FUNCTION double half_width(int axis) const {
    return 0.5 * (uppers[axis] - lowers[axis]);
  }

  EKELAND_FORMULA_FUNCTION bool is_round(int axis) const {
    return axis < flat_begin || axis >= flat_end;
  }
  EKELAND_FORMULA_FUNCTION int round_axes() const { return dimension - (flat_end - flat_begin); }
  EKELAND_FORMULA_FUNCTION int first_round_axis() const { return flat_begin > 0 ? 0 : flat_end; }
  EKELAND_FORMULA_FUNCTION double radius() const { return half_width(first_round_axis()); }

  EKELAND_FORMULA_FUNCTION int first_flat_face() const { return round_axes() > 0 ? 1 : 0; }
  EKELAND_FORMULA_FUNCTION int lower_face(int axis) const {
    return first_flat_face() + 2 * (axis - flat_begin);
  }
  EKELAND_FORMULA_FUNCTION int face_count() const { return lower_face(flat_end); }
  EKELAND_FORMULA_FUNCTION int axis_of(int face) const {
    return face < first_flat_face() ? curved : flat_begin + (face - first_flat_face()) / 2;
  }
  // Of a flat face: the direction, 1 or -1, in which it looks, and where it lies.
  EKELAND_FORMULA_FUNCTION double side_of(int face) const {
    return (face - first_flat_face()) % 2 == 0 ? -1 : 1;
  }
  EKELAND_FORMULA_FUNCTION double position_of(int face) const {
    return side_of(face) < 0 ? lower(axis_of(face)) : upper(axis_of(face));
  }

  template <class Point>
  EKELAND_FORMULA_FUNCTION double squared_radius(Point const& x) const {
    double square = 0;
    for (int i = 0; i < dimension; ++i)
      square += is_round(i) ? (x[i] - center(i)) * (x[i] - center(i)) : 0;
    return square;
  }
  // The distance from the plane or the round surface of a face, negative on the inner side.
  template <class Point>
  EKELAND_FORMULA_FUNCTION double level(int face, Point const& x) const {
    if (axis_of(face) == curved) return sqrt(squared_radius(x)) - radius();
    return side_of(face) * (x[axis_of(face)] - position_of(face));
  }
  // Negative inside the solid.
  template <class Point>
  EKELAND_FORMULA_FUNCTION double level(Point const& x) const {
    double largest = -HUGE_VAL;
    for (int face = 0; face < face_count(); ++face) largest = fmax(largest, level(face, x));
    return largest;
  }
  template <class Point>
  EKELAND_FORMULA_FUNCTION double outward_normal(int face, Point const& x, int axis) const {
    if (axis_of(face) != curved) return axis == axis_of(face) ? side_of(face) : 0;
    return is_round(axis) ? (x[axis] - center(axis)) / half_width(axis) : 0;
  }

  template <class Point>
  EKELAND_FORMULA_FUNCTION Chord chord(Point const& x, Direction const& e) const {
    Chord chord;
    for (int axis = flat_begin; axis < flat_end; ++axis) {
      if (e[axis] == 0) {
        if (x[axis] < lower(axis) || x[axis] > upper(axis)) return {0, 0};
        continue;
      }
      int const near = lower_face(axis) + (e[axis] > 0 ? 0 : 1);
      int const far = lower_face(axis) + (e[axis] > 0 ? 1 : 0);
      chord.confine((position_of(near) - x[axis]) / e[axis], near,
                    (position_of(far) - x[axis]) / e[axis], far);
    }
    if (round_axes() == 0) return chord;
    double const first = is_round(e.first) ? e.along_first : 0;
    double const second = is_round(e.second) ? e.along_second : 0;
    double const a = first * first + second * second;
    double const b =
        first * (x[e.first] - center(e.first)) + second * (x[e.second] - center(e.second));
    double const c = squared_radius(x) - radius() * radius();
    if (a == 0) return c > 0 ? Chord{0, 0} : chord;
    if (b * b <= a * c) return {0, 0};
    double const root = sqrt(b * b - a * c);
    chord.confine((-b - root) / a, 0, (-b + root) / a, 0);
    return chord;
  }
};

}  // namespace ekeland::shapes
