#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"
#include "ekeland/geometry/sampler.hpp"
#include "ekeland/network/smooth_network.hpp"
#include "geometry/mixture.hpp"
#include "network/smooth/sharpness.hpp"

namespace ekeland::majorant {

// The outputs N of the ansatz, of any family, as the bound and the output files see them. A network
// never changes; training makes new ones.
class SpatialNetwork {
 public:
  virtual ~SpatialNetwork() = default;

  virtual Vector<Input> const& inputs() const = 0;
  virtual int output_count() const = 0;
  // As in SmoothNetwork.
  virtual void evaluate(NetworkBatch const& batch, Tiled const& outputs) const = 0;
  // They tell it from every other network for the same slab.
  virtual std::vector<double> parameters() const = 0;

  // Every place where it can be sharp, as in sharpness.hpp. The bound is false if one is left out.
  virtual std::vector<SharpPlane> sharp_planes(Domain const& domain) const = 0;
  virtual std::vector<ProductProfile> products(Domain const& domain, int cells) const = 0;
  virtual int possible_fronts() const = 0;
  virtual tensor::Table front_arguments(Matrix<double> const& points,
                                        Vector<double> const& depths) const = 0;

  // For a network that is polynomial on the cells of a grid, their edges along each axis.
  virtual std::vector<std::vector<double>> cell_edges() const { return {}; }
  // Densities that follow its square, however small a share of the domain it lives on. The first
  // follows it most closely. Most networks have none.
  virtual TrainDensities densities() const { return {}; }
  // For a network on a mesh, points in each of its cells: inside, or else on these faces.
  virtual std::vector<Component> mesh_points(std::vector<int> const& /*faces*/) const { return {}; }
  // Whether the outputs for the solution are exactly 0 on a face, even without an envelope.
  virtual bool vanishes_on(int /*face*/) const { return false; }

  virtual void store(Archive& archive, std::string const& prefix) const = 0;
};

}  // namespace ekeland::majorant
