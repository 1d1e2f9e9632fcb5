#pragma once

#include "geometry/mesh/cell_tree.hpp"
#include "method/majorant/training/spline/mesh_errors.hpp"

namespace ekeland::majorant {

// Whether the domain has an edge at which the gradient is infinite as a rule: one that points into
// it, or the outline of a part.
bool has_singular_edges(Domain const& domain);

// By Dörfler's rule: halves the leaves with the largest errors, until the others would nearly meet
// the target, or the mesh has about that many leaves.
CellTree refined(CellTree tree, MeshErrors const& errors, double target, double most_leaves);

}  // namespace ekeland::majorant
