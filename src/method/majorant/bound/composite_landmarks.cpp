#include "method/majorant/bound/composite_landmarks.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "ekeland/core/tiled.hpp"
#include "geometry/composite/collar_density.hpp"
#include "geometry/composite/composite.hpp"
#include "method/majorant/bound/densities.hpp"
#include "problem/search.hpp"

namespace ekeland::majorant {
namespace {

// All counts are for one of the 16 scramblings.
constexpr int points_on_a_face = 16;
constexpr int points_for_a_collar = 128;
constexpr int points_beside_a_hole = 64;
constexpr double most_tries_inside = 16;
constexpr double most_tries_on_a_face = 256;
// In widths of a spot, as the tally counts its points.
constexpr double spot_reach = 2;

int tries_on(Composite const& composite, int face) {
  return static_cast<int>(std::min(1 / composite.exposure(face).share, most_tries_on_a_face));
}

}  // namespace

int tries_for_a_point(Domain const& domain) {
  Composite const* const composite = composite_of(domain);
  return composite == nullptr
             ? 1
             : static_cast<int>(std::min(1 / composite->fill(), most_tries_inside));
}

bool is_on_its_face(Domain const& domain, Peak const& peak) {
  Composite const* const composite = composite_of(domain);
  return composite == nullptr || peak.face == Peak::inside ||
         composite->is_on_face(peak.face,
                               composite->nearest_on_face(peak.face, peak.center).data());
}

bool is_near_face(Domain const& domain, int face, Spot const& spot) {
  if (composite_of(domain) == nullptr) return true;
  auto box = bounding_box(domain);
  for (int axis = 0; axis < domain.dimension(); ++axis) {
    double const reach =
        axis == geometry_of(domain).plane_of(face).axis ? 0 : spot_reach * spot.width[axis];
    box[axis] = {std::max(box[axis].lower, spot.center[axis] - reach),
                 std::min(box[axis].upper, spot.center[axis] + reach)};
  }
  auto const near = composite_of(domain)->faces_meeting(box);
  return std::find(near.begin(), near.end(), face) != near.end();
}

void add_small_faces(Domain const& domain, std::vector<int> const& faces,
                     std::vector<Component>& components) {
  for (int const face : faces) {
    int const tries = composite_of(domain) == nullptr ? 1 : tries_on(*composite_of(domain), face);
    if (tries > 1) components.push_back({points_on_a_face * tries, {}, {}, face});
  }
}

bool add_crossed_faces(Domain const& domain, std::vector<int> const& faces, SharpPlane const& plane,
                       std::vector<Component>& components) {
  Composite const* const composite = composite_of(domain);
  if (composite == nullptr || domain.dimension() == 1) return false;
  bool surely_crosses = false;
  for (int const face : faces) {
    Geometry const& owner = owner_of(domain, face);
    bool const may_cross =
        plane.axis == domain.dimension()
            ? composite->record(face).solid == 0
            : std::abs(plane.position - owner.center(plane.axis)) <= owner.half_width(plane.axis);
    if (!may_cross || composite->plane_of(face).axis == plane.axis) continue;
    components.push_back(density_at(bounds_of(domain, face), plane, 2 * points_on_a_face));
    components.back().face = face;
    surely_crosses = surely_crosses || (composite->exposure(face).share == 1 && owner.is_product());
  }
  return surely_crosses;
}

void add_surroundings_of_holes(Domain const& domain, std::vector<SharpPlane> const& planes,
                               bool is_inside, std::vector<Component>& components) {
  int const d = domain.dimension();
  std::vector<Collar> collars;
  for (SharpPlane const& plane : planes) {
    collars.push_back({plane.axis - d, plane.width});
    shapes::Solid const& hole = composite_of(domain)->view().solid(plane.axis - d);
    Peak outline{Datum::part, Peak::inside, {}, {}, 0, 1};
    for (int axis = 0; axis < d; ++axis) {
      outline.center.push_back(
          std::clamp(hole.center(axis), domain.lower()[axis], domain.upper()[axis]));
      outline.width.push_back(hole.is_round(axis) ? 2 * hole.radius() : HUGE_VAL);
    }
    components.push_back(density_on_flanks(domain, outline, points_beside_a_hole));
  }
  if (is_inside && !collars.empty()) {
    components.push_back(Component::of(std::make_shared<CollarDensity>(domain, collars),
                                       points_for_a_collar * static_cast<int>(collars.size())));
  }
}

}  // namespace ekeland::majorant
