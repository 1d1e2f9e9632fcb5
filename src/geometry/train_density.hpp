#pragma once

#include <vector>

#include "core/tensor/axis_order.hpp"
#include "core/tensor/train.hpp"
#include "ekeland/geometry/sampler.hpp"

namespace ekeland {

// A probability density on a box that follows the square of a tensor train, and is constant on the
// cells of a grid. It draws one coordinate after another, each given those before it. A small share
// of each goes to all cells, so the density is nowhere 0.
class TrainDensity {
 public:
  // So many cells at each end of an axis get more points, since splines err most there.
  static constexpr int end_cells = 4;

  // For each core, the edges of its cells. The train has a value for each cell, and any number of
  // leading entries. With `evens_out`, a small term of a sum gets as many points as a large one.
  TrainDensity(tensor::AxisOrder const& order, std::vector<std::vector<double>> const& edges,
               tensor::Train values, bool evens_out);

  // The share of the domain that its points typically fall into.
  double share() const { return share_; }

  // Moves the uniform points from `begin` to before `end`. One whose density overflows gets a
  // weight of NaN. On a face, the axis across it stays.
  void place(Sample const& sample, int begin, int end) const;
  // Relative to uniform points, and times the factor.
  void add_densities(Sample const& sample, double factor, Vector<double> const& sums) const;

  // Public because nvcc allows no private type in a kernel.
  struct Axis {
    int coordinate;
    // Reversed. The squares of all its matrices add up to the identity.
    tensor::DeviceCore core;
    // Those sums up to the end of each cell.
    double const* squares_below;
    double const* edges;
    // For each edge, the probability below it of the share that goes to all cells.
    double const* free_below;
  };

 private:
  // Memory that the axes point to.
  std::vector<tensor::Table> tables_;
  Vector<Axis> axes_;
  int largest_rank_ = 0;
  double share_ = 1;
};

}  // namespace ekeland
