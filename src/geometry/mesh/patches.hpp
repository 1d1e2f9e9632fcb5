#pragma once

#include <vector>

#include "geometry/composite/composite_view.hpp"
#include "geometry/mesh/chart.hpp"

namespace ekeland {

class CellTree;

// A piece of a face within one cell. The lines along one coordinate meet it once at most, where
// they leave its solid on the given side, 1 or -1.
struct Patch {
  int face;
  int coordinate;
  int side;

  // The coordinate of that point on the line through a lifted point x, or NaN.
  template <class Point>
  EKELAND_FORMULA_FUNCTION double crossing(shapes::Solid const& solid, int own_face,
                                           ChartView const& chart, Point const& x) const {
    int const axis = chart.axes[coordinate];
    shapes::Chord const chord = solid.chord(x, shapes::Direction::of_axis(axis));
    if (chord.is_empty() || (side < 0 ? chord.entry_face : chord.exit_face) != own_face) return NAN;
    if (solid.axis_of(own_face) == axis) return solid.position_of(own_face);
    return x[axis] + (side < 0 ? chord.entry : chord.exit) - chart.origin[axis];
  }
};

// Of the faces that may have some area in the cell. Each has the coordinate that is nearest to its
// normal there, so that the lines cover it if the cell is small beside its radius.
std::vector<Patch> patches_in(CellTree const& tree, int cell);

}  // namespace ekeland
