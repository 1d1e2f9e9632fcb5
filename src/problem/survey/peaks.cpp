#include "peaks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "effect.hpp"
#include "expression/from_code.hpp"
#include "findings.hpp"
#include "geometry/shapes/geometry.hpp"
#include "pieces.hpp"

namespace ekeland {
namespace {

using namespace surveying;

// A peak that is not narrow spans five of them.
constexpr int profile_cells = 64;
// With fewer, the effective number of samples is itself noise.
constexpr double least_effective_samples = 8;
// Spent for each slab, so a tenth of a survey.
constexpr std::int64_t reach_work = survey_work / 10;

Expression expression_of(Formula const& formula, Region const& region) {
  Code code = formula.code();
  for (Instruction& step : code) {
    if (step.opcode == Opcode::coordinate && step.integer == region.time()) step = {Opcode::time};
  }
  return expression_from_code(std::move(code));
}

std::vector<double> profile_along(Region const& region, Effect const& effect,
                                  Outline const& outline, int axis) {
  std::vector<double> profile(profile_cells);
  for (int cell = 0; cell < profile_cells; ++cell) {
    double const x =
        region.closure()[axis].lower + (cell + 0.5) / profile_cells * region.extent(axis);
    double const relative = effect(region.moved(outline.center, axis, x)) / outline.height;
    profile[cell] = std::min(relative * relative, 1e100);
  }
  return profile;
}

// How far from a position in [0, 1] a profile stays above half height, and whether it does so
// nowhere else.
std::pair<double, bool> hump_in(std::vector<double> const& profile, double position) {
  auto const is_high = [](double square) { return square > 0.25; };
  auto const middle = profile.begin() + std::min<int>(position * profile_cells, profile_cells - 1);
  auto const end = std::find_if_not(middle + 1, profile.end(), is_high);
  auto const begin =
      std::find_if_not(std::make_reverse_iterator(middle), profile.rend(), is_high).base();
  return {
      std::max(end - middle, middle + 1 - begin) / (1.0 * profile_cells),
      std::none_of(profile.begin(), begin, is_high) && std::none_of(end, profile.end(), is_high)};
}

Peak peak_of(Problem const& problem, Field const& field, Effect const& effect,
             Outline const& outline, Datum datum, int face) {
  int const d = problem.dimension();
  Peak peak{datum,
            face,
            {outline.center.begin(), outline.center.end() - 1},
            {outline.width.begin(), outline.width.end() - 1},
            outline.center.back(),
            outline.height,
            std::vector<std::vector<double>>(d),
            std::abs(outline.height)};
  double const crowding = geometry_of(problem.domain).marginal_density(0);
  for (int axis : field.formula.variables()) {
    if (axis == d) continue;
    Interval const side = field.region.closure()[axis];
    auto profile = profile_along(field.region, effect, outline, axis);
    auto const [reach, is_alone] =
        hump_in(profile, (peak.center[axis] - side.lower) / length(side));
    // The outline may have leapt from one hump of a wave to the next.
    if (!is_alone) peak.width[axis] = std::min(peak.width[axis], reach * length(side));
    double const hump = std::min(2 * peak.width[axis] / length(side), 1.0);
    double mean = hump;
    if (hump > 2 * narrow_width || !is_alone) {
      mean = std::accumulate(profile.begin(), profile.end(), 0.0) / profile_cells;
      peak.profiles[axis] = std::move(profile);
    }
    peak.root_mean_square *= std::sqrt(std::min(crowding * mean, 1.0));
    if (is_alone && hump < 0.5) peak.share *= hump;
  }
  return peak;
}

// Nested parts, such as a comparison and the choice that it makes, lead to the same peak.
bool is_same(Peak const& a, Peak const& b) {
  auto const is_near = [](double x, double y) { return x <= 2 * y && y <= 2 * x; };
  for (std::size_t k = 0; k < a.center.size(); ++k) {
    if (!is_near(a.width[k], b.width[k])) return false;
    if (std::abs(a.center[k] - b.center[k]) > 0.5 * a.width[k]) return false;
  }
  return std::max(a.root_mean_square, b.root_mean_square) <=
         M_SQRT2 * std::min(a.root_mean_square, b.root_mean_square);
}

bool is_rare(Field const& field, Part const& part) {
  auto const& variables = part.formula.variables();
  return !variables.empty() && variables.front() != field.region.time() &&
         part.effective_samples < std::max<double>(field.few, least_effective_samples);
}

std::vector<Peak> peaks_of(Problem const& problem, Datum datum, Piece const& piece,
                           Field const& field) {
  std::vector<Lead> leads;
  for (Part const& part : field.parts) {
    if (is_rare(field, part)) add_leads(field, part, leads);
  }
  std::vector<Peak> peaks;
  for (Lead const& lead : leads) {
    Part const& part = *lead.hunt.part;
    Effect const effect(field, part);
    Point const start = effect.strongest_start(lead.witness, leads);
    if (effect(start) <= negligible * field.scale) continue;
    Outline const outline =
        outline_peak(field.region, std::cref(effect), start, field.formula.variables());
    bool const has_width = std::any_of(outline.width.begin(), outline.width.end(),
                                       [](double width) { return std::isfinite(width); });
    if (has_width && !effect.shows_in_datum(outline)) continue;
    Peak peak = peak_of(problem, field, effect, outline, datum, piece.face);
    auto const repeats = [&](Peak const& other) { return is_same(peak, other); };
    if (std::any_of(peaks.begin(), peaks.end(), repeats)) continue;
    peak.value = *piece.expression;
    peak.background = expression_of(effect.background(), field.region);
    if (part.is_switch) {
      Code code = expression_of(part.formula, field.region).code();
      code.push_back({Opcode::add_constant, false, 0, -part.median});
      peak.presence = expression_from_code(std::move(code));
    }
    peaks.push_back(std::move(peak));
  }
  return peaks;
}

}  // namespace

PeakSurvey find_peaks(Problem const& problem) {
  PeakSurvey found;
  Work work(survey_work_in(problem.dimension()));
  for (Datum const datum : {Datum::initial_condition, Datum::conductivity, Datum::source,
                            Datum::boundary, Datum::part}) {
    auto const pieces = pieces_of(problem, datum);
    try {
      for (Piece const& piece : pieces) {
        Field const field(*piece.expression, Region(problem, piece.face),
                          static_cast<int>(pieces.size()), work, Parts::steep_or_many_variables);
        for (Peak peak : peaks_of(problem, datum, piece, field)) {
          for (int const face : piece.faces) {
            peak.face = face;
            found.peaks.push_back(peak);
          }
        }
      }
    } catch (OutOfWork const&) {
      found.unresolved = name_of(datum) + " is too long to search for peaks";
      break;
    }
  }
  return found;
}

Reach reach_of(Problem const& problem, Datum datum, Expression const& expression, int face,
               Interval times, int sharers) {
  Region const region(problem, face, times);
  Reach reach{expression.enclose(region.sides().back(), region.sides().data()), {}};
  if (length(reach.enclosure) == 0) return reach;
  Work work(reach_work / sharers);
  try {
    Field const field(expression, region, sharers, work, Parts::whole);
    Part const& whole = field.parts.front();
    Effect const effect(field, whole);
    for (double const sign : {1.0, -1.0}) {
      Hunt const hunt = Hunt::beyond_usual(whole, sign, 1);
      auto const [witness, is_disproved] = search(field, hunt);
      double& end = sign > 0 ? reach.enclosure.upper : reach.enclosure.lower;
      if (is_disproved) end = sign * std::min(sign * end, hunt.level);
      if (!witness) continue;
      // The value counts even if the work runs out before its peak has a shape.
      auto& extreme = reach.extremes.emplace_back(
          whole.formula(*witness),
          Peak{datum, face, {witness->begin(), witness->end() - 1}, {}, witness->back()});
      auto const outline =
          outline_peak(region, std::cref(effect), *witness, field.formula.variables());
      extreme.second = peak_of(problem, field, effect, outline, datum, face);
    }
  } catch (OutOfWork const&) {
    // The enclosure still holds.
  }
  return reach;
}

}  // namespace ekeland
