#pragma once

#include <memory>

#include "method/majorant/ansatz/sites.hpp"
#include "network/smooth/sharpness.hpp"

namespace ekeland::majorant {

// Arrays to fill, with an entry for each point; those left empty are not computed.
struct SlabFields {
  Vector<double> values{};
  // Indexed (axis, point).
  Matrix<double> gradients{};
  // In the units of the equation.
  Vector<double> residuals{};
  Vector<double> envelopes{};
};

// The solution on one slab of time. Copies share their network, which never changes.
class Slab {
 public:
  Slab(DeviceProblem const& problem, Ansatz ansatz, std::shared_ptr<SpatialNetwork const> network);

  void store(Archive& archive, std::string const& prefix) const;

  DeviceProblem const& problem() const { return *problem_; }
  Ansatz const& ansatz() const { return ansatz_; }
  SpatialNetwork const& network() const { return *network_; }
  std::shared_ptr<SpatialNetwork const> const& shared_network() const { return network_; }
  Order interior_order() const { return ansatz_.network_flux ? Order::gradient : Order::laplacian; }

  // Where the solution can hide something from evenly spread points: the planes at which its inputs
  // or its envelope bend, and the products over the axes of which it is made.
  std::vector<SharpPlane> sharp_planes(Domain const& domain) const;
  std::vector<ProductProfile> products(Domain const& domain, int cells) const;

  // `sites` is work space.
  void evaluate(double time, Matrix<double> const& points, SlabFields const& fields,
                Sites& sites) const;
  // For each of the times, at little more than the cost of one. All ask for the same fields.
  void evaluate(std::vector<double> const& times, Matrix<double> const& points,
                std::vector<SlabFields> const& fields, Sites& sites) const;
  std::vector<Vector<double>> values(std::vector<double> const& times, Matrix<double> const& points,
                                     Sites& sites) const;

 private:
  DeviceProblem const* problem_;
  Ansatz ansatz_;
  std::shared_ptr<SpatialNetwork const> network_;
};

}  // namespace ekeland::majorant
