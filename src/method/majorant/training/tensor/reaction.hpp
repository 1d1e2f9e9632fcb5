#pragma once

#include <vector>
#include "method/majorant/training/tensor/slab_grid.hpp"

namespace ekeland::majorant {

// The reaction of the weak form less a linear part, as a train. Along the axes on which it has no
// breaks it is interpolated by splines on halved cells, which takes a quarter of the points of the
// Gauss rule.
class Reaction {
 public:
  explicit Reaction(SlabGrid const& grid);

  // From Legendre polynomials and B-splines to the times and the points of the interpolation.
  tensor::Train at_points(tensor::Train const& coefficients) const;
  // For each time, the middle of the reaction's rates over the values of w on some lines, and at
  // least 0. With these rates the iteration contracts on any slab if no rate is negative.
  std::vector<double> middle_rates(tensor::Train const& at_points) const;
  // False if the ranks do not suffice.
  bool update(tensor::Train const& at_points, std::vector<double> const& rates, double tolerance);

  // At the times and the points, and for each axis the map from those to the nodes of the grid.
  tensor::Train const& values() const { return values_; }
  std::vector<tensor::Table> const& to_nodes() const { return to_nodes_; }

 private:
  SlabGrid const& grid_;
  NodeGrid points_;
  // For each axis, the B-splines of w at its points.
  std::vector<tensor::Table> splines_;
  std::vector<tensor::Table> to_nodes_;
  bool has_breaks_ = false;
  tensor::Train values_;
  // Along the first axis. Those of a cross approximation go where the reaction is strong.
  tensor::Table lines_;
};

}  // namespace ekeland::majorant
