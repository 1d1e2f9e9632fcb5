#include <algorithm>

#include "geometry/composite/composite.hpp"
#include "method/majorant/time/schedule.hpp"
#include "method/majorant/time/thresholds.hpp"

namespace ekeland::majorant {
namespace {

// Otherwise the axis of a cylinder goes on into the domain, and a power has its pole there.
bool is_clear_of_axis(Composite const& composite, int hole) {
  shapes::Solid const& solid = composite.view().solid(hole);
  for (int axis = solid.flat_begin; axis < solid.flat_end; ++axis) {
    if (!composite.spans(hole, axis)) return false;
  }
  return true;
}

// An input of a hole would jump at a periodic face, so then there are none.
int holes_with_inputs(Problem const& problem) {
  auto const is_periodic = [](BoundaryCondition const& condition) {
    return condition.type == BoundaryType::periodic;
  };
  return std::any_of(problem.boundary.begin(), problem.boundary.end(), is_periodic)
             ? 0
             : depth_count(problem.domain) - 1;
}

}  // namespace

std::vector<Input> inputs_of_holes(Problem const& problem) {
  Domain const& domain = problem.domain;
  int const d = domain.dimension();
  std::vector<Input> inputs;
  for (int hole = 1; hole <= holes_with_inputs(problem); ++hole) {
    Composite const& composite = *composite_of(domain);
    shapes::Solid const& solid = composite.view().solid(hole);
    for (int face = solid.first_flat_face(); face < solid.face_count(); ++face) {
      int const axis = solid.axis_of(face);
      double const position = solid.position_of(face);
      if (position > domain.lower()[axis] && position < domain.upper()[axis])
        inputs.push_back({Input::Kind::layer, axis, position,
                          thresholds::width_at_a_hole * solid.half_width(axis)});
    }
    if (solid.round_axes() == 0) continue;
    if (!is_clear_of_axis(composite, hole)) {
      inputs.push_back(
          {Input::Kind::layer, d + hole, 0, thresholds::width_at_a_hole * solid.radius()});
      continue;
    }
    // With this width, 1 + s is (r / R)^2. The higher power is the harmonic one.
    inputs.push_back(
        {Input::Kind::power, d + hole, 0, solid.radius() / 2, 0, thresholds::slow_power});
    inputs.push_back({Input::Kind::power, d + hole, 0, solid.radius() / 2, 0,
                      solid.round_axes() == 2 ? 1 : 0.5 * solid.round_axes() - 1});
  }
  return inputs;
}

// The certificate cannot follow a layer at one hole across the faces of others.
bool has_layer_input(Problem const& problem, int face) {
  Domain const& domain = problem.domain;
  FaceRecord const record = record_of(domain, face);
  return record.solid == 0 ||
         (record.solid <= holes_with_inputs(problem) && !geometry_of(domain).is_flat(face) &&
          composite_of(domain)->is_isolated(record.solid));
}

}  // namespace ekeland::majorant
