#pragma once

#include "method/majorant/ansatz/slab.hpp"

namespace ekeland::majorant {

// A slab whose network is an MLP or a Separable one. It adds no data to a Slab.
class SmoothSlab : public Slab {
 public:
  SmoothSlab(DeviceProblem const& problem, Ansatz ansatz, SmoothWeights weights);
  static SmoothSlab restore(Archive const& archive, std::string const& prefix,
                            Problem const& problem, DeviceProblem const& on_device);
  // The solution that is the lift alone.
  static SmoothSlab of_lift(DeviceProblem const& problem, Ansatz const& ansatz,
                            std::vector<Input> const& inputs);

  SmoothWeights const& weights() const;
  SmoothNetwork const& kernels() const;
  // A copy, for an optimiser to change.
  Vector<double> parameters() const;

  SmoothSlab with_parameters(Vector<double> const& parameters) const;
  // The same function with more Legendre modes, or cut off after fewer.
  SmoothSlab with_degree(int degree) const;
  // The network, constant in time at its state at `time`, in another form and with other inputs.
  SmoothSlab continued(double time, Ansatz const& ansatz, std::vector<Input> const& inputs) const;
};

}  // namespace ekeland::majorant
