#include "geometry/composite/exposure.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <set>
#include <utility>

#include "ekeland/core/error.hpp"

namespace ekeland {
namespace {

using Point = Geometry::Point;
using Box = Composite::Box;

// In cells for each probe. A seam between two holes or parts uses them all.
constexpr int cells_for_a_probe = 2;
// Off the middle, to miss the round numbers at which two parts meet.
constexpr double cut_fraction = 0.4937;
// In tolerances.
constexpr double narrowest_cell = 1000;

class PieceSearch {
 public:
  PieceSearch(Composite const& composite, SurfacePiece const& piece)
      : composite_(composite), piece_(piece), solid_(composite.view().solid(piece.solid)) {}

  bool holds(Point const& x) const {
    auto const is_in = [&](int part) {
      double const value = composite_.parts()[part].where(0, x.data());
      if (!std::isnan(value)) return value != 0;
      throw InputError("Problem/Boundary/" + composite_.parts()[part].name + "/Where",
                       "the formula is NaN on some of its face; look for a root or a logarithm of "
                       "a negative number");
    };
    return composite_.view().is_exposed(piece_.solid, piece_.own_face, x) &&
           std::all_of(piece_.within.begin(), piece_.within.end(), is_in) &&
           std::none_of(piece_.without.begin(), piece_.without.end(), is_in);
  }

  // In many dimensions, halving the axes that no formula has would use up the cells.
  std::optional<Point> find(int most_cells) const {
    std::set<int> axes;
    for (auto const* const parts : {&piece_.within, &piece_.without}) {
      for (int const part : *parts) {
        auto const& own = composite_.parts()[part].where.axes();
        axes.insert(own.begin(), own.end());
      }
    }
    if (!axes.empty() && static_cast<int>(axes.size()) < solid_.dimension) {
      if (auto x = bisect({axes.begin(), axes.end()}, most_cells)) return x;
    }
    std::vector<int> all(solid_.dimension);
    std::iota(all.begin(), all.end(), 0);
    return bisect(all, most_cells);
  }

 private:
  // Breadth first, among the cells that nothing rules out.
  std::optional<Point> bisect(std::vector<int> const& axes, int most_cells) const {
    std::deque<Box> cells{whole_face()};
    for (int count = 0; count < most_cells && !cells.empty(); ++count) {
      Box cell = std::move(cells.front());
      cells.pop_front();
      if (is_ruled_out(cell)) continue;
      Point cut(cell.size());
      int longest = axes.front();
      for (int axis = 0; axis < solid_.dimension; ++axis)
        cut[axis] = cell[axis].lower + cut_fraction * length(cell[axis]);
      for (int const axis : axes)
        longest = length(cell[axis]) > length(cell[longest]) ? axis : longest;
      Point x = composite_.geometry_of_solid(piece_.solid).nearest_on_face(piece_.own_face, cut);
      if (holds(x)) return x;
      if (length(cell[longest]) < narrowest_cell * composite_.view().tolerance) continue;
      cells.push_back(cell);
      cells.back()[longest].upper = cell[longest].lower = cut[longest];
      cells.push_back(std::move(cell));
    }
    return std::nullopt;
  }

  static double length(Interval side) { return side.upper - side.lower; }

  // A flat one is moved a little towards the domain.
  Box whole_face() const {
    Box box(solid_.dimension);
    for (int axis = 0; axis < solid_.dimension; ++axis)
      box[axis] = {solid_.lower(axis), solid_.upper(axis)};
    if (int const axis = solid_.axis_of(piece_.own_face); axis != shapes::Solid::curved) {
      box[axis].lower = box[axis].upper =
          solid_.position_of(piece_.own_face) + (piece_.solid == 0 ? -3 : 3) *
                                                    solid_.side_of(piece_.own_face) *
                                                    composite_.view().tolerance;
    }
    return box;
  }

  bool is_ruled_out(Box const& cell) const {
    auto const range = [&](int part) {
      return composite_.parts()[part].where.enclose({}, cell.data());
    };
    auto const never = [&](int part) { return range(part).lower == 0 && range(part).upper == 0; };
    auto const always = [&](int part) { return range(part).lower > 0 || range(part).upper < 0; };
    if (solid_.round_axes() > 0) {
      Interval const levels = level_range(solid_, 0, cell);
      if (levels.lower > 0 || (piece_.own_face == 0 && levels.upper < 0)) return true;
    }
    return composite_.misses(cell) ||
           std::any_of(piece_.within.begin(), piece_.within.end(), never) ||
           std::any_of(piece_.without.begin(), piece_.without.end(), always);
  }

  Composite const& composite_;
  SurfacePiece const& piece_;
  shapes::Solid solid_;
};

}  // namespace

Point EvenPoints::point(Geometry const& solid, int number, bool on_surface) const {
  Point x = solid.uniform_point(
      [&](int stream) {
        double const multiple = (number + 1) * strides_[stream];
        return multiple - std::floor(multiple);
      },
      on_surface);
  for (int axis = 0; axis < solid.dimension(); ++axis)
    x[axis] = solid.lower(axis) + 2 * solid.half_width(axis) * x[axis];
  return x;
}

Point EvenPoints::on_face(Geometry const& solid, int face, int number) const {
  Point x = point(solid, number, !solid.is_flat(face));
  if (solid.is_flat(face)) x[solid.plane_of(face).axis] = solid.plane_of(face).position;
  return x;
}

Composite::Exposure exposure_of(Composite const& composite, SurfacePiece const& piece,
                                EvenPoints const& points, int probes) {
  PieceSearch const search(composite, piece);
  Composite::Exposure exposure;
  int hits = 0;
  for (int number = 0; number < probes; ++number) {
    Point x = points.on_face(composite.geometry_of_solid(piece.solid), piece.own_face, number);
    if (search.holds(x) && ++hits == 1) exposure.point = std::move(x);
  }
  if (hits == 0) exposure.point = search.find(cells_for_a_probe * probes);
  if (exposure.point) exposure.share = std::max<double>(hits, 0.5) / probes;
  return exposure;
}

}  // namespace ekeland
