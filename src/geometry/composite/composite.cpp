#include "geometry/composite/composite.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/composite/builder.hpp"

namespace ekeland {
namespace {

using shapes::Solid;

// In tolerances: how far within a hole a user's point still counts as on its surface, and how far
// outside it a point is put that has left it.
constexpr double surface_slack = 1000;

// Of Solid::level.
Interval solid_level_range(Solid const& solid, Composite::Box const& box) {
  Interval range{-HUGE_VAL, -HUGE_VAL};
  for (int face = 0; face < solid.face_count(); ++face) {
    Interval const own = level_range(solid, face, box);
    range = {std::max(range.lower, own.lower), std::max(range.upper, own.upper)};
  }
  return range;
}

}  // namespace

Interval level_range(Solid const& solid, int face, Composite::Box const& box) {
  if (int const axis = solid.axis_of(face); axis != Solid::curved) {
    double const first = solid.side_of(face) * (box[axis].lower - solid.position_of(face));
    double const second = solid.side_of(face) * (box[axis].upper - solid.position_of(face));
    return {std::min(first, second), std::max(first, second)};
  }
  Interval squares{0, 0};
  for (int axis = 0; axis < solid.dimension; ++axis) {
    if (!solid.is_round(axis)) continue;
    double const below = box[axis].lower - solid.center(axis);
    double const above = box[axis].upper - solid.center(axis);
    double const nearest = std::clamp(0.0, below, above);
    squares.lower += nearest * nearest;
    squares.upper += std::max(below * below, above * above);
  }
  return {std::sqrt(squares.lower) - solid.radius(), std::sqrt(squares.upper) - solid.radius()};
}

Composite::Composite(std::shared_ptr<Geometry const> outer, std::vector<Hole> const& holes,
                     std::vector<FacePart> parts)
    : Geometry(*outer), solids_{std::move(outer)}, names_{""}, parts_(std::move(parts)) {
  CompositeBuilder(*this).build(holes);
}

bool Composite::is_isolated(int hole) const {
  double exposed = 0;
  for (int face = 0; face < face_count(); ++face)
    exposed += faces_[face].solid == hole ? exposures_[face].share : 0;
  return exposed >= view_.solid(hole).face_count();
}

bool Composite::spans(int number, int axis) const {
  Solid const& solid = view_.solid(number);
  return !solid.is_round(axis) && solid.lower(axis) <= lower(axis) &&
         solid.upper(axis) >= upper(axis);
}

// Where two holes abut, a point is on the surface of both, and so are its neighbours along the
// seam.
int Composite::hole_at(double const* x) const {
  double const slack = surface_slack * view_.tolerance;
  if (int const hole = view_.hole_below(-slack, x); hole != 0) return hole;
  auto const is_on_seam = [&](auto const& point) {
    return view_.hole_below(slack, point, view_.hole_below(slack, point)) != 0;
  };
  if (!is_on_seam(x)) return 0;
  for (int i = 0; i < 2 * dimension(); ++i) {
    PointOnRay<double const*> const beside{
        x, shapes::Direction::of_axis(i / 2, i % 2 == 0 ? -1 : 1), surface_slack * slack};
    if (view_.hole_below(-slack, beside) == 0 && !is_on_seam(beside)) return 0;
  }
  return view_.hole_below(slack, x);
}

bool Composite::is_on_face(int face, double const* x) const {
  return view_.is_on_face(face, x,
                          [&](int part, double const* at) { return parts_[part].where(0, at); });
}

std::vector<Interval> Composite::stretches(double const* x, int axis,
                                           std::vector<int> const& holes) const {
  auto const along = shapes::Direction::of_axis(axis);
  shapes::Chord const whole = view_.outer.chord(x, along);
  std::vector<Interval> gaps;
  for (int const hole : holes) {
    shapes::Chord const chord = view_.solid(hole).chord(x, along);
    if (!chord.is_empty() && chord.entry < whole.exit) gaps.push_back({chord.entry, chord.exit});
  }
  std::sort(gaps.begin(), gaps.end(), [](Interval a, Interval b) { return a.lower < b.lower; });
  gaps.push_back({whole.exit, HUGE_VAL});
  std::vector<Interval> all;
  double start = whole.entry;
  for (Interval const gap : gaps) {
    if (gap.lower > start + view_.tolerance) all.push_back({x[axis] + start, x[axis] + gap.lower});
    start = std::max(start, gap.upper);
  }
  return all;
}

void Composite::leave_holes(double* x, std::vector<bool> const& is_kept, int fixed_axis) const {
  if (view_.hole_below(0, x) == 0) return;
  std::pair least{true, HUGE_VAL};
  std::pair<int, double> move{FaceRecord::none, 0};
  for (int axis = 0; axis < dimension(); ++axis) {
    for (Interval const stretch : stretches(x, axis, all_holes_)) {
      double const inset =
          std::min(surface_slack * view_.tolerance, (stretch.upper - stretch.lower) / 4);
      double const end = std::clamp(x[axis], stretch.lower + inset, stretch.upper - inset);
      std::pair<bool, double> const cost{is_kept[axis], std::abs(end - x[axis])};
      if (cost >= least || axis == fixed_axis) continue;
      least = cost;
      move = {axis, end};
    }
  }
  if (move.first != FaceRecord::none) {
    x[move.first] = move.second;
    return;
  }
  for (int axis = 0; axis < dimension(); ++axis)
    x[axis] = axis == fixed_axis ? x[axis] : inner_point_[axis];
}

std::vector<int> Composite::holes_near(Box const& box) const {
  HoleBuckets const& buckets = view_.buckets;
  double middle[HoleBuckets::most_axes];
  bool is_small = true;
  for (int axis = 0; axis < buckets.axes; ++axis) {
    middle[axis] = 0.5 * (box[axis].lower + box[axis].upper);
    is_small = is_small && box[axis].upper - box[axis].lower < buckets.reach;
  }
  std::vector<int> near;
  int const bucket = buckets.bucket_of(middle);
  std::copy_if(
      is_small ? buckets.holes + buckets.firsts[bucket] : all_holes_.data(),
      is_small ? buckets.holes + buckets.firsts[bucket + 1] : all_holes_.data() + all_holes_.size(),
      std::back_inserter(near),
      [&](int hole) { return solid_level_range(view_.solid(hole), box).lower <= view_.tolerance; });
  return near;
}

bool Composite::is_in_a_hole(Box const& box, double margin) const {
  auto const near = holes_near(box);
  return std::any_of(near.begin(), near.end(), [&](int hole) {
    return solid_level_range(view_.solid(hole), box).upper < -margin;
  });
}

bool Composite::misses(Box const& box) const {
  return solid_level_range(view_.outer, box).lower > -view_.tolerance ||
         is_in_a_hole(box, -view_.tolerance);
}

std::vector<int> Composite::faces_meeting(Box const& box) const {
  std::vector<int> numbers = holes_near(box);
  numbers.push_back(0);
  std::vector<int> found;
  for (int const number : numbers) {
    Solid const& solid = view_.solid(number);
    for (int own = 0; own < solid.face_count(); ++own) {
      Interval const levels = level_range(solid, own, box);
      if (levels.lower > view_.tolerance || levels.upper < -view_.tolerance) continue;
      for (int face = first_faces_[first_surfaces_[number] + own]; face != FaceRecord::none;
           face = faces_[face].next) {
        int const part = faces_[face].part;
        Interval const where =
            part == FaceRecord::none ? Interval{1, 1} : parts_[part].where.enclose({}, box.data());
        if (exposures_[face].point && (where.lower != 0 || where.upper != 0)) found.push_back(face);
        if (where.lower > 0 || where.upper < 0) break;
      }
    }
  }
  return found;
}

FacePlane Composite::plane_of(int face) const {
  FacePlane plane = owner(face).plane_of(faces_[face].own_face);
  if (plane.axis == dimension()) return {dimension() + faces_[face].solid, 0, 1};
  plane.inwards *= faces_[face].orientation();
  return plane;
}

std::string Composite::face_name(int face) const {
  FaceRecord const& record = faces_[face];
  if (record.part != FaceRecord::none) return parts_[record.part].name;
  return record.solid > 0 ? names_[record.solid] : outer().face_name(record.own_face);
}

std::string Composite::face_description(int face) const {
  FaceRecord const& record = faces_[face];
  if (record.part != FaceRecord::none) return "the part " + face_name(face);
  return record.solid > 0 ? "the hole " + face_name(face)
                          : outer().face_description(record.own_face);
}

double Composite::face_area_over_volume(int face) const {
  return exposures_[face].share * owner(face).face_area_over_volume(faces_[face].own_face) *
         std::exp(owner(face).log_volume() - log_volume());
}

std::string Composite::why_outside(double const* x) const {
  int const hole = hole_at(x);
  if (hole == 0 || view_.outer.level(x) > surface_slack * view_.tolerance)
    return outer().why_outside(x);
  return fmt::format("it lies in the hole {}", names_[hole]);
}

bool Composite::clip(std::vector<Interval>& sides, std::vector<int> const& axes) const {
  if (!outer().clip(sides, axes)) return false;
  Box box(dimension());
  for (int axis = 0; axis < dimension(); ++axis) box[axis] = {lower(axis), upper(axis)};
  for (std::size_t k = 0; k < axes.size(); ++k) box[axes[k]] = sides[k];
  return !is_in_a_hole(box, view_.tolerance);
}

bool is_exposed(Domain const& domain, int face) {
  return composite_of(domain) == nullptr || composite_of(domain)->exposure(face).point.has_value();
}

FaceRecord record_of(Domain const& domain, int face) {
  return composite_of(domain) != nullptr ? composite_of(domain)->record(face) : FaceRecord{0, face};
}

Geometry const& owner_of(Domain const& domain, int face) {
  Composite const* const composite = composite_of(domain);
  return composite != nullptr ? composite->geometry_of_solid(composite->record(face).solid)
                              : geometry_of(domain);
}

Domain bounds_of(Domain const& domain, int face) {
  Solid const solid = owner_of(domain, face).solid();
  if (record_of(domain, face).solid == 0) return domain;
  return Domain::box({solid.lowers, solid.lowers + solid.dimension},
                     {solid.uppers, solid.uppers + solid.dimension});
}

int depth_count(Domain const& domain) {
  return domain.hole_count() > most_holes_with_depth ? 1 : 1 + domain.hole_count();
}

double depth_of_hole(Domain const& domain, int hole, double const* x) {
  return -composite_of(domain)->geometry_of_solid(hole).depth(x);
}

}  // namespace ekeland
