#include "method/majorant/training/tensor/dirichlet_lift.hpp"

#include <algorithm>
#include <cmath>
#include "method/majorant/training/tensor/spline_rounding.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"
#include "optimize/tensor/train_operator.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Table;
using tensor::Train;

// From values at the nodes to the integrals with the B-splines, with a ramp in place of each jump.
Table ramped_load(SlabGrid const& grid, int axis) {
  SplineSpace const& space = grid.axes[axis];
  auto const& nodes = space.rule.nodes;
  Table load = space.load;
  for (double const jump : grid.features[axis].jumps) {
    std::vector<double> change;
    change.reserve(nodes.size());
    for (double const x : nodes)
      change.push_back(
          std::copysign(0.5 * std::erfc(std::abs(x - jump) / grid.resolution.ramp), jump - x));
    std::vector<double> height(nodes.size());
    auto const above = std::upper_bound(nodes.begin(), nodes.end(), jump) - nodes.begin();
    height[above] = 1;
    height[above - 1] = -1;
    load = load + outer(space.load * tensor::column_of(change), tensor::column_of(height));
  }
  return load;
}

// The spline that falls from 1 at a face to 0 within a ramp.
Table ramp_from(SlabGrid const& grid, int face) {
  FacePlane const plane = grid.analysis.geometry().plane_of(face);
  SplineSpace const& space = grid.axes[plane.axis];
  std::vector<double> ramp;
  for (double const x : space.rule.nodes)
    ramp.push_back(std::erfc(std::abs(x - plane.position) / grid.resolution.ramp));
  Table const end = space.end(plane.inwards < 0);
  return end + fit_within(space.without_ends(true, true), space.mass,
                          space.load * tensor::column_of(ramp) - space.mass * end);
}

// From data on faces to splines. On an edge the face across the later axis counts, and the other
// ramps to it. So the axes before a face's own fit its data, and those after it yield to their
// faces.
class Lifter {
 public:
  explicit Lifter(SlabGrid const& grid) : grid_(grid), ramps_(grid.analysis.domain().face_count()) {
    fits_ = yielding_ = grid.for_axes([&](int axis) {
      SplineSpace const& space = grid.axes[axis];
      Table const subspace = grid.analysis.is_periodic(axis)
                                 ? space.knots.periodic_basis(grid.analysis.network_flux ? 1 : 2)
                                 : tensor::identity(space.size());
      return grid.dimension() == 1 ? Table()
                                   : fit_within(subspace, space.mass, ramped_load(grid, axis));
    });
    for (int const face : grid.analysis.dirichlet_faces) {
      int const axis = Geometry::axis_of_pair(face);
      ramps_[face] = ramp_from(grid, face);
      if (axis > 0)
        yielding_[axis] =
            yielding_[axis] -
            ramps_[face] *
                inner(grid.axes[axis].end(face == Geometry::upper_face(axis)), fits_[axis]);
    }
  }

  Train lift(GridDatum const& datum) const {
    return datum.faces.size() == 1 ? of_one_face(datum) : of_many_faces(datum);
  }

 private:
  Train of_one_face(GridDatum const& datum) const {
    int const across = Geometry::axis_of_pair(datum.faces.front());
    auto const maps =
        grid_.for_axes([&](int axis) { return axis < across ? fits_[axis] : yielding_[axis]; });
    return tensor::mapped(grid_.time.projection,
                          datum.maps(maps, [&](int face) { return ramps_[face]; }), datum.values);
  }

  // Channel 0 has passed its face, and channel 1 has not.
  Train of_many_faces(GridDatum const& datum) const {
    auto const nothing = [&](int face) { return 0.0 * ramps_[face]; };
    auto const before = datum.maps(fits_, nothing);
    auto const after = datum.maps(yielding_, nothing);
    auto const across = datum.maps(grid_.for_axes([&](int axis) { return 0.0 * fits_[axis]; }),
                                   [&](int face) { return ramps_[face]; });
    tensor::TrainOperator op{{0.0 * grid_.time.projection, grid_.time.projection}, {}};
    for (int axis = 0; axis < grid_.dimension(); ++axis) {
      op.axes.push_back({{0, 0, after[axis]}, {1, 0, across[axis]}});
      if (axis + 1 < grid_.dimension()) op.axes.back().push_back({1, 1, before[axis]});
    }
    return applied(op, datum.values);
  }

  SlabGrid const& grid_;
  // For each axis, and for each face.
  std::vector<Table> fits_;
  std::vector<Table> yielding_;
  std::vector<Table> ramps_;
};

}  // namespace

Train dirichlet_lift(SlabGrid const& grid, SlabData const& data) {
  if (data.boundary_values.empty()) return {};
  Lifter const lifter(grid);
  double const tolerance = tensor_thresholds::accuracy_of_data * grid.resolution.accuracy /
                           std::sqrt(data.boundary_values.size());
  Train lift;
  for (GridDatum const& datum : data.boundary_values)
    lift = rounded_splines(grid, tensor::sum({lift, lifter.lift(datum)}), tolerance);
  return lift;
}

}  // namespace ekeland::majorant
