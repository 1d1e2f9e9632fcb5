#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "method/majorant/ansatz/spline_slab.hpp"
#include "method/majorant/training/slab_problem.hpp"
#include "method/majorant/training/spline/mesh_errors.hpp"

namespace ekeland::majorant {

struct SplineDegrees {
  int in_space;
  int in_time;
};

// The least functional of a slab on one mesh.
struct MeshSolution {
  SplineSlab slab;
  // From other points than those that it was fitted to.
  MeshErrors errors;
  double bytes;
};

// On other points than those of training. The slab may have a coarser mesh.
MeshErrors errors_of(Slab const& slab, CellTree const& tree, SlabProblem const& slab_problem,
                     SplineDegrees degrees);

// By Gauss-Newton steps, of which a linear problem needs one. A loss of `enough` ends them early.
MeshSolution solve_on(std::shared_ptr<CellTree const> const& tree, SlabProblem const& slab_problem,
                      SplineDegrees degrees, double enough, std::function<bool()> const& may_go_on);

}  // namespace ekeland::majorant
