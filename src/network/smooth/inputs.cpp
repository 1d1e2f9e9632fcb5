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

  // The inputs are in order of their axes.
  KOKKOS_FUNCTION void operator()(PointPack at) const {
    int k = 0;
    for (; k < layout.inputs && inputs(k).axis < domain.dimension; ++k) {
      int const axis = inputs(k).axis;
      set_input(at, k, {at.read(&points(axis, 0)), at(rows, layout.weight(axis))});
    }
    for (int number = 0; number < layout.depths; ++number) {
      Coordinate const depth = set_depth_slopes(number, at);
      for (; k < layout.inputs && inputs(k).axis == domain.dimension + number; ++k)
        set_input(at, k, depth);
    }
  }

  KOKKOS_FUNCTION Coordinate set_depth_slopes(int number, PointPack at) const {
    shapes::Depth const of_solid(domain, number);
    Coordinate depth{of_solid.value(at, points)};
    for (int axis = 0; axis < domain.dimension; ++axis) {
      Packed const slope = of_solid.slope(axis, at.read(&points(axis, 0)));
      at(rows, layout.depth_slope(axis, number)) = slope;
      depth.squares += at(rows, layout.weight(axis)) * slope * slope;
      depth.laplacian += at(rows, layout.weight(axis)) * of_solid.curvature(axis);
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
  for_each_pack("ekeland::network::inputs", points.extent_int(1),
                InputKernel{inputs,
                            domain,
                            points,
                            rows,
                            {inputs.extent_int(0), domain.dimension, domain.depth_count}});
}

}  // namespace ekeland
