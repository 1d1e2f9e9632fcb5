#include "crossings.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ekeland::surveying {
namespace {

// Of the extent. A shorter cell whose ends differ is taken to hold one step.
constexpr double short_cell = 1.0 / 8192;
// How many shorter cells with like ends are opened, in case a pair of steps hides in them.
constexpr int most_doubts = 400;
// One of many lines is given up if a loose enclosure opens this many cells without a step.
constexpr int most_barren_cells = 600;
// The share of its rise that tanh(s) makes for s from -1 to 1.
constexpr double core_of_step = 0.7616;

// One part along one line.
struct Line {
  Region const& region;
  Part const& part;
  Point const& point;
  int variable;

  Point at(double x) const { return region.moved(point, variable, x); }
  double value(double x) const { return part.formula(at(x)); }
  bool is_high(double x) const { return value(x) > level(); }
  double level() const { return part.is_switch ? 0.5 : middle(part.usual); }

  bool may_cross(Interval cell) const {
    // In a ball the line bends, and is farthest out where it passes the centre.
    double const apex = std::clamp(middle(region.sides()[variable]), cell.lower, cell.upper);
    Box box(point.size(), {HUGE_VAL, -HUGE_VAL});
    for (double x : {cell.lower, apex, cell.upper}) {
      Point const corner = at(x);
      for (std::size_t k = 0; k < box.size(); ++k) {
        box[k] = {std::min(box[k].lower, corner[k]), std::max(box[k].upper, corner[k])};
      }
    }
    Interval const range = part.formula.enclose(box);
    return range.lower <= level() && range.upper > level();
  }

  // Of the two neighbouring doubles, the one with the even mantissa: 0.5 for x < 0.5 and x > 0.5.
  double root(Interval cell) const {
    bool const starts_high = is_high(cell.lower);
    for (int k = 0; k < 64; ++k) {
      double const x = middle(cell);
      if (x == cell.lower || x == cell.upper) break;
      (is_high(x) == starts_high ? cell.lower : cell.upper) = x;
    }
    return middle(cell);
  }

  // Nothing if the part rises slowly, keeps rising, or falls back as the flank of a spike does.
  std::optional<double> width_of_step(double x) const {
    if (part.is_switch) return 0;
    double const direction =
        value(x + region.resolution(variable)) - value(x - region.resolution(variable));
    auto const rise = [&](double h) {
      return std::copysign(1.0, direction) * (value(x + h) - value(x - h)) / length(part.usual);
    };
    auto const spans = [&](double h) { return rise(h) >= core_of_step; };
    double const widest = visible_share * region.extent(variable);
    double width = region.resolution(variable);
    while (width <= widest && !spans(width)) width *= 4;
    for (double factor : {2.0, std::sqrt(2.0), std::pow(2.0, 0.25), std::pow(2.0, 0.125)}) {
      if (spans(width / factor)) width /= factor;
    }
    Interval const side = region.sides()[variable];
    bool const has_room = x - 3 * width > side.lower && x + 3 * width < side.upper;
    bool const levels_off = spans(3 * width) && spans(6 * width) && rise(3 * width) < 1.25;
    if (width > widest || !has_room || !levels_off) return std::nullopt;
    return width;
  }
};

double finite_or_zero(double value) { return std::isfinite(value) ? value : 0; }

}  // namespace

bool may_step(Field const& field, Part const& part) {
  if (part.is_switch) return true;
  switch (part.operation) {
    case Opcode::tanh:
    case Opcode::erf:
    case Opcode::erfc:
    case Opcode::exp:
    case Opcode::divide:
    case Opcode::constant_over:
    case Opcode::integer_power:
    case Opcode::real_power:
      break;
    default:
      return false;
  }
  double const rise = length(part.usual);
  if (rise <= negligible * std::abs(part.median) || rise > 1e299) return false;
  Box const& box = field.region.sides();
  Point units(box.size());
  std::transform(box.begin(), box.end(), units.begin(), length);
  return part.formula.rate(box, units) > 0.5 * core_of_step * rise / visible_share;
}

std::vector<Plane> steps_along(Field const& field, Part const& part, Point const& point,
                               int variable, Interval stretch) {
  Line const line{field.region, part, point, variable};
  double const shortest = short_cell * field.region.extent(variable);
  std::vector<Plane> steps;
  std::vector<Interval> cells{stretch};
  int doubts = 0;
  int barren = 0;
  bool const is_only_line = part.formula.variables().size() == 1;
  while (!cells.empty() && (is_only_line || ++barren < most_barren_cells)) {
    Interval const cell = cells.back();
    cells.pop_back();
    if (!line.may_cross(cell)) continue;
    if (length(cell) <= shortest) {
      if (line.is_high(cell.lower) != line.is_high(cell.upper)) {
        barren = 0;
        double const x = line.root(cell);
        if (auto const width = line.width_of_step(x)) {
          steps.push_back({variable, x, *width, 0, 0, 0, line.at(x)});
        }
        continue;
      }
      if (length(cell) < field.region.resolution(variable) || ++doubts > most_doubts) continue;
    }
    cells.push_back({middle(cell), cell.upper});
    cells.push_back({cell.lower, middle(cell)});
  }
  return steps;
}

bool is_flat(Field const& field, Part const& part, Plane const& step) {
  Region const& region = field.region;
  double const slack = std::max(step.width / 4, 4 * region.resolution(step.variable));
  // Far enough for a slope or a curvature to show beside the width.
  double const shift = std::clamp(10 * std::sqrt(slack / region.extent(step.variable)), 1e-3, 0.3);
  for (int trial = 0; trial < 4; ++trial) {
    Point beside = step.point;
    for (int k : part.formula.variables()) {
      double const share = (field.samples[trial][k] - region.sides()[k].lower) / region.extent(k);
      double const x =
          beside[k] + (trial % 2 == 0 ? shift : -shift) * (0.5 + share) * region.extent(k);
      Interval const side = region.sides()[k];
      beside[k] = x > side.lower && x < side.upper ? x : 2 * beside[k] - x;
      beside[k] = std::clamp(beside[k], side.lower, side.upper);
    }
    Line const line{region, part, beside, step.variable};
    if (line.is_high(step.position - slack) != line.is_high(step.position + slack)) return true;
  }
  return false;
}

Plane measured(Field const& field, Plane plane, Point const& point) {
  Region const& region = field.region;
  int const k = plane.variable;
  double const gap = std::max(4 * plane.width, 8 * region.resolution(k));
  Point const before = region.moved(point, k, plane.position - gap);
  Point const after = region.moved(point, k, plane.position + gap);
  Jet const a = field.formula.jet(k, before);
  Jet const b = field.formula.jet(k, after);
  // Takes off what a smooth datum would change over the gap.
  double const half = 0.5 * (after[k] - before[k]);
  double const drift = half * finite_or_zero(a.first + b.first);
  double const bend = half * finite_or_zero(a.second + b.second);
  plane.value_jump = finite_or_zero(std::abs(b.value - a.value - drift));
  plane.slope_jump = finite_or_zero(std::abs(b.first - a.first - bend));
  double const scale = std::max({field.scale, std::abs(a.value), std::abs(b.value), 1e-300});
  if (plane.value_jump <= negligible * scale) plane.value_jump = 0;
  if (plane.slope_jump * region.extent(k) <= 100 * negligible * scale) plane.slope_jump = 0;
  plane.strength = (plane.value_jump + narrow_width * region.extent(k) * plane.slope_jump) / scale;
  if (std::isnan(plane.strength)) plane.strength = 0;
  plane.point = region.moved(point, k, plane.position);
  return plane;
}

}  // namespace ekeland::surveying
