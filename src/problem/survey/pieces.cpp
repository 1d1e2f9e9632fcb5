#include "pieces.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"
#include "region.hpp"

namespace ekeland::surveying {

namespace {

// Whether a formula that ignores the axes across them takes the same values on both.
bool are_alike(Domain const& domain, int face, int other) {
  Composite const* const composite = composite_of(domain);
  return composite == nullptr || face == Region::interior ||
         (composite->record(face).solid == composite->record(other).solid &&
          composite->is_flat(face) == composite->is_flat(other));
}

// Each bounds its own face, and those that follow it on the same surface.
std::vector<Piece> outlines_of_parts(Composite const& composite) {
  std::vector<Piece> pieces;
  for (int face = 0; face < composite.face_count(); ++face) {
    int const part = composite.record(face).part;
    if (part == FaceRecord::none || composite.parts()[part].where.is_constant()) continue;
    Piece& piece = pieces.emplace_back(Piece{&composite.parts()[part].where, face, {}});
    for (int next = face; next != FaceRecord::none; next = composite.record(next).next)
      piece.faces.push_back(next);
  }
  return pieces;
}

}  // namespace

std::vector<Piece> pieces_of(Problem const& problem, Datum datum) {
  if (datum == Datum::part && problem.domain.has_parts())
    return outlines_of_parts(*composite_of(problem.domain));
  std::vector<Piece> pieces;
  auto const add = [&](Expression const& expression, int face) {
    auto const ignores = [&](int any_face) {
      return any_face == Region::interior ||
             !expression.depends_on_axis(geometry_of(problem.domain).axis_across(any_face));
    };
    auto const same = std::find_if(pieces.begin(), pieces.end(), [&](Piece const& other) {
      return ignores(face) && ignores(other.face) && are_alike(problem.domain, face, other.face) &&
             *other.expression == expression;
    });
    if (same == pieces.end() && !expression.is_constant()) {
      pieces.push_back({&expression, face, {face}});
    } else if (same != pieces.end() && face != same->face) {
      same->faces.push_back(face);
    }
  };
  if (datum == Datum::initial_condition) add(problem.initial_condition, Region::interior);
  if (datum == Datum::source) add(problem.source, Region::interior);
  if (datum == Datum::conductivity) {
    for (Expression const& entry : problem.conductivity) add(entry, Region::interior);
    add(problem.capacity_factor, Region::interior);
    for (Expression const& entry : problem.drift) add(entry, Region::interior);
  }
  if (datum == Datum::boundary) {
    // Every shape in one dimension is an interval, with two ends.
    for (int face = 0;
         face < std::max(problem.domain.face_count(), problem.dimension() == 1 ? 2 : 1); ++face) {
      BoundaryCondition const& condition = problem.condition_on(face);
      if (condition.type != BoundaryType::periodic && is_exposed(problem.domain, face))
        add(condition.value, face);
    }
  }
  return pieces;
}

std::string name_of(Datum datum) {
  if (datum == Datum::initial_condition) return "the initial condition";
  if (datum == Datum::conductivity) return "the conductivity, capacity or drift";
  if (datum == Datum::part) return "the outline of a part";
  return datum == Datum::source ? "the source" : "the boundary value";
}

std::string describe_place(std::vector<double> const& point, int dimension) {
  constexpr int most_shown = 10;
  std::string text;
  for (int k = 0; k < dimension && k <= most_shown; ++k) {
    text += k == 0 ? "" : ", ";
    text += k == most_shown ? "..." : fmt::format("{:.6g}", point[k]);
  }
  return "x = (" + text + ")";
}

}  // namespace ekeland::surveying
