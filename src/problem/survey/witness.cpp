#include "witness.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ekeland::surveying {
namespace {

// Enough to take every side down to the resolution, and to back out of some dead ends.
constexpr int steps_per_variable = 80;
constexpr int spare_steps = 150;

class Search {
 public:
  Search(Field const& field, Hunt const& hunt)
      : field_(field),
        region_(field.region),
        hunt_(hunt),
        variables_(hunt.part->formula.variables()),
        goal_(hunt.level) {}

  Verdict run() {
    if (bisect()) return {witness_, !witness_};
    for (int number : hunt_.part->extreme_samples) consider(field_.samples[number]);
    if (!witness_ && hunt_.part->argument.size() > 0) {
      // Each search starts elsewhere, to reach other stretches of a ring or a stripe.
      for (std::size_t k = 0; k < 4 && !witness_; ++k) {
        std::size_t const start = (4 * hunt_.excluded.size() + k) % field_.samples.size();
        consider(climb_argument(field_.samples[start], k % 2 == 0 ? 1 : -1));
      }
    }
    return {witness_, false};
  }

 private:
  struct Cell {
    Box box;
    double bound;
  };

  Cell bounded(Box box) const {
    if (!region_.meets(box)) return {{}, -HUGE_VAL};
    Interval const range = hunt_.part->formula.enclose(box);
    return {std::move(box), hunt_.sign > 0 ? range.upper : -range.lower};
  }

  // Depth first, the more promising half first. True if no cell is left in doubt.
  bool bisect() {
    auto const count = static_cast<int>(variables_.size());
    int steps = spare_steps + steps_per_variable * count;
    std::vector<Cell> cells{bounded(region_.sides())};
    while (!cells.empty() && steps > 0) {
      Cell cell = std::move(cells.back());
      cells.pop_back();
      if (!(cell.bound > goal_)) continue;
      std::optional<Box> other;
      if (Box const* const excluded = overlapping(cell.box)) {
        other = cut_along(*excluded, cell.box);
      } else {
        --steps;
        consider(center_of(cell.box));
        other = region_.split(cell.box, variables_);
      }
      if (!other) continue;
      Cell first = bounded(std::move(cell.box));
      Cell second = bounded(std::move(*other));
      if (second.bound > first.bound) std::swap(first, second);
      cells.push_back(std::move(second));
      cells.push_back(std::move(first));
    }
    return cells.empty();
  }

  Point center_of(Box const& box) const {
    Point center = field_.samples.front();
    for (int variable : variables_) center[variable] = middle(box[variable]);
    return region_.placed(std::move(center), variables_);
  }

  Box const* overlapping(Box const& box) const {
    for (Box const& excluded : hunt_.excluded) {
      auto const overlaps = [&](int k) {
        return box[k].lower < excluded[k].upper && excluded[k].lower < box[k].upper;
      };
      if (std::all_of(variables_.begin(), variables_.end(), overlaps)) return &excluded;
    }
    return nullptr;
  }

  // Like Region::split, but along a face of the excluded box; nothing if that holds the cell.
  std::optional<Box> cut_along(Box const& excluded, Box& box) const {
    for (int variable : variables_) {
      for (double cut : {excluded[variable].lower, excluded[variable].upper}) {
        if (cut <= box[variable].lower || cut >= box[variable].upper) continue;
        Box upper = box;
        upper[variable].lower = box[variable].upper = cut;
        return upper;
      }
    }
    return std::nullopt;
  }

  void consider(Point const& point) {
    double const height = hunt_.height_at(point);
    if (!(height > goal_)) return;
    Box box;
    for (double x : point) box.push_back({x, x});
    if (overlapping(box) != nullptr) return;
    witness_ = point;
    goal_ = height + 0.25 * (height - hunt_.sign * hunt_.part->median);
  }

  // Needs no enclosure, and so finds exp(-(x^2 - 0.6*x + 0.09)/1e-10), whose own is far too loose.
  Point climb_argument(Point point, double sign) const {
    Formula const& argument = hunt_.part->argument;
    double best = sign * argument(point);
    double step = 0.25;
    for (int round = 0; round < 100 && step > 1e-12; ++round) {
      double const before = best;
      for (int variable : variables_) {
        for (double shift : {-step, step}) {
          Point trial =
              region_.moved(point, variable, point[variable] + shift * region_.extent(variable));
          double const value = sign * argument(trial);
          if (!(value > best)) continue;
          best = value;
          point = std::move(trial);
        }
      }
      if (!(best > before)) step /= 4;
    }
    return point;
  }

  Field const& field_;
  Region const& region_;
  Hunt const& hunt_;
  std::vector<int> const& variables_;
  // What a better witness must exceed.
  double goal_;
  std::optional<Point> witness_;
};

}  // namespace

Hunt Hunt::beyond_usual(Part const& part, double sign, double share) {
  double const edge = sign > 0 ? part.usual.upper : -part.usual.lower;
  return {&part, sign, edge + share * length(part.usual) + negligible * std::abs(edge)};
}

Verdict search(Field const& field, Hunt const& hunt) { return Search(field, hunt).run(); }

}  // namespace ekeland::surveying
