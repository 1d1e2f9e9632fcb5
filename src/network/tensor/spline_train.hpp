#pragma once

#include <string>
#include <vector>

#include "core/tensor/axis_order.hpp"
#include "core/tensor/train.hpp"
#include "ekeland/core/archive.hpp"
#include "ekeland/network/smooth_network.hpp"
#include "network/tensor/cell_polynomials.hpp"

namespace ekeland::tensor {

// Functions on a box, one for each leading index of a train of the coefficients of B-splines.
class SplineTrain {
 public:
  SplineTrain(std::vector<Knots> axes, Train coefficients, AxisOrder coordinates);
  // Throws InputError if the arrays are damaged.
  static SplineTrain restore(Archive const& archive, std::string const& prefix, int dimension);
  void store(Archive& archive, std::string const& prefix) const;

  // Both in the order of the cores.
  std::vector<Knots> const& axes() const { return axes_; }
  AxisOrder const& coordinates() const { return coordinates_; }
  Knots const& knots_along(int coordinate) const {
    return axes_[position_in(coordinates_, coordinate)];
  }
  Train const& coefficients() const { return coefficients_; }
  int output_count() const { return coefficients_.front().left; }

  // As in SmoothNetwork, where input k is the coordinate k, into the outputs from `first_output`
  // on. With `only_axis`, the slopes along the others are set to 0.
  static constexpr int all_axes = -1;
  void evaluate(NetworkBatch const& batch, Tiled const& outputs, int first_output,
                int only_axis = all_axes) const;

  // Public because nvcc allows no private type in a kernel.
  struct DeviceAxis {
    CellPolynomials splines;
    double const* core;
    int left;
    int size;
    int right;
    int coordinate;

    // Column b of the matrix of one B-spline. Those of the next B-splines follow it.
    KOKKOS_FUNCTION double const* matrix(int spline, int b) const {
      return core + left * (spline + static_cast<std::ptrdiff_t>(size) * b);
    }
  };

 private:
  std::vector<Knots> axes_;
  Train coefficients_;
  AxisOrder coordinates_;
  std::vector<Table> tables_;
  Vector<DeviceAxis> on_device_;
};

}  // namespace ekeland::tensor
