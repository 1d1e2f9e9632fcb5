#pragma once

#include "network/smooth/layers.hpp"

namespace ekeland::smooth {

// An architecture gives the features of a tile, and pulls their adjoint back to its parameters.
template <class Lanes>
class MlpFeatures {
 public:
  KOKKOS_FUNCTION MlpFeatures(Layers<Lanes> const& layers, double const* weights, double* memory)
      : layers_(layers), shape_(layers.shape), weights_(weights), memory_(memory) {}

  KOKKOS_FUNCTION static int scratch_rows(Shape const& shape, Channels channels) {
    return rows_before(shape, channels, shape.depth) + 2 * widest(shape) * channels.count();
  }

  // Returns the features, followed by the constant unit.
  KOKKOS_FUNCTION double const* evaluate() const {
    layers_.apply_first(weights_, layer(0));
    layers_.activate(layer(0));
    for (int l = 1; l < shape_.depth; ++l) {
      layers_.apply(weights_ + first_weight(l), shape_.widths[l], shape_.widths[l - 1],
                    layer(l - 1).values, layer(l).arguments);
      layers_.activate(layer(l));
    }
    return layer(shape_.depth - 1).values;
  }

  // Where the caller puts the adjoint of the features.
  KOKKOS_FUNCTION double* feature_adjoint() const { return adjoint(shape_.depth - 1); }

  KOKKOS_FUNCTION void differentiate(JacobianRow to) const {
    for (int l = shape_.depth - 1; l > 0; --l) {
      int const units = shape_.widths[l];
      int const columns = shape_.widths[l - 1];
      layers_.activate_transposed(layer(l), adjoint(l));
      layers_.differentiate(adjoint(l), units, columns, layer(l - 1).values,
                            to.from(first_weight(l)));
      layers_.apply_transposed(weights_ + first_weight(l), units, columns, adjoint(l),
                               adjoint(l - 1));
    }
    layers_.activate_transposed(layer(0), adjoint(0));
    layers_.differentiate_first(adjoint(0), shape_.widths[0], to);
  }

 private:
  KOKKOS_FUNCTION static int widest(Shape const& shape) {
    int width = 0;
    for (int l = 0; l < shape.depth; ++l) width = greater(width, shape.widths[l]);
    return width;
  }
  KOKKOS_FUNCTION static int rows_before(Shape const& shape, Channels channels, int layer) {
    int rows = 0;
    for (int l = 0; l < layer; ++l) rows += Activations::rows(shape.widths[l], channels.count());
    return rows;
  }
  KOKKOS_FUNCTION int first_weight(int layer) const {
    int count = shape_.widths[0] * (shape_.inputs + 1);
    for (int l = 1; l < layer; ++l) count += shape_.widths[l] * (shape_.widths[l - 1] + 1);
    return count;
  }
  KOKKOS_FUNCTION Activations layer(int l) const {
    return {memory_ + rows_before(shape_, layers_.channels, l) * tile_points, shape_.widths[l],
            layers_.channels.count()};
  }
  KOKKOS_FUNCTION double* adjoint(int l) const {
    int const row = rows_before(shape_, layers_.channels, shape_.depth) +
                    l % 2 * widest(shape_) * layers_.channels.count();
    return memory_ + row * tile_points;
  }

  Layers<Lanes> const& layers_;
  Shape const& shape_;
  double const* weights_;
  double* memory_;
};

}  // namespace ekeland::smooth
