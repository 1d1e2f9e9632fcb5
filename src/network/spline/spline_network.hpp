#pragma once

#include <vector>

#include "ekeland/network/smooth_network.hpp"
#include "geometry/mesh/device_mesh.hpp"
#include "network/spline/hierarchical_basis.hpp"

namespace ekeland {

// One hidden layer, whose units are hierarchical B-splines. For the kernel they are summed to one
// polynomial for each leaf.
class SplineNetwork {
 public:
  // The coefficients are indexed (unit, mode). Without any, the network is 0.
  SplineNetwork(HierarchicalBasis const& basis, int modes, std::vector<double> const& coefficients);

  DeviceMesh const& mesh() const { return mesh_; }
  // The coordinates themselves.
  Vector<Input> const& inputs() const { return inputs_; }
  // Each output of chain_rule.hpp has one for each mode.
  int output_count() const { return modes_ * (fields_ > 1 ? 1 + mesh_.chart().dimension : 1); }
  // As in SmoothNetwork.
  void evaluate(NetworkBatch const& batch, Tiled const& outputs) const;

 private:
  DeviceMesh mesh_;
  Vector<Input> inputs_;
  int degree_;
  int fields_;
  int modes_;
  // Indexed (leaf, field, powers, mode), with the modes in whole packs. Empty for the network 0.
  Vector<double> polynomials_;
};

}  // namespace ekeland
