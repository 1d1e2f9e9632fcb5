#pragma once

#include <optional>

#include "geometry/mesh/cell_tree.hpp"
#include "method/majorant/training/slab_problem.hpp"

namespace ekeland::majorant {

// The mesh with which a slab starts. Its coarsest cells end at the faces and the jumps of the data
// that lie across a coordinate, and are graded into the thin layers there. They are halved until
// they resolve the other faces, and nearly as far as those of an earlier mesh, if there is one.
// All are widened if it would have more leaves than can be afforded.
CellTree first_mesh(SlabProblem const& slab_problem, Chart const& chart,
                    std::optional<int> fixed_axis, CellTree const* earlier, double most_leaves);

}  // namespace ekeland::majorant
