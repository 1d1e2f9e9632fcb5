#pragma once

#include <vector>
#include "method/majorant/training/tensor/slab_grid.hpp"

namespace ekeland::majorant {

// F'(w) less a linear part, over the capacity, as a train. It is interpolated by splines on halved
// cells, which takes a quarter of the points that the Gauss rule has along each axis.
class Reaction {
 public:
  explicit Reaction(SlabGrid const& grid);

  // From Legendre polynomials and B-splines to the times and the points of the interpolation.
  tensor::Train at_points(tensor::Train const& coefficients) const;
  // The middle of F'' over the values of w on some lines. With it the iteration contracts on any
  // slab if F is convex.
  double middle_rate(tensor::Train const& at_points) const;
  // False if the ranks do not suffice.
  bool update(tensor::Train const& at_points, double rate, double tolerance);

  // At the times and the points, and for each axis the map from those to the nodes of the grid.
  tensor::Train const& values() const { return values_; }
  std::vector<tensor::Table> const& to_nodes() const { return to_nodes_; }

 private:
  SlabGrid const& grid_;
  NodeGrid points_;
  // For each axis, the B-splines of w at its points.
  std::vector<tensor::Table> splines_;
  std::vector<tensor::Table> to_nodes_;
  tensor::Train values_;
};

}  // namespace ekeland::majorant
