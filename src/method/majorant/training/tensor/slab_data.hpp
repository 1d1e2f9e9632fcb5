#pragma once

#include <functional>
#include <vector>
#include "method/majorant/training/tensor/slab_grid.hpp"

namespace ekeland::majorant {

// A datum at the nodes of a grid.
struct GridDatum {
  // Empty if it is 0.
  tensor::Train values;
  // What an error in it with a root mean square of 1 adds to that of the solution.
  double weight;
  // Increasing, as in SlabGrid::tabulate(). Empty inside the domain.
  std::vector<int> faces{};

  // For each axis, one matrix from a matrix for its nodes and a column for each of its faces.
  std::vector<tensor::Table> maps(std::vector<tensor::Table> of_nodes,
                                  std::function<tensor::Table(int face)> const& of_face) const;
};

// The data of a slab for the unknown w - offset, divided by the capacity.
struct SlabData {
  explicit SlabData(SlabGrid const& grid);

  // One for all axes, or one for each, with one leading entry.
  std::vector<tensor::Train> diffusivities;
  // For each axis, the diffusivity along it at its nodes, averaged over the other axes.
  std::vector<tensor::Table> mean_diffusivities;
  GridDatum source;
  // The initial condition, on the first slab.
  GridDatum initial;
  // The Dirichlet values, and the inflows where w = offset. Those that are 0 are left out. In high
  // dimension, all faces with the same condition share a train.
  std::vector<GridDatum> boundary_values;
  std::vector<GridDatum> inflows;
  // F'(w), which the Galerkin solver leaves here.
  GridDatum reaction;

  tensor::Train const& diffusivity_along(int axis) const {
    return diffusivities[diffusivities.size() == 1 ? 0 : axis];
  }
};

// The Robin coefficient of a face over the capacity, or 0.
double transfer_of(Problem const& problem, int face);

}  // namespace ekeland::majorant
