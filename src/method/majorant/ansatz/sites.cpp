#include "method/majorant/ansatz/sites.hpp"

#include <algorithm>
#include <cassert>

#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"
#include "method/majorant/ansatz/kink_kernel.hpp"
#include "method/majorant/ansatz/place_kernel.hpp"
#include "method/majorant/ansatz/time_kernel.hpp"
#include "problem/interfaces.hpp"

namespace ekeland::majorant {
namespace {

std::vector<Expression> boundary_values_of(Problem const& problem) {
  std::vector<Expression> values;
  values.reserve(problem.domain.face_count());
  for (int face = 0; face < problem.domain.face_count(); ++face) {
    values.push_back(problem.condition_on(face).value);
  }
  return values;
}

std::vector<FaceData> faces_of(Equation const& problem) {
  std::vector<FaceData> faces;
  faces.reserve(problem.domain.face_count());
  for (int face = 0; face < problem.domain.face_count(); ++face) {
    auto const& condition = problem.condition_on(face);
    faces.push_back({condition.type, condition.coefficient / problem.capacity,
                     problem.domain.face_area_over_volume(face),
                     condition.is_insulated() && problem.outflows[face].is_zero(),
                     condition.value.depends_on_time(),
                     geometry_of(problem.domain).plane_of(face).position,
                     record_of(problem.domain, face)});
  }
  return faces;
}

}  // namespace

DeviceProblem::DeviceProblem(Equation const& problem)
    : domain(problem.domain),
      inverse_capacity(1 / problem.capacity),
      capacity_factor(problem.capacity_factor),
      initial_condition(problem.initial_condition),
      source(problem.source),
      reaction(problem.reaction),
      conductivity(problem.full_conductivity),
      drift(problem.drift),
      boundary_values(boundary_values_of(problem)),
      outflows(problem.outflows),
      interface_levels(ekeland::interface_levels(problem)),
      faces(to_device<FaceData>("ekeland::majorant::faces", faces_of(problem))),
      has_depth(!geometry_of(problem.domain).is_product()),
      has_reaction(!problem.reaction.is_zero()),
      has_outflows(problem.has_outflows()),
      capacity_varies(problem.capacity_varies()),
      has_steep_capacity(problem.has_steep_capacity),
      conductivity_varies(
          !std::all_of(problem.conductivity.begin(), problem.conductivity.end(),
                       [](Expression const& entry) { return entry.axes().empty(); })),
      conductivity_changes(problem.conductivity_changes()),
      typical_value(problem.typical_value) {}

void Sites::place(DeviceProblem const& problem, Ansatz const& ansatz, SpatialNetwork const& network,
                  Matrix<double> const& points, Order order, TimeRule const& rule) {
  int const d = problem.domain.dimension;
  assert(points.extent_int(0) == d && network.output_count() == ansatz.fields(d) * ansatz.modes());
  count_ = points.extent_int(1);
  order_ = order;
  view_.input_rows = {network.inputs().extent_int(0), d, problem.domain.depth_count};
  view_.channels = Channels(order, d);
  view_.modes = ansatz.modes();
  view_.lift_axis =
      ansatz.opposite_lift_face == Ansatz::no_face ? -1 : Geometry::axis_of_pair(ansatz.lift_face);
  view_.amplitude = ansatz.amplitude;
  view_.flux_scale = ansatz.flux_scale;
  view_.network_flux = ansatz.network_flux;
  view_.kink_length = ansatz.amplitude / ansatz.gradient_scale;
  view_.has_kinks = !ansatz.kink_heights.empty();
  view_.inputs = inputs_.tiled(view_.input_rows.count(), count_);
  view_.places = places_.tiled(SiteView::envelope_slope(view_.channels.axes), count_);
  view_.outputs = outputs_.tiled(network.output_count() * view_.channels.count(), count_);

  auto const face_widths = face_widths_.vector(ansatz.face_widths.size());
  copy_to_device(face_widths, ansatz.face_widths);
  for_each_pack("ekeland::majorant::places", count_,
                PlaceKernel{problem, view_, points, face_widths, ansatz.insulated});
  evaluate_inputs(network.inputs(), problem.domain, points, view_.inputs);
  if (view_.has_kinks) {
    auto const heights = kink_heights_.vector(ansatz.kink_heights.size());
    copy_to_device(heights, ansatz.kink_heights);
    Kokkos::parallel_for("ekeland::majorant::kinks", Range(0, round_up(count_, tile_points)),
                         KinkKernel{problem.interface_levels, heights, network.inputs(), view_,
                                    points, !problem.has_depth});
  }
  set_times(problem, ansatz, points, rule);
}

void Sites::set_times(DeviceProblem const& problem, Ansatz const& ansatz,
                      Matrix<double> const& points, TimeRule const& rule) {
  view_.times = rule.count;
  view_.time_rows = time_rows_.tiled(view_.time_row(rule.count), count_);
  for_each_pack("ekeland::majorant::time_rows", count_,
                TimeKernel{problem, view_, points, rule, ansatz.start, ansatz.length(),
                           ansatz.offset, ansatz.lift_face, ansatz.opposite_lift_face});
}

void Sites::copy_times(Vector<double> const& to) const {
  SiteView const view = view_;
  Kokkos::parallel_for(
      "ekeland::majorant::times", Range(0, count_), KOKKOS_LAMBDA(int p) {
        for (int q = 0; q < view.times; ++q) {
          to(p * view.times + q) = view.time_rows(view.time_row(q) + SiteView::time, p);
        }
      });
}

}  // namespace ekeland::majorant
