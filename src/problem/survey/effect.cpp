#include "effect.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ekeland::surveying {
namespace {

constexpr std::size_t most_leads_combined = 32;

}  // namespace

void add_leads(Field const& field, Part const& part, std::vector<Lead>& leads) {
  for (double sign : {1.0, -1.0}) {
    Hunt const hunt = Hunt::beyond_usual(part, sign, 0.5);
    if (auto witness = search(field, hunt).witness) leads.push_back({hunt, std::move(*witness)});
  }
}

double Effect::operator()(Point const& point) const {
  if (part_.is_switch && part_.formula(point) == part_.median) return 0;
  double const effect = std::abs(field_.formula(point) - without_(point));
  return std::isnan(effect) ? 0 : std::min(effect, 1e300);
}

Point Effect::strongest_start(Point const& witness, std::vector<Lead> const& leads) const {
  std::vector<int> const& own = part_.formula.variables();
  Point best = witness;
  if (own.size() == field_.formula.variables().size()) return best;
  double greatest = (*this)(best);
  auto const consider = [&](Point point) {
    for (int variable : own) point[variable] = witness[variable];
    point = field_.region.placed(std::move(point), own);
    double const effect = (*this)(point);
    if (effect <= greatest) return;
    greatest = effect;
    best = std::move(point);
  };
  for (int number = 0; number < 24; ++number) consider(field_.samples[number]);
  Point combined = best;
  for (std::size_t k = 0; k < std::min(leads.size(), most_leads_combined); ++k) {
    Point single = best;
    for (int variable : leads[k].hunt.part->formula.variables()) {
      combined[variable] = single[variable] = leads[k].witness[variable];
    }
    consider(std::move(single));
    consider(combined);
  }
  return best;
}

bool Effect::shows_in_datum(Outline const& spot) const {
  double const value = field_.formula(spot.center);
  for (int k : field_.formula.variables()) {
    if (std::isinf(spot.width[k])) continue;
    for (double widths : {-3.0, -1.5, 1.5, 3.0}) {
      Point const beside =
          field_.region.moved(spot.center, k, spot.center[k] + widths * spot.width[k]);
      if (std::abs(field_.formula(beside) - value) > 0.05 * spot.height) return true;
    }
  }
  return false;
}

}  // namespace ekeland::surveying
