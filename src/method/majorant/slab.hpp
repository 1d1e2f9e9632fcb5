#pragma once

#include <memory>

#include "method/majorant/sites.hpp"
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

// The solution on one slab of time.
class Slab {
 public:
  Slab(DeviceProblem const& problem, Ansatz ansatz, SmoothWeights weights);

  void store(Archive& archive, std::string const& prefix) const;
  static Slab restore(Archive const& archive, std::string const& prefix, Problem const& problem,
                      DeviceProblem const& on_device);

  Ansatz const& ansatz() const { return ansatz_; }
  SmoothNetwork const& network() const { return network_; }
  // With the parameters as they now are on the device.
  SmoothWeights weights() const;
  Order interior_order() const { return ansatz_.network_flux ? Order::gradient : Order::laplacian; }

  // Where the solution can hide something from evenly spread points: the planes at which its inputs
  // or its envelope bend, and the products over the axes of which it is made.
  std::vector<SharpPlane> sharp_planes(Domain const& domain) const;
  std::vector<ProductProfile> products(Domain const& domain, int cells) const;

  // The same function with more Legendre modes, or cut off after fewer.
  Slab with_degree(int degree) const;
  // The network, constant in time at its state at `time`, in another form and with other inputs.
  Slab continued(double time, Ansatz const& ansatz, std::vector<Input> const& inputs) const;

  // `sites` is work space.
  void evaluate(double time, Matrix<double> const& points, SlabFields const& fields,
                Sites& sites) const;
  // For each of the times, at little more than the cost of one.
  std::vector<Vector<double>> values(std::vector<double> const& times, Matrix<double> const& points,
                                     Sites& sites) const;

 private:
  DeviceProblem const* problem_;
  Ansatz ansatz_;
  SmoothWeights weights_;
  SmoothNetwork network_;
};

}  // namespace ekeland::majorant
