#include "geometry/composite/builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "ekeland/core/error.hpp"

namespace ekeland {
namespace {

using Point = Geometry::Point;
using shapes::Solid;

// Of the longest side of the domain, and in the last place of its coordinates.
constexpr double relative_tolerance = 1e-12;
constexpr double rounding_units = 16;
// A hole that reaches a flat side is carried beyond it by so many tolerances, so that the two never
// coincide.
constexpr double overhang = 1e6;
// Up to so many holes share one bucket.
constexpr int few_holes = 16;
constexpr int buckets_for_a_hole = 4;
// In coordinates, for all faces or all holes together.
constexpr int work_of_probes = 2'000'000;
constexpr int least_probes = 128;
constexpr int most_probes = 8192;
// In coordinates of holes, for the volume that holes leave where they cut something.
constexpr double work_of_lines = 4e7;
constexpr double most_lines = 131072;
// Uniform points of the outer shape would find too little of the domain.
constexpr double least_fill = 1e-4;

constexpr char const* takes_nothing =
    "takes nothing away, since it misses the domain or lies in other holes; move it or remove it";

int probes_for(int sharers, int dimension) {
  return std::clamp(work_of_probes / (sharers * dimension), least_probes, most_probes);
}

std::string part_key(FacePart const& part) { return "Problem/Boundary/" + part.name; }

std::string in_words(Point const& x) { return fmt::format("({:.6g})", fmt::join(x, ", ")); }

}  // namespace

void CompositeBuilder::refuse_hole(int hole, std::string const& cause) const {
  auto const& names = composite_.names_;
  bool const is_repeated = std::count(names.begin(), names.end(), names[hole]) > 1;
  throw InputError("Problem/Domain/Holes/" + names[hole],
                   fmt::format("the hole{} {}",
                               is_repeated ? " at " + in_words(centers_[hole - 1]) : "", cause));
}

void CompositeBuilder::add_hole(Hole const& hole) {
  Solid const given = geometry_of(hole.shape).solid();
  int const d = composite_.dimension();
  if (given.dimension != d || hole.shape.hole_count() > 0) {
    throw InputError("Problem/Domain/Holes/" + hole.name,
                     "a hole needs the dimension of the domain, and no holes of its own");
  }
  composite_.names_.push_back(hole.name);
  Point& center = centers_.emplace_back(d);
  for (int axis = 0; axis < d; ++axis) center[axis] = given.center(axis);
  double const tolerance = composite_.view_.tolerance;
  for (int axis = 0; axis < d; ++axis) {
    if (given.lower(axis) >= composite_.upper(axis) - tolerance ||
        given.upper(axis) <= composite_.lower(axis) + tolerance)
      refuse_hole(composite_.solid_count(), takes_nothing);
  }
  // Along a single axis, a ball is an interval.
  Shape const shape = given.round_axes() == 1 ? Shape::box : given.shape;
  auto const make = [&](double margin) {
    Point lower = hole.shape.lower();
    Point upper = hole.shape.upper();
    for (int axis = 0; axis < d; ++axis) {
      if (given.is_round(axis) && given.round_axes() > 1) continue;
      if (lower[axis] <= composite_.lower(axis) + tolerance)
        lower[axis] = composite_.lower(axis) - margin;
      if (upper[axis] >= composite_.upper(axis) - tolerance)
        upper[axis] = composite_.upper(axis) + margin;
    }
    return shapes::visit(shape, [&](auto tag) {
      return shapes::make_geometry(tag, lower, upper, given.flat_begin);
    });
  };
  clipped_.push_back(make(0));
  composite_.all_holes_.push_back(composite_.solid_count());
  composite_.solids_.push_back(make(overhang * tolerance));
  composite_.holes_.push_back(composite_.solids_.back()->solid());
}

void CompositeBuilder::fill_buckets() {
  HoleBuckets& buckets = composite_.view_.buckets;
  int const holes = composite_.solid_count() - 1;
  buckets.axes = holes > few_holes ? std::min(composite_.dimension(), +HoleBuckets::most_axes) : 0;
  auto const count_buckets = [&](double width) {
    int total = 1;
    for (int axis = 0; axis < buckets.axes; ++axis) {
      buckets.lower[axis] = composite_.lower(axis);
      total *= buckets.counts[axis] =
          static_cast<int>(std::ceil(2 * composite_.half_width(axis) / width));
    }
    return total;
  };
  for (int axis = 0; axis < buckets.axes; ++axis)
    buckets.reach = std::max(axis == 0 ? 0 : buckets.reach, 2 * composite_.half_width(axis));
  while (buckets.axes > 0 && count_buckets(buckets.reach / 2) <= buckets_for_a_hole * holes)
    buckets.reach /= 2;
  std::vector<std::vector<int>> lists(count_buckets(buckets.reach));
  for (int const hole : composite_.all_holes_) {
    std::vector<int> reached{0};
    for (int axis = 0; axis < buckets.axes; ++axis) {
      Solid const& solid = composite_.view_.solid(hole);
      std::vector<int> more;
      for (int const bucket : reached) {
        for (int i = buckets.index_along(axis, solid.lower(axis) - buckets.reach);
             i <= buckets.index_along(axis, solid.upper(axis) + buckets.reach); ++i)
          more.push_back(bucket * buckets.counts[axis] + i);
      }
      reached = std::move(more);
    }
    for (int const bucket : reached) lists[bucket].push_back(hole);
  }
  composite_.bucket_firsts_ = {0};
  for (auto const& list : lists) {
    composite_.bucket_holes_.insert(composite_.bucket_holes_.end(), list.begin(), list.end());
    composite_.bucket_firsts_.push_back(static_cast<int>(composite_.bucket_holes_.size()));
  }
  buckets.firsts = composite_.bucket_firsts_.data();
  buckets.holes = composite_.bucket_holes_.data();
}

// The mean share of a line that lies in the domain. It varies far less than whether a point does.
double CompositeBuilder::share_by_lines() const {
  int const d = composite_.dimension();
  int const lines =
      static_cast<int>(std::min(most_lines, work_of_lines / (d * composite_.solid_count())));
  double sum = 0;
  for (int number = 0; number < lines; ++number) {
    Point const x = points_.inside(composite_.outer(), number);
    auto const whole = composite_.view_.outer.chord(x, shapes::Direction::of_axis(number % d));
    for (Interval const stretch : composite_.stretches(x.data(), number % d, composite_.all_holes_))
      sum += (stretch.upper - stretch.lower) / (whole.exit - whole.entry);
  }
  return sum / lines;
}

void CompositeBuilder::measure_volume() {
  CompositeView const& view = composite_.view_;
  int const probes = probes_for(composite_.solid_count(), composite_.dimension());
  bool is_cut = false;
  int largest = 1;
  for (int const hole : composite_.all_holes_) {
    Geometry const& own = *clipped_[hole - 1];
    if (own.log_volume() > clipped_[largest - 1]->log_volume()) largest = hole;
    for (int number = 0; number < probes && !is_cut; ++number) {
      Point const x = points_.inside(own, number);
      is_cut = view.outer.level(x) > 0 || view.hole_below(0, x, hole) != 0;
    }
    composite_.fill_ -= std::exp(own.log_volume() - composite_.outer().log_volume());
  }
  if (is_cut) composite_.fill_ = share_by_lines();
  if (composite_.fill_ <= view.tolerance / composite_.half_width(0))
    refuse_hole(largest, "leaves nothing of the domain; make it smaller");
  if (composite_.fill_ < least_fill) {
    refuse_hole(largest, fmt::format("leaves less than {:g} of the outer shape; make that smaller",
                                     least_fill));
  }
  for (int number = 0; composite_.inner_point_.empty(); ++number) {
    Point const x = points_.inside(composite_.outer(), number);
    if (view.contains(x)) composite_.inner_point_ = x;
  }
}

bool CompositeBuilder::is_named(int solid, int own_face, std::string const& name) const {
  if (name == "All") return true;
  if (solid > 0) return name == composite_.names_[solid];
  if (!composite_.outer().is_flat(own_face)) return name == "Side";
  std::string const own = composite_.outer().face_name(own_face);
  return name == own || name == own.substr(0, own.find(' '));
}

// The faces of the outer shape keep their numbers, even if nothing is left of them.
void CompositeBuilder::add_faces(int solid, int own_face, int probes) {
  auto const& parts = composite_.parts_;
  std::vector<int> own_parts;
  for (int part = 0; part < static_cast<int>(parts.size()); ++part) {
    if (is_named(solid, own_face, parts[part].face)) own_parts.push_back(part);
  }
  auto const find = [&](std::vector<int> const& within, std::vector<int> const& without) {
    return exposure_of(composite_, {solid, own_face, within, without}, points_, probes);
  };
  int& first = composite_.first_faces_.emplace_back(FaceRecord::none);
  auto const add = [&](int part, Composite::Exposure const& exposure) {
    if (!exposure.point) return;
    composite_.faces_.push_back({solid, own_face, part, first});
    composite_.exposures_.push_back(exposure);
    first = composite_.face_count() - 1;
  };
  if (solid > 0) {
    add(FaceRecord::none, find({}, own_parts));
  } else {
    bool const is_whole = own_parts.empty() && composite_.solid_count() == 1;
    composite_.exposures_[own_face] =
        is_whole ? Composite::Exposure{1, points_.on_face(composite_.outer(), own_face, 0)}
                 : find({}, own_parts);
    first = own_face;
  }
  for (int const part : own_parts) {
    add(part, find({part}, {}));
    for (int const other : own_parts) {
      auto const both = other < part ? find({part, other}, {}).point : std::nullopt;
      if (!both) continue;
      throw InputError(
          part_key(parts[part]) + "/Where",
          fmt::format("this part overlaps the part {} at {}; make the two exclude each other",
                      parts[other].name, in_words(*both)));
    }
  }
}

void CompositeBuilder::check_faces() const {
  auto const& faces = composite_.faces_;
  for (int const hole : composite_.all_holes_) {
    if (std::any_of(faces.begin(), faces.end(),
                    [&](FaceRecord const& face) { return face.solid == hole; }))
      continue;
    refuse_hole(hole, takes_nothing);
  }
  for (int part = 0; part < static_cast<int>(composite_.parts_.size()); ++part) {
    if (std::any_of(faces.begin(), faces.end(),
                    [&](FaceRecord const& face) { return face.part == part; }))
      continue;
    FacePart const& own = composite_.parts_[part];
    throw InputError(part_key(own) + "/Where",
                     fmt::format("the formula selects nothing of the face {}; make it other than 0 "
                                 "on some area of that face",
                                 own.face));
  }
}

void CompositeBuilder::build(std::vector<Hole> const& holes) {
  int const d = composite_.dimension();
  CompositeView& view = composite_.view_;
  view.outer = composite_.outer().solid();
  for (int axis = 0; axis < d; ++axis) {
    view.tolerance = std::max({view.tolerance, 2 * relative_tolerance * composite_.half_width(axis),
                               rounding_units * std::numeric_limits<double>::epsilon() *
                                   std::abs(composite_.center(axis))});
  }
  int surfaces = 0;
  for (Hole const& hole : holes) surfaces += geometry_of(hole.shape).face_count();
  if (holes.size() > most_holes || surfaces > most_hole_coordinates / d) {
    throw InputError(
        "Problem/Domain/Holes",
        fmt::format(
            "there are {} holes with {} faces; in this dimension keep to {} holes and {} faces",
            holes.size(), surfaces, most_holes, most_hole_coordinates / d));
  }
  if (composite_.parts_.size() > most_parts)
    throw InputError("Problem/Boundary",
                     fmt::format("there are too many parts; keep at most {}", most_parts));
  for (Hole const& hole : holes) add_hole(hole);
  view.holes = composite_.holes_.data();
  fill_buckets();
  measure_volume();

  for (FacePart const& part : composite_.parts_) {
    auto const& axes = part.where.axes();
    if (part.where.depends_on_time() || part.where.depends_on_solution() ||
        (!axes.empty() && axes.back() >= d))
      throw InputError(part_key(part) + "/Where", "a part must be a formula in x alone");
  }
  for (int own = 0; own < view.outer.face_count(); ++own) composite_.faces_.push_back({0, own});
  composite_.exposures_.resize(composite_.faces_.size());
  int const parts = static_cast<int>(composite_.parts_.size());
  int const probes = probes_for(view.outer.face_count() + surfaces + parts * parts, d);
  for (int solid = 0; solid < composite_.solid_count(); ++solid) {
    composite_.first_surfaces_.push_back(static_cast<int>(composite_.first_faces_.size()));
    for (int own = 0; own < view.solid(solid).face_count(); ++own) add_faces(solid, own, probes);
  }
  view.faces = composite_.faces_.data();
  view.first_surfaces = composite_.first_surfaces_.data();
  view.first_faces = composite_.first_faces_.data();
  check_faces();
}

}  // namespace ekeland
