#include "ekeland/problem/survey.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "../probes.hpp"
#include "expression/algebra.hpp"
#include "findings.hpp"
#include "geometry/shapes/geometry.hpp"
#include "pieces.hpp"

namespace ekeland {
namespace {

using namespace surveying;

constexpr std::size_t most_space_breaks = 32;
// On average, where that allows more.
constexpr std::size_t most_breaks_of_an_axis = 2;

bool is_periodic_where_needed(Problem const& problem, Expression const& expression) {
  if (!geometry_of(problem.domain).is_product()) return true;
  Probes const probes(problem.domain);
  for (int axis : expression.axes()) {
    if (problem.condition_on(Geometry::lower_face(axis)).type != BoundaryType::periodic) continue;
    for (int number = 0; number < (expression.axes().size() > 1 ? 128 : 1); ++number) {
      double const lower = expression(0, probes.on_face(Geometry::lower_face(axis), number).data());
      double const upper = expression(0, probes.on_face(Geometry::upper_face(axis), number).data());
      if (!(std::abs(upper - lower) <= 1e-12 * std::abs(lower))) return false;
    }
  }
  return true;
}

class Surveyor {
 public:
  explicit Surveyor(Problem const& problem)
      : problem_(problem), whole_(problem, Region::interior) {}

  Survey run() {
    examine(Datum::initial_condition);
    survey_.conductivity_is_regular = examine(Datum::conductivity);
    examine(Datum::source);
    survey_.boundary_is_regular = examine(Datum::boundary);
    examine(Datum::part);
    keep_strongest(in_space_,
                   std::max(most_space_breaks, most_breaks_of_an_axis * problem_.dimension()));
    keep_strongest(in_time_, most_time_breaks);
    std::sort(survey_.breaks.begin(), survey_.breaks.end(), [](Break const& a, Break const& b) {
      return std::tie(a.datum, a.axis, a.position) < std::tie(b.datum, b.axis, b.position);
    });
    return survey_;
  }

 private:
  using RankedBreaks = std::vector<std::pair<double, Break>>;

  // True if the datum is regular in the sense that Survey gives for it.
  bool examine(Datum datum) {
    Findings findings{most_spots - survey_.spots.size()};
    bool is_regular = true;
    std::vector<Piece> const pieces = pieces_of(problem_, datum);
    try {
      for (Piece const& piece : pieces) {
        Field const field(*piece.expression, Region(problem_, piece.face),
                          static_cast<int>(pieces.size()), work_);
        findings.mentions_time = piece.expression->depends_on_time();
        find_spots(field, findings);
        find_breaks(field, table_planes(field, *piece.expression), findings);
        is_regular = is_regular && is_regular_piece(datum, *piece.expression, field);
      }
    } catch (OutOfWork const&) {
      is_regular = false;
      if (!findings.unresolved) findings.unresolved = "is too long to search for narrow features";
    }
    record(datum, findings);
    bool const is_plain = findings.spots.empty() && findings.planes.empty() && !findings.unresolved;
    return is_regular && (datum == Datum::boundary || is_plain);
  }

  bool is_regular_piece(Datum datum, Expression const& expression, Field const& field) const {
    if (datum == Datum::boundary) {
      auto const calls = table_calls(expression);
      return is_regular_along(field, {whole_.time()}) &&
             std::none_of(calls.begin(), calls.end(),
                          [](TableCall const& call) { return call.argument.depends_on_time(); });
    }
    return datum == Datum::conductivity && expression.is_smooth() &&
           is_regular_along(field, expression.axes()) &&
           is_periodic_where_needed(problem_, expression);
  }

  void record(Datum datum, Findings& findings) {
    for (Outline const& spot : findings.spots) {
      bool const has_time =
          datum == Datum::source || datum == Datum::boundary || findings.mentions_time;
      survey_.spots.push_back({datum,
                               {spot.center.begin(), spot.center.end() - 1},
                               {spot.width.begin(), spot.width.end() - 1},
                               has_time ? spot.center.back() : 0,
                               spot.width.back(),
                               spot.height});
    }
    merge_planes(whole_, findings.planes);
    for (Plane const& plane : findings.planes) {
      bool const is_time = plane.variable == whole_.time();
      Break const found{datum,
                        is_time ? Break::time : plane.variable,
                        plane.position,
                        plane.width,
                        plane.value_jump,
                        plane.slope_jump};
      (is_time ? in_time_ : in_space_).emplace_back(plane.strength, found);
    }
    if (findings.unresolved && !survey_.unresolved) {
      survey_.unresolved = name_of(datum) + " " + *findings.unresolved;
    }
  }

  void keep_strongest(RankedBreaks& ranked, std::size_t count) {
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](auto const& a, auto const& b) { return a.first > b.first; });
    for (std::size_t k = 0; k < std::min(count, ranked.size()); ++k) {
      survey_.breaks.push_back(ranked[k].second);
    }
  }

  Problem const& problem_;
  Region whole_;
  Work work_{survey_work_in(problem_.dimension())};
  Survey survey_;
  RankedBreaks in_space_;
  RankedBreaks in_time_;
};

}  // namespace

Survey survey(Problem const& problem) { return Surveyor(problem).run(); }

}  // namespace ekeland
