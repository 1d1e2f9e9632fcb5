#pragma once

#include <memory>
#include <vector>

#include "method/majorant/ansatz/slab.hpp"
#include "network/spline/hierarchical_basis.hpp"

namespace ekeland::majorant {

// A slab whose network is hierarchical splines on a mesh. It adds no data to a Slab, and has no
// envelope. Whatever the coefficients, w and the normal flux are continuous, as the bound needs.
class SplineSlab : public Slab {
 public:
  // The basis is on that tree, with a flux if the ansatz has one. As in SplineNetwork, there may be
  // no coefficients.
  SplineSlab(DeviceProblem const& on_device, Ansatz const& ansatz,
             std::shared_ptr<CellTree const> tree, HierarchicalBasis const& basis,
             std::vector<double> coefficients);

  static bool is_stored(Archive const& archive, std::string const& prefix);
  static SplineSlab restore(Archive const& archive, std::string const& prefix,
                            Problem const& problem, DeviceProblem const& on_device);

  // Null for a slab that was not made here.
  static CellTree const* tree_of(Slab const& slab);
};

}  // namespace ekeland::majorant
