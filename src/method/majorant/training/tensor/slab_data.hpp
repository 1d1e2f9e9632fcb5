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

  // One for all axes, or one for each. They are frozen at one time and one value of u.
  std::vector<Expression> frozen_diffusivities;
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

  // The other coefficients of the weak form, with one leading entry or one for each time. Those
  // that are 0 are empty, and so is a mass of 1.
  tensor::Train mass;
  std::vector<tensor::Train> drift;
  tensor::Train rates;
  // For each face, the rate at which the inflow of the weak form falls with u.
  std::vector<tensor::Train> transfers;

  // What depends on the solution, as the Galerkin solver leaves it here: the reaction unless it has
  // a field of rates, the inflows of the weak form, and for each axis the flux that the frozen
  // diffusivity misses.
  GridDatum reaction;
  std::vector<GridDatum> lagged_inflows;
  std::vector<tensor::Train> lagged_fluxes;

  tensor::Train const& diffusivity_along(int axis) const {
    return diffusivities[diffusivities.size() == 1 ? 0 : axis];
  }
};

// The Robin coefficient of a face over the capacity, or 0 if it is part of the weak form's inflow.
double transfer_of(SlabGrid const& grid, int face);
// What an error in the inflow through these faces adds to that of the solution.
double weight_of_inflow(SlabGrid const& grid, std::vector<int> const& faces);
// Over the times and the weighted nodes. It is 0 for an empty train.
double mean_over(SlabGrid const& grid, tensor::Train const& train);

}  // namespace ekeland::majorant
