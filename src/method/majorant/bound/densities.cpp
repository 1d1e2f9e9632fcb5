#include "method/majorant/bound/densities.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"

namespace ekeland::majorant {
namespace {

// Of the extent. Doubles tell little less apart.
constexpr double least_width = 1e-13;
// The square of a Gaussian has a deviation of 0.6 half-widths. A wider one keeps weights bounded.
constexpr double bulk_deviation = 0.7;
// Of the points of a product, on all its axes together, go where it is small.
constexpr double floor_share = 0.2;

Crowd tight(Crowd const& crowd) { return {crowd.center, crowd.width, true}; }

int finite_widths(Peak const& peak) {
  return static_cast<int>(std::count_if(peak.width.begin(), peak.width.end(),
                                        [](double width) { return std::isfinite(width); }));
}

AxisDensity floored(std::vector<double> squares, int factors) {
  double const mean = std::accumulate(squares.begin(), squares.end(), 0.0) / squares.size();
  if (!(mean > 0 && std::isfinite(mean))) return AxisDensity();
  for (double& square : squares) square = square / mean + floor_share / std::max(factors, 2);
  return AxisDensity(squares);
}

// Uniform points along one axis. In a ball of high dimension they stay near the middle.
std::vector<double> marginal_of(Domain const& domain) {
  Geometry const& geometry = geometry_of(domain);
  if (geometry.is_product()) return {1.0};
  constexpr int cells = 64;
  // A density must not vanish.
  constexpr double floor = 1e-6;
  std::vector<double> heights(cells);
  for (int cell = 0; cell < cells; ++cell) {
    heights[cell] =
        geometry.marginal_density((2 * cell + 1.0) / cells - 1) / geometry.marginal_density(0) +
        floor;
  }
  return heights;
}

void set_factor(Component& component, Domain const& domain, int axis, AxisDensity const& density) {
  if (axis == domain.dimension()) {
    component.radial = density;
  } else {
    component.factors.emplace(axis, density);
  }
}

// `density_along` gives the factor for each axis on which the peak has a width.
template <class Density>
Component around(Domain const& whole, Peak const& peak, int points, Density const& density_along) {
  Domain const domain = peak.face == Peak::inside ? whole : bounds_of(whole, peak.face);
  Component component{points};
  if (peak.face != Peak::inside) component.face = peak.face;
  for (int axis = 0; axis < static_cast<int>(peak.width.size()); ++axis) {
    if (std::isinf(peak.width[axis])) continue;
    component.factors.emplace(
        axis, density_along(crowd_at(domain, {axis, peak.center[axis], peak.width[axis]})));
  }
  return component;
}

}  // namespace

Crowd crowd_at(Domain const& domain, SharpPlane const& plane) {
  int const d = domain.dimension();
  if (plane.axis > d) {
    Geometry const& hole = composite_of(domain)->geometry_of_solid(plane.axis - d);
    return {0, hole.share_within(plane.width) * std::exp(hole.log_volume() - domain.log_volume())};
  }
  if (plane.axis == d)
    return {1, std::max(geometry_of(domain).share_within(plane.width), least_width)};
  double const extent = 2 * domain.half_width(plane.axis);
  return {(plane.position - domain.lower()[plane.axis]) / extent,
          std::max(plane.width / extent, least_width)};
}

Component density_at(Domain const& domain, SharpPlane const& plane, int points) {
  Crowd const crowd = crowd_at(domain, plane);
  Component component{points};
  set_factor(component, domain, plane.axis, AxisDensity({1.0}, {crowd, tight(crowd)}, 1));
  return component;
}

Component density_at_crossings(Domain const& domain, std::vector<SharpPlane> const& planes,
                               double planes_at_once, int points) {
  std::map<int, std::vector<Crowd>> crowds;
  for (auto const& plane : planes) crowds[plane.axis].push_back(tight(crowd_at(domain, plane)));
  double const crowded = planes_at_once / static_cast<double>(crowds.size());
  for (auto const& plane : planes) {
    if (crowded <= 1) crowds[plane.axis].push_back(crowd_at(domain, plane));
  }
  Component component{points};
  for (auto const& [axis, list] : crowds) {
    auto const rest = axis < domain.dimension() ? marginal_of(domain) : std::vector{1.0};
    set_factor(component, domain, axis, AxisDensity(rest, list, std::min(crowded, 1.0)));
  }
  return component;
}

Component density_on_cells(Domain const& domain, std::vector<std::vector<double>> edges,
                           int points) {
  Component component{points};
  for (int axis = 0; axis < domain.dimension(); ++axis) {
    for (double& edge : edges[axis]) edge = crowd_at(domain, {axis, edge, 0}).center;
    component.factors.emplace(axis, AxisDensity::of_cells(edges[axis]));
  }
  return component;
}

Component density_of_square(ProductProfile const& product, int points) {
  Component component{points};
  int const d = static_cast<int>(product.size());
  for (int axis = 0; axis < d; ++axis) {
    auto squares = product[axis];
    for (double& entry : squares) entry *= entry;
    component.factors.emplace(axis, floored(squares, d));
  }
  return component;
}

Component density_on_flanks(Domain const& domain, Peak const& peak, int points) {
  return around(domain, peak, points, [](Crowd const& flanks) {
    Crowd const core = tight(flanks);
    return AxisDensity({1.0}, {flanks, core, core, core}, 1);
  });
}

Component density_on_bulk(Domain const& domain, Peak const& peak, int points) {
  Component component = around(domain, peak, points, [](Crowd const& at) {
    return AxisDensity::normal(at.center, bulk_deviation * at.width);
  });
  for (int axis = 0; axis < static_cast<int>(peak.profiles.size()); ++axis) {
    if (peak.profiles[axis].empty()) continue;
    component.factors.insert_or_assign(axis, floored(peak.profiles[axis], domain.dimension()));
  }
  return component;
}

Component density_on_top(Domain const& domain, Peak const& peak, int points) {
  return around(domain, peak, points, [axes = finite_widths(peak)](Crowd const& at) {
    return AxisDensity::normal(at.center, at.width / std::sqrt(axes + 2.0));
  });
}

Peak outline_of(Spot const& spot) {
  return {spot.datum, Peak::inside, spot.center, spot.width, spot.time, spot.height};
}

}  // namespace ekeland::majorant
