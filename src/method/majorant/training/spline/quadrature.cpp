#include "method/majorant/training/spline/quadrature.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/mesh/mesh_density.hpp"
#include "geometry/mesh/patches.hpp"
#include "network/tensor/knots.hpp"

namespace ekeland::majorant {
namespace {

constexpr int most_order = 12;
// The splines in a cell at the boundary have fewer other cells to hold them.
constexpr int further_order_at_boundary = 1;
// Where lines meet something is sought between so many steps, and this share of a side from its
// ends.
constexpr int steps_of_a_side = 6;
constexpr int halvings_of_a_step = 10;
constexpr double inset_of_ends = 1e-4;

using Rule = tensor::Quadrature;

Rule const& rule_of(int order) {
  static std::vector<Rule> const rules = [] {
    std::vector<Rule> all;
    for (int count = 1; count <= most_order; ++count)
      all.push_back(tensor::gauss_rule({0, 1}, count));
    return all;
  }();
  return rules.at(order - 1);
}

// A curved face that just enters a leaf does so in line with its centre.
std::vector<double> probes_along(CellTree const& tree, Interval side, int c,
                                 std::vector<Patch> const& patches) {
  std::vector<double> probes;
  for (int k = 0; k <= steps_of_a_side; ++k) {
    probes.push_back(side.lower + (side.upper - side.lower) * std::clamp(1.0 * k / steps_of_a_side,
                                                                         inset_of_ends,
                                                                         1 - inset_of_ends));
  }
  int const axis = tree.chart().view().axes[c];
  for (Patch const& patch : patches) {
    double const center =
        owner_of(tree.domain(), patch.face).center(axis) - tree.chart().origin[axis];
    if (center > probes.front() && center < probes.back())
      probes.insert(std::upper_bound(probes.begin(), probes.end(), center), center);
  }
  return probes;
}

// The parts of a side at which `is_used` holds, as far as the probes tell.
template <class IsUsed>
std::vector<Interval> used_parts(Interval side, std::vector<double> const& probes,
                                 IsUsed const& is_used) {
  std::vector<Interval> parts;
  bool was_used = probes.empty() || is_used(probes.front());
  if (was_used) parts.push_back(side);
  for (std::size_t k = 1; k < probes.size(); ++k) {
    if (is_used(probes[k]) == was_used) continue;
    Interval step{probes[k - 1], probes[k]};
    for (int halving = 0; halving < halvings_of_a_step; ++halving) {
      double const middle = 0.5 * (step.lower + step.upper);
      (is_used(middle) == was_used ? step.lower : step.upper) = middle;
    }
    if (was_used) parts.back().upper = step.upper;
    if (!was_used) parts.push_back({step.lower, side.upper});
    was_used = !was_used;
  }
  return parts;
}

// The lines along one coordinate through a leaf. They are spread over those parts of it in which
// they meet something, since the splines of a sliver that had too few would swing wildly.
template <class Meets, class Visit>
class Lines {
 public:
  Lines(CellTree const& tree, int cell, std::vector<Patch> const& patches, int along,
        CellTree::Index const& orders, Meets const& meets, Visit const& visit)
      : orders_(orders), meets_(meets), visit_(visit) {
    for (int c = 0; c < tree.coordinate_count(); ++c) {
      sides_[c] = tree.side(tree.cells()[cell], c);
      middle_[c] = 0.5 * (sides_[c].lower + sides_[c].upper);
      if (c == along) continue;
      across_.push_back(c);
      if (!patches.empty()) probes_[c] = probes_along(tree, sides_[c], c, patches);
    }
  }

  // Calls visit(point, weight) for each.
  void visit_all() const { spread(0, middle_, 1); }

 private:
  void spread(std::size_t depth, CellTree::Coordinates point, double weight) const {
    if (depth == across_.size()) return visit_(point, weight);
    int const c = across_[depth];
    Rule const& rule = rule_of(orders_[c]);
    auto const is_used = [&](double position) {
      point[c] = position;
      if (depth + 1 == across_.size()) return meets_(point);
      auto const& last = probes_[across_.back()];
      return std::any_of(last.begin(), last.end(), [&](double other) {
        point[across_.back()] = other;
        return meets_(point);
      });
    };
    for (Interval const part : used_parts(sides_[c], probes_[c], is_used)) {
      double const length = part.upper - part.lower;
      for (int k = 0; k < orders_[c]; ++k) {
        point[c] = part.lower + length * rule.nodes[k];
        spread(depth + 1, point, weight * length * rule.weights[k]);
      }
    }
  }

  CellTree::Index orders_;
  Meets const& meets_;
  Visit const& visit_;
  std::array<Interval, ChartView::most_coordinates> sides_{};
  // None in a leaf that no face passes through.
  std::array<std::vector<double>, ChartView::most_coordinates> probes_;
  CellTree::Coordinates middle_{};
  std::vector<int> across_;
};

void append(LeafPoints& to, std::vector<double> const& x, double weight, int face) {
  to.points.insert(to.points.end(), x.begin(), x.end());
  to.weights.push_back(weight);
  to.faces.push_back(face);
}

}  // namespace

LeafPoints points_inside(CellTree const& tree, int cell, int order) {
  Composite const& composite = *composite_of(tree.domain());
  ChartView const chart = tree.chart().view();
  ChartMeasure const measure(tree.domain(), chart);
  double const log_volume = composite.log_volume();
  auto const patches = patches_in(tree, cell);
  auto const holes = composite.holes_near(tree.box(tree.cells()[cell]));
  // The faces of holes come first, and the lines should cross those.
  int const along = patches.empty() ? 0 : patches.front().coordinate;
  CellTree::Index orders{order, order, order};
  for (Patch const& patch : patches) {
    shapes::Solid const& solid = composite.view().solid(composite.record(patch.face).solid);
    for (int c = 0; c < chart.count; ++c) {
      if (c == patch.coordinate ||
          (!composite.is_flat(patch.face) && solid.is_round(chart.axes[c])))
        orders[c] = order + further_order_at_boundary;
    }
  }
  Rule const& rule = rule_of(orders[along]);
  Interval const side = tree.side(tree.cells()[cell], along);
  double const origin = chart.origin[chart.axes[along]];
  LeafPoints found;
  std::vector<double> x(chart.dimension);
  auto const stretches_at = [&](CellTree::Coordinates const& point) {
    chart.lift(point.data(), x.data());
    std::vector<Interval> within;
    for (Interval const stretch : composite.stretches(x.data(), chart.axes[along], holes)) {
      Interval const own{std::max(stretch.lower - origin, side.lower),
                         std::min(stretch.upper - origin, side.upper)};
      if (own.upper - own.lower > composite.view().tolerance) within.push_back(own);
    }
    return within;
  };
  auto const meets = [&](CellTree::Coordinates const& point) {
    return !stretches_at(point).empty();
  };
  auto const add_line = [&](CellTree::Coordinates point, double weight) {
    for (Interval const stretch : stretches_at(point)) {
      double const length = stretch.upper - stretch.lower;
      for (int k = 0; k < orders[along]; ++k) {
        point[along] = stretch.lower + length * rule.nodes[k];
        chart.lift(point.data(), x.data());
        append(found, x,
               weight * length * rule.weights[k] *
                   std::exp(measure.logarithm(point.data()) - log_volume),
               -1);
      }
    }
  };
  Lines(tree, cell, patches, along, orders, meets, add_line).visit_all();
  return found;
}

LeafPoints points_on_faces(CellTree const& tree, int cell, std::vector<int> const& faces,
                           int order) {
  Composite const& composite = *composite_of(tree.domain());
  ChartView const chart = tree.chart().view();
  order += further_order_at_boundary;
  LeafPoints found;
  std::vector<double> x(chart.dimension);
  for (Patch const& patch : patches_in(tree, cell)) {
    if (!std::binary_search(faces.begin(), faces.end(), patch.face)) continue;
    ChartMeasure const measure(tree.domain(), chart);
    double const log_area =
        composite.log_volume() + std::log(composite.face_area_over_volume(patch.face));
    FaceRecord const& record = composite.record(patch.face);
    int const along = patch.coordinate;
    Interval const side = tree.side(tree.cells()[cell], along);
    // Leaves x at the crossing.
    auto const meets = [&](CellTree::Coordinates point) {
      chart.lift(point.data(), x.data());
      point[along] =
          patch.crossing(composite.view().solid(record.solid), record.own_face, chart, x.data());
      // A point on the edge of the cell belongs to it if the domain is on its side.
      double const within =
          point[along] - record.orientation() * patch.side * composite.view().tolerance;
      if (!(within > side.lower && within < side.upper)) return false;
      chart.lift(point.data(), x.data());
      return composite.is_on_face(patch.face, x.data());
    };
    auto const add_crossing = [&](CellTree::Coordinates point, double weight) {
      if (!meets(point)) return;
      chart.coordinates(x.data(), point.data());
      double const normal =
          std::abs(composite.outward_normal(patch.face, x.data(), chart.axes[along]));
      append(found, x, weight / normal * std::exp(measure.logarithm(point.data()) - log_area),
             patch.face);
    };
    Lines(tree, cell, {patch}, along, {order, order, order}, meets, add_crossing).visit_all();
  }
  return found;
}

}  // namespace ekeland::majorant
