#pragma once

#include <cmath>

#include "ekeland/geometry/detail/solid.hpp"

namespace ekeland {

// One face of a domain: a face of one of its solids, or a part of that. Solid 0 is the outer shape.
struct FaceRecord {
  static constexpr int none = -1;

  int solid;
  int own_face;
  int part = none;
  // The next face on the same face of that solid. The one that is no part comes last.
  int next = none;

  EKELAND_FORMULA_FUNCTION double orientation() const { return solid == 0 ? 1 : -1; }
};

// Where a ray leaves the domain. Beyond the reach of the search, the solid is none.
struct RayHit {
  double distance;
  int solid;
  int own_face;
};

template <class Point>
struct PointOnRay {
  Point const& start;
  shapes::Direction direction;
  double distance;

  EKELAND_FORMULA_FUNCTION double operator[](int axis) const {
    return start[axis] + distance * direction[axis];
  }
};

// A grid along the first axes. Each bucket lists the holes within `reach` of it, so that a query
// costs the same however many holes there are.
struct HoleBuckets {
  static constexpr int most_axes = 3;

  int axes = 0;
  int counts[most_axes]{};
  double lower[most_axes]{};
  double reach = HUGE_VAL;
  // For each bucket and one past the last, where its holes begin.
  int const* firsts = nullptr;
  int const* holes = nullptr;

  EKELAND_FORMULA_FUNCTION int index_along(int axis, double x) const {
    return static_cast<int>(fmin(fmax((x - lower[axis]) / reach, 0.0), counts[axis] - 1.0));
  }
  template <class Point>
  EKELAND_FORMULA_FUNCTION int bucket_of(Point const& x) const {
    int bucket = 0;
    for (int axis = 0; axis < axes; ++axis)
      bucket = bucket * counts[axis] + index_along(axis, x[axis]);
    return bucket;
  }
};

// The queries on an outer shape with holes that the host and the kernels share. It owns nothing.
struct CompositeView {
  shapes::Solid outer;
  shapes::Solid const* holes;
  FaceRecord const* faces;
  // For each solid, where its own faces begin in `first_faces`; and for each of those, the first
  // face of the domain on it, or none.
  int const* first_surfaces;
  int const* first_faces;
  HoleBuckets buckets;
  // Surfaces that are nearer than this coincide.
  double tolerance;

  EKELAND_FORMULA_FUNCTION shapes::Solid const& solid(int number) const {
    return number == 0 ? outer : holes[number - 1];
  }

  // The first hole, other than `except`, whose level at x is below the given one; or 0.
  template <class Point>
  EKELAND_FORMULA_FUNCTION int hole_below(double level, Point const& x, int except = 0) const {
    int const bucket = buckets.bucket_of(x);
    for (int k = buckets.firsts[bucket]; k < buckets.firsts[bucket + 1]; ++k) {
      int const hole = buckets.holes[k];
      if (hole != except && solid(hole).level(x) < level) return hole;
    }
    return 0;
  }
  template <class Point>
  EKELAND_FORMULA_FUNCTION bool contains(Point const& x) const {
    return outer.level(x) <= 0 && hole_below(0, x) == 0;
  }

  // Whether a point of a solid's face bounds the domain. Of two holes whose walls coincide, the
  // first one counts.
  template <class Point>
  EKELAND_FORMULA_FUNCTION bool is_exposed(int number, int own_face, Point const& x) const {
    Beside<Point> const inside{solid(number), own_face, x, number == 0 ? -tolerance : tolerance};
    if (hole_below(0, inside, number) != 0) return false;
    if (number == 0) return true;
    int const behind = hole_below(0, Beside<Point>{solid(number), own_face, x, -tolerance}, number);
    return outer.level(inside) < 0 && (behind == 0 || behind > number);
  }

  // The face of the domain at such a point, or none. `where(part, x)` evaluates a part's formula.
  template <class Point, class Where>
  EKELAND_FORMULA_FUNCTION int face_at(int number, int own_face, Point const& x,
                                       Where const& where) const {
    int face = first_faces[first_surfaces[number] + own_face];
    while (face != FaceRecord::none && faces[face].part != FaceRecord::none &&
           where(faces[face].part, x) == 0)
      face = faces[face].next;
    return face;
  }
  template <class Point, class Where>
  EKELAND_FORMULA_FUNCTION bool is_on_face(int face, Point const& x, Where const& where) const {
    FaceRecord const& record = faces[face];
    return is_exposed(record.solid, record.own_face, x) &&
           face_at(record.solid, record.own_face, x, where) == face;
  }

  // From a point of the domain. One on the surface of a hole names that hole, and leaves it.
  template <class Point>
  EKELAND_FORMULA_FUNCTION RayHit first_hit(Point const& x, shapes::Direction const& direction,
                                            int from_hole = 0) const {
    shapes::Chord const whole = outer.chord(x, direction);
    RayHit hit{fmax(whole.exit, 0.0), 0, whole.exit_face};
    int const bucket = buckets.bucket_of(x);
    for (int k = buckets.firsts[bucket]; k < buckets.firsts[bucket + 1]; ++k) {
      int const hole = buckets.holes[k];
      if (hole == from_hole) continue;
      shapes::Chord const chord = solid(hole).chord(x, direction);
      if (!chord.is_empty() && chord.exit > tolerance && chord.entry < hit.distance)
        hit = {fmax(chord.entry, 0.0), hole, chord.entry_face};
    }
    return hit.distance > buckets.reach ? RayHit{buckets.reach, FaceRecord::none, 0} : hit;
  }

  // A point of a face, moved along the normal of its solid.
  template <class Point>
  struct Beside {
    shapes::Solid const& solid;
    int face;
    Point const& x;
    double shift;

    EKELAND_FORMULA_FUNCTION double operator[](int axis) const {
      return x[axis] + shift * solid.outward_normal(face, x, axis);
    }
  };
};

}  // namespace ekeland
