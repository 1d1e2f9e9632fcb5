#include <algorithm>
#include <cmath>
#include <utility>

#include "effect.hpp"
#include "findings.hpp"

namespace ekeland::surveying {
namespace {

constexpr int most_witnesses = 40;
constexpr int most_false_leads = 3;
// Below this many resolutions, a width is that of the search and not of the feature.
constexpr double least_resolutions = 30;

// Follows one lead: judges each witness by what the part does to the whole datum, then looks for
// another outside it.
class Inquiry {
 public:
  Inquiry(Field const& field, std::vector<Lead> const& leads, Hunt hunt)
      : field_(field),
        region_(field.region),
        leads_(leads),
        hunt_(std::move(hunt)),
        part_(*hunt_.part),
        effect_(field, part_) {}

  void run(Point const& first, Findings& findings) {
    std::optional<Point> witness = first;
    bool has_added = false;
    int false_leads = 0;
    for (int count = 0; witness && !findings.unresolved; ++count) {
      if (count == most_witnesses) {
        if (has_added) findings.give_up("has a thin curved, oblique or moving feature", *witness);
        return;
      }
      std::optional<Outline> const spot = spot_at(*witness, findings);
      if (spot) {
        has_added = findings.add_spot(region_, *spot) || has_added;
      } else if (!has_added && ++false_leads == most_false_leads) {
        return;
      }
      exclude(*witness, spot);
      witness = search(field_, hunt_).witness;
    }
  }

 private:
  std::optional<Outline> spot_at(Point const& witness, Findings& findings) const {
    Profile const effect = std::cref(effect_);
    Point const start = effect_.strongest_start(witness, leads_);
    if (effect_(start) <= negligible * field_.scale) return std::nullopt;
    Outline const peak = outline_peak(region_, effect, start, field_.formula.variables());
    Outline spot = peak;
    bool is_narrow = false;
    bool is_too_narrow = false;
    for (int k : field_.formula.variables()) {
      if (std::isinf(spot.width[k])) continue;
      if (occupied_share(region_, effect, peak, k) > 0.25) spot.width[k] = HUGE_VAL;
      is_narrow = is_narrow || spot.width[k] < narrow_width * region_.extent(k);
      is_too_narrow = is_too_narrow || spot.width[k] < least_resolutions * region_.resolution(k);
    }
    // Lines bend along the surface of a ball, and so take a layer under it for wide.
    bool const lines_surface =
        effect_(region_.inwards(peak.center, visible_share)) < peak.height / 2;
    if (!is_narrow && lines_surface && !is_seen(peak)) {
      findings.give_up("has a thin layer along the surface of the ball", peak.center);
      return std::nullopt;
    }
    // However wide it is, nothing leads a sampler to a feature whose tails are missing, or are lost
    // in the rest of the datum.
    double const rise = std::abs(part_.formula(peak.center) - part_.median);
    bool const has_tails = length(part_.usual) * peak.height > 1e-6 * field_.scale * rise;
    if (!is_narrow && has_tails) return std::nullopt;
    if (!is_narrow) spot = peak;
    if (is_seen(spot)) return std::nullopt;
    if (std::all_of(spot.width.begin(), spot.width.end(), [](double w) { return std::isinf(w); })) {
      findings.give_up("has a feature of tiny measure but no small width", spot.center);
      return std::nullopt;
    }
    if (!effect_.shows_in_datum(spot)) return std::nullopt;
    if (!is_too_narrow) return spot;
    findings.give_up("is singular, or has a feature too narrow to measure,", spot.center);
    return std::nullopt;
  }

  bool is_seen(Outline const& spot) const {
    double const enough = std::max<double>(field_.few, visible_share * field_.samples.size());
    int count = 0;
    for (Point const& sample : field_.samples) {
      if (effect_(sample) > 0.4 * spot.height && ++count > enough) return true;
    }
    return false;
  }

  void exclude(Point const& witness, std::optional<Outline> const& spot) {
    double const base = hunt_.sign * part_.median;
    double const peak = std::min(hunt_.height_at(witness), 1e300);
    // The far tails of a spike are no new feature.
    if (spot) hunt_.level = std::max(hunt_.level, base + 1e-3 * (peak - base));
    Profile const height = [this](Point const& point) { return hunt_.height_at(point); };
    Box box = region_.closure();
    for (int k : part_.formula.variables()) {
      if (spot && std::isinf(spot->width[k])) continue;
      Interval const stretch = stretch_above(region_, height, witness, k, hunt_.level);
      double const margin = 0.5 * length(stretch) + region_.resolution(k);
      box[k] = {stretch.lower - margin, stretch.upper + margin};
      if (!spot) continue;
      box[k].lower = std::min(box[k].lower, spot->center[k] - 4 * spot->width[k]);
      box[k].upper = std::max(box[k].upper, spot->center[k] + 4 * spot->width[k]);
    }
    hunt_.excluded.push_back(std::move(box));
  }

  Field const& field_;
  Region const& region_;
  std::vector<Lead> const& leads_;
  Hunt hunt_;
  Part const& part_;
  Effect effect_;
};

}  // namespace

void find_spots(Field const& field, Findings& findings) {
  std::vector<Lead> leads;
  for (Part const& part : field.parts) add_leads(field, part, leads);
  for (Lead const& lead : leads) Inquiry(field, leads, lead.hunt).run(lead.witness, findings);
}

}  // namespace ekeland::surveying
