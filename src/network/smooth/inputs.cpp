#include "ekeland/network/inputs.hpp"

#include "geometry/shapes/kernels.hpp"
#include "network/smooth/packed_jet.hpp"

namespace ekeland {
namespace {

struct InputKernel {
  Vector<Input> inputs;
  DeviceDomain domain;
  Matrix<double> points;
  Tiled rows;
  InputRows layout;

  // What an input is a function of, with the weighted sums of its squared slopes and of its second
  // derivatives.
  struct Coordinate {
    Packed value = packed(0);
    Packed squares = packed(0);
    Packed laplacian = packed(0);
  };

  KOKKOS_FUNCTION void operator()(PointPack at) const {
    Coordinate const depth =
        shapes::visit(domain.shape, [&](auto shape) { return set_depth_slopes(shape, at); });
    for (int k = 0; k < layout.inputs; ++k) {
      int const axis = inputs(k).axis;
      set_input(at, k,
                axis < domain.dimension
                    ? Coordinate{at.read(&points(axis, 0)), at(rows, layout.weight(axis))}
                    : depth);
    }
  }

  template <class AnyShape>
  KOKKOS_FUNCTION Coordinate set_depth_slopes(AnyShape shape, PointPack at) const {
    Coordinate depth{shapes::depth(shape, domain, at, points)};
    double const curvature = shapes::depth_curvature(shape, domain);
    for (int axis = 0; axis < domain.dimension; ++axis) {
      Packed const slope = shapes::depth_slope(shape, domain, axis, at.read(&points(axis, 0)));
      at(rows, layout.depth_slope(axis)) = slope;
      depth.squares += at(rows, layout.weight(axis)) * slope * slope;
      depth.laplacian += at(rows, layout.weight(axis)) * curvature;
    }
    return depth;
  }

  KOKKOS_FUNCTION void set_input(PointPack at, int k, Coordinate const& coordinate) const {
    PackedJet const jet = packed_jet(inputs(k), coordinate.value);
    at(rows, InputRows::value(k)) = jet.value;
    at(rows, InputRows::slope(k)) = jet.first;
    at(rows, InputRows::laplacian(k)) =
        coordinate.squares * jet.second + coordinate.laplacian * jet.first;
  }
};

}  // namespace

void evaluate_inputs(Vector<Input> const& inputs, DeviceDomain const& domain,
                     Matrix<double> const& points, Tiled const& rows) {
  for_each_pack(
      "ekeland::network::inputs", points.extent_int(1),
      InputKernel{inputs, domain, points, rows, {inputs.extent_int(0), domain.dimension}});
}

}  // namespace ekeland
