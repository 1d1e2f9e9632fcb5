#include "cut_surface.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "geometry/composite/composite.hpp"

namespace ekeland {
namespace {

// A cell at the boundary is divided into so many along each side, which rounds no corner visibly.
constexpr int divisions = 8;
constexpr int edge_halvings = 16;

// In steps of the divided grid.
using Place = std::array<double, 2>;

class Cutter {
 public:
  Cutter(Slice const& slice, Domain const& domain) : slice_(slice), domain_(domain) {}

  CutSurface run() {
    for (int j = 0; j + 1 < slice_.resolution[1]; ++j) {
      for (int i = 0; i + 1 < slice_.resolution[0]; ++i)
        add_cell({1.0 * divisions * i, 1.0 * divisions * j}, divisions);
    }
    return std::move(surface_);
  }

 private:
  std::vector<double> point_at(Place const& place) const {
    auto point = slice_.through;
    for (int k = 0; k < 2; ++k) {
      int const axis = slice_.axes[k];
      double const share = place[k] / (divisions * (slice_.resolution[k] - 1));
      point[axis] = (1 - share) * domain_.lower()[axis] + share * domain_.upper()[axis];
    }
    return point;
  }
  bool is_inside(Place const& place) const { return domain_.contains(point_at(place).data()); }

  int number_of(Place const& place) {
    auto const [entry, is_new] = numbers_.emplace(place, static_cast<int>(numbers_.size()));
    if (is_new) {
      auto const point = point_at(place);
      surface_.points.insert(surface_.points.end(), point.begin(), point.end());
    }
    return entry->second;
  }

  Place last_inside(Place inside, Place outside) const {
    for (int halving = 0; halving < edge_halvings; ++halving) {
      Place const middle{0.5 * (inside[0] + outside[0]), 0.5 * (inside[1] + outside[1])};
      (is_inside(middle) ? inside : outside) = middle;
    }
    return inside;
  }

  // A hole or a wall may be so small that the corners do not show it.
  bool may_hide_a_face(Place const& lower, Place const& upper) const {
    if (domain_.hole_count() == 0) return false;
    auto const first = point_at(lower);
    auto const second = point_at(upper);
    Composite::Box box(first.size());
    for (std::size_t axis = 0; axis < box.size(); ++axis) box[axis] = {first[axis], second[axis]};
    Composite const& composite = *composite_of(domain_);
    return !composite.holes_near(box).empty() && !composite.is_in_a_hole(box, 0);
  }

  void add_cell(Place const& lower, int size) {
    auto const [x, y] = lower;
    std::array<Place, 4> const corners{
        {{x, y}, {x + size, y}, {x + size, y + size}, {x, y + size}}};
    std::array<bool, 4> inside{};
    for (int k = 0; k < 4; ++k) inside[k] = is_inside(corners[k]);
    bool const is_cut = std::count(inside.begin(), inside.end(), true) % 4 != 0;
    if (size > 1 && (is_cut || may_hide_a_face(corners[0], corners[2]))) {
      for (Place const& corner : corners)
        add_cell({0.5 * (x + corner[0]), 0.5 * (y + corner[1])}, size / 2);
      return;
    }
    std::vector<Place> outline;
    for (int k = 0; k < 4; ++k) {
      int const next = (k + 1) % 4;
      if (inside[k]) outline.push_back(corners[k]);
      if (inside[k] != inside[next])
        outline.push_back(
            last_inside(corners[inside[k] ? k : next], corners[inside[k] ? next : k]));
    }
    outline.erase(std::unique(outline.begin(), outline.end()), outline.end());
    if (outline.size() > 1 && outline.front() == outline.back()) outline.pop_back();
    if (outline.size() < 3) return;
    auto& polygon = surface_.polygons.emplace_back();
    for (Place const& place : outline) polygon.push_back(number_of(place));
  }

  Slice const& slice_;
  Domain const& domain_;
  std::map<Place, int> numbers_;
  CutSurface surface_;
};

}  // namespace

bool needs_cut(Slice const& slice, Domain const& domain) {
  return slice.axes.size() == 2 && (domain.hole_count() > 0 || !geometry_of(domain).is_product());
}

CutSurface cut_surface(Slice const& slice, Domain const& domain) {
  return Cutter(slice, domain).run();
}

}  // namespace ekeland
