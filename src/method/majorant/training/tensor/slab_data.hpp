#pragma once

#include <vector>
#include "method/majorant/training/tensor/slab_grid.hpp"

namespace ekeland::majorant {

// A datum at the nodes of a grid.
struct GridDatum {
  // Empty if it is 0.
  tensor::Train values;
  // What an error in it with a root mean square of 1 adds to that of the solution.
  double weight;
  int face = SlabGrid::inside;
};

// The data of a slab for the unknown w - offset, divided by the capacity.
struct SlabData {
  explicit SlabData(SlabGrid const& grid);

  // For each axis, with one leading entry.
  std::vector<tensor::Train> diffusivities;
  GridDatum source;
  // The initial condition, on the first slab.
  GridDatum initial;
  // For each face: the Dirichlet value, or the inflow where w = offset.
  std::vector<GridDatum> faces;
  // F'(w) less its linear part. The Galerkin solver keeps it up to date.
  GridDatum reaction;
  double reaction_rate = 0;
};

// The diffusivity along an axis at its nodes, averaged over the other axes.
tensor::Table mean_diffusivity(SlabGrid const& grid, SlabData const& data, int axis);

// The Robin coefficient of a face over the capacity, or 0.
double transfer_of(Problem const& problem, int face);

// A function with the Dirichlet data as its boundary values, in Legendre polynomials and B-splines.
// Where they jump, along a face or at an edge, it has a smooth ramp.
tensor::Train dirichlet_lift(SlabGrid const& grid, SlabData const& data);

}  // namespace ekeland::majorant
