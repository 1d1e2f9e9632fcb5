#pragma once

#include <vector>

#include "ekeland/core/random.hpp"
#include "ekeland/core/views.hpp"

namespace ekeland {

namespace leaky {
template <class Real>
struct Sweep;
}

// The paper's network: a linear layer 0, `depth` layers with a leaky ReLU, a linear output.
// The parameters are, layer by layer, the weights in row-major order and then the biases.
struct LeakyShape {
  int dimension = 1;
  int width = 1;
  int depth = 1;
  double leak = 0;

  KOKKOS_FUNCTION int layer_count() const { return depth + 2; }
  KOKKOS_FUNCTION int inputs(int layer) const { return layer == 0 ? dimension : width; }
  KOKKOS_FUNCTION int outputs(int layer) const { return layer > depth ? 1 : width; }
  KOKKOS_FUNCTION int weight(int layer, int output, int input) const {
    int const first = layer == 0 ? 0 : width * (dimension + 1 + (layer - 1) * (width + 1));
    return first + output * inputs(layer) + input;
  }
  KOKKOS_FUNCTION int bias(int layer, int output) const {
    return weight(layer, outputs(layer), output);
  }
  KOKKOS_FUNCTION int parameter_count() const { return bias(depth + 1, 1); }
};

// Glorot-uniform weights and zero biases.
std::vector<double> glorot_parameters(LeakyShape const& shape, RandomStream random);

// Coefficients, one for each point, of two sums over the points. With e = w - reference,
//   quadratic = sum of stiffness |grad w|^2 + mass e^2 + slope e
//   linear    = sum of load e
// Every loss of the paper is a function of two such sums.
template <class Real>
struct Integrands {
  Vector<Real> reference, stiffness, mass, slope, load;

  explicit Integrands(int count)
      : reference("ekeland::network::reference", count),
        stiffness("ekeland::network::stiffness", count),
        mass("ekeland::network::mass", count),
        slope("ekeland::network::slope", count),
        load("ekeland::network::load", count) {}
};

// Two sums and their gradients in the parameters, on the device.
struct SumsAndGradients {
  static constexpr int quadratic = 0;
  static constexpr int linear = 1;
  Vector<double> sums;
  Matrix<double> gradients;
};

// A network with its work space: no member function allocates or waits for the device.
// Points and gradients are indexed (axis, point).
template <class Real>
class LeakyMlp {
 public:
  explicit LeakyMlp(LeakyShape const& shape, KernelStyle style = default_kernel_style);

  LeakyShape const& shape() const { return shape_; }
  Vector<Real> const& parameters() const { return parameters_; }

  // An empty `gradients` skips the gradient in x.
  void evaluate(Matrix<Real> const& points, Vector<Real> const& values,
                Matrix<Real> const& gradients = {}) const;

  // The sums run over the points of all ranks. The result is overwritten by the next call.
  SumsAndGradients const& differentiate(Matrix<Real> const& points,
                                        Integrands<Real> const& integrands) const;
  // The quadratic sum alone, without its stiffness term, at two thirds of the cost.
  SumsAndGradients const& differentiate_misfit(Matrix<Real> const& points,
                                               Integrands<Real> const& integrands) const;

  // The multiplications and additions that differentiate() needs for a point, padding not counted.
  double flops_per_point() const;

 private:
  void run(leaky::Sweep<Real>& sweep) const;

  LeakyShape shape_;
  KernelStyle style_;
  Vector<Real> parameters_;
  Vector<Real> folded_;
  // A row for each worker, so that the order of every sum is fixed.
  Matrix<Real> tiles_;
  Matrix<Real> partial_gradients_;
  Matrix<double> partial_sums_;
  Vector<double> folded_gradients_;
  SumsAndGradients result_;
};

}  // namespace ekeland
