#include <algorithm>
#include <cmath>
#include <utility>

#include "crossings.hpp"
#include "findings.hpp"

namespace ekeland::surveying {
namespace {

constexpr std::int64_t measuring_work = 2'000'000;
constexpr int enough_jumps = 16;
constexpr std::size_t curved_steps_tried = 8;

// Does another part step just beside this step, and take the datum back?
bool bounds_thin_layer(Field const& field, std::vector<Part const*> const& parts, Part const& own,
                       Plane const& step) {
  int const k = step.variable;
  double const reach = 0.5 * visible_share * field.region.extent(k);
  auto const value_at = [&](double x) {
    return field.formula(field.region.moved(step.point, k, x));
  };
  double const jump = measured(field, step, step.point).value_jump;
  if (jump == 0) return false;
  for (Part const* part : parts) {
    if (part == &own || !part->formula.depends_on(k)) continue;
    Interval const stretch{step.position - reach, step.position + reach};
    for (Plane const& other : steps_along(field, *part, step.point, k, stretch)) {
      double const gap = other.position - step.position;
      if (std::abs(gap) <= std::max(step.width / 4, 16 * field.region.resolution(k))) continue;
      double const inside = value_at(step.position + gap / 2);
      double const before = inside - value_at(step.position - gap);
      double const after = inside - value_at(other.position + gap);
      double const lesser = std::min(jump, measured(field, other, step.point).value_jump);
      if (lesser > 0 && std::abs(before + after) > lesser) return true;
    }
  }
  return false;
}

// Two curves that cross are close on a line or two; the sides of a layer are so on most.
void check_curved_layer(Field const& field, std::vector<Part const*> const& parts, Part const& part,
                        std::vector<Plane> const& curved, Findings& findings) {
  std::size_t const count = std::min(curved.size(), curved_steps_tried);
  std::size_t thin = 0;
  for (std::size_t n = 0; n < count; ++n) {
    Plane const& step = curved[n * curved.size() / count];
    if (findings.is_in_a_spot(step.point) || !bounds_thin_layer(field, parts, part, step)) continue;
    if (++thin >= std::max<std::size_t>(2, count / 3)) {
      findings.give_up("has a thin curved, oblique or moving layer", step.point);
      return;
    }
  }
}

std::vector<Point> lines_for(Field const& field, Part const& part, Findings const& findings) {
  std::size_t const variables = part.formula.variables().size();
  if (variables == 1) return {field.samples.front()};
  // Both branches get their share of the lines, however small one of them is.
  std::vector<Point> lines;
  for (int number : part.extreme_samples) lines.push_back(field.samples[number]);
  if (variables > 10 && lines.size() > 4) lines.resize(4);
  for (Outline const& spot : findings.spots) {
    // A spot of another face may lie off this one.
    Point line = field.samples.front();
    for (int k : part.formula.variables()) line[k] = spot.center[k];
    lines.push_back(field.region.placed(std::move(line), part.formula.variables()));
  }
  return lines;
}

// Where some part steps on a plane. The rest of the datum may yet hide the step.
std::vector<Plane> candidate_planes(Field const& field, Findings& findings) {
  std::vector<Part const*> parts;
  for (Part const& part : field.parts) {
    if (may_step(field, part)) parts.push_back(&part);
  }
  std::vector<Plane> planes;
  for (Part const* part : parts) {
    std::vector<Plane> curved;
    for (Point const& line : lines_for(field, *part, findings)) {
      for (int k : part->formula.variables()) {
        for (Plane& step : steps_along(field, *part, line, k, field.region.chord(line, k))) {
          bool const flat = part->formula.variables().size() == 1 || is_flat(field, *part, step);
          (flat ? planes : curved).push_back(std::move(step));
        }
      }
    }
    check_curved_layer(field, parts, *part, curved, findings);
  }
  return planes;
}

// The gaps between neighbouring planes that are too thin to be seen even all together.
std::vector<std::pair<Plane, Plane>> thin_gaps(Region const& region,
                                               std::vector<Plane> const& planes) {
  std::vector<std::pair<Plane, Plane>> gaps;
  Point share(region.sides().size());
  for (std::size_t n = 1; n < planes.size(); ++n) {
    int const k = planes[n].variable;
    double const gap = (planes[n].position - planes[n - 1].position) / region.extent(k);
    if (planes[n - 1].variable != k || gap >= visible_share) continue;
    gaps.emplace_back(planes[n - 1], planes[n]);
    share[k] += gap;
  }
  auto const is_seen = [&](auto const& gap) { return share[gap.first.variable] >= visible_share; };
  gaps.erase(std::remove_if(gaps.begin(), gaps.end(), is_seen), gaps.end());
  return gaps;
}

// The lines on which to measure jumps: through the spots, through thin gaps, and evenly spread.
std::vector<Point> measuring_lines(Field const& field, std::vector<Plane> const& planes,
                                   Findings const& findings) {
  std::vector<Point> lines;
  for (Outline const& spot : findings.spots) {
    for (int number = 0; number < 8; ++number) {
      Point line = field.samples[number];
      for (int k : field.formula.variables()) {
        if (number == 0 || std::isfinite(spot.width[k])) {
          line = field.region.moved(std::move(line), k, spot.center[k]);
        }
      }
      lines.push_back(std::move(line));
    }
  }
  auto const affordable =
      measuring_work / static_cast<std::int64_t>(planes.size() * (field.formula.size() + 10));
  auto const count = std::clamp<std::int64_t>(affordable, 8, field.samples.size());
  lines.insert(lines.end(), field.samples.begin(), field.samples.begin() + count);
  Point within = field.samples.front();
  for (auto const& [lower, upper] : thin_gaps(field.region, planes)) {
    within = field.region.moved(within, lower.variable, 0.5 * (lower.position + upper.position));
  }
  lines.push_back(std::move(within));
  return lines;
}

Plane strongest(Field const& field, Plane plane, std::vector<Point> const& lines) {
  int jumps = 0;
  for (Point const& line : lines) {
    Plane here = measured(field, plane, line);
    if (here.strength > 0) ++jumps;
    plane.value_jump = std::max(plane.value_jump, here.value_jump);
    plane.slope_jump = std::max(plane.slope_jump, here.slope_jump);
    if (here.strength > plane.strength) {
      plane.strength = here.strength;
      plane.point = std::move(here.point);
    }
    if (jumps == enough_jumps || field.formula.variables().size() == 1) break;
  }
  return plane;
}

// A layer made by adding steps to a background is a narrow feature of no single part.
void add_layers(Field const& field, std::vector<Plane> const& planes, Findings& findings) {
  Region const& region = field.region;
  auto const gaps = thin_gaps(region, planes);
  for (auto const& [lower, upper] : gaps) {
    int const k = lower.variable;
    double const gap = upper.position - lower.position;
    Outline layer{region.moved(lower.point, k, lower.position + gap / 2),
                  Point(lower.point.size(), HUGE_VAL), 0};
    if (findings.is_in_a_spot(layer.center)) continue;
    for (auto const& [first, second] : gaps) {
      double const x = layer.center[first.variable];
      if (x < first.position || x > second.position) continue;
      layer.width[first.variable] = 0.5 * (second.position - first.position);
    }
    double const inside = field.formula(layer.center);
    double const before =
        inside - field.formula(region.moved(layer.center, k, lower.position - gap));
    double const after =
        inside - field.formula(region.moved(layer.center, k, upper.position + gap));
    // The mean is blind to a slope of the background, and to a steep ramp between two kinks.
    layer.height =
        std::max(0.5 * std::abs(before + after), std::min(lower.value_jump, upper.value_jump));
    double const least = 0.1 * gap * std::min(lower.slope_jump, upper.slope_jump);
    if (layer.height > std::max(least, negligible * field.scale)) findings.add_spot(region, layer);
  }
}

}  // namespace

void find_breaks(Field const& field, std::vector<Plane> const& of_tables, Findings& findings) {
  std::vector<Plane> candidates = candidate_planes(field, findings);
  candidates.insert(candidates.end(), of_tables.begin(), of_tables.end());
  merge_planes(field.region, candidates);
  if (candidates.empty()) return;
  std::vector<Point> const lines = measuring_lines(field, candidates, findings);
  std::vector<Plane> planes;
  for (Plane const& candidate : candidates) {
    Plane plane = strongest(field, candidate, lines);
    if (plane.strength > 0) planes.push_back(std::move(plane));
  }
  add_layers(field, planes, findings);
  findings.planes.insert(findings.planes.end(), planes.begin(), planes.end());
}

}  // namespace ekeland::surveying
