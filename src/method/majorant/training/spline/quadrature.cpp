#include "method/majorant/training/spline/quadrature.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/mesh/mesh_density.hpp"
#include "geometry/mesh/patches.hpp"
#include "network/tensor/knots.hpp"

namespace ekeland::majorant {
namespace {

constexpr int most_order = 12;
// The splines in a cell at the boundary have fewer other cells to hold them.
constexpr int further_order_at_boundary = 1;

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

// Calls visit(point, weight) for the lines along one coordinate through the nodes of the others.
template <class Visit>
void for_each_line(CellTree const& tree, int cell, int along, CellTree::Index const& orders,
                   Visit const& visit) {
  CellTree::Index counts{1, 1, 1};
  for (int c = 0; c < tree.coordinate_count(); ++c) counts[c] = c == along ? 1 : orders[c];
  for_each_index({}, counts, [&](CellTree::Index const& index) {
    CellTree::Coordinates point{};
    double weight = 1;
    for (int c = 0; c < tree.coordinate_count(); ++c) {
      Rule const& rule = rule_of(orders[c]);
      Interval const side = tree.side(tree.cells()[cell], c);
      point[c] = side.lower + (side.upper - side.lower) * (c == along ? 0.5 : rule.nodes[index[c]]);
      if (c != along) weight *= (side.upper - side.lower) * rule.weights[index[c]];
    }
    visit(point, weight);
  });
}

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
  for_each_line(tree, cell, along, orders, [&](CellTree::Coordinates point, double weight) {
    chart.lift(point.data(), x.data());
    for (Interval const stretch : composite.stretches(x.data(), chart.axes[along], holes)) {
      double const start = std::max(stretch.lower - origin, side.lower);
      double const length = std::min(stretch.upper - origin, side.upper) - start;
      for (int k = 0; length > composite.view().tolerance && k < orders[along]; ++k) {
        point[along] = start + length * rule.nodes[k];
        chart.lift(point.data(), x.data());
        append(found, x,
               weight * length * rule.weights[k] *
                   std::exp(measure.logarithm(point.data()) - log_volume),
               -1);
      }
    }
  });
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
    for_each_line(
        tree, cell, along, {order, order, order}, [&](CellTree::Coordinates point, double weight) {
          chart.lift(point.data(), x.data());
          point[along] =
              patch.crossing(composite.view().solid(record.solid), record.own_face, chart, x);
          // A point on the edge of the cell belongs to it if the domain is on its side.
          double const within =
              point[along] - record.orientation() * patch.side * composite.view().tolerance;
          if (!(within > side.lower && within < side.upper)) return;
          chart.lift(point.data(), x.data());
          if (!composite.is_on_face(patch.face, x.data())) return;
          double const normal =
              std::abs(composite.outward_normal(patch.face, x.data(), chart.axes[along]));
          append(found, x, weight / normal * std::exp(measure.logarithm(point.data()) - log_area),
                 patch.face);
        });
  }
  return found;
}

}  // namespace ekeland::majorant
