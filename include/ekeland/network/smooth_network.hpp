#pragma once

#include "ekeland/network/smooth_weights.hpp"

namespace ekeland {

enum class Order { value, gradient, laplacian };

// The channels of a quantity: its value, its derivative along each axis, its weighted Laplacian.
struct Channels {
  int axes = 0;
  bool has_laplacian = false;

  Channels() = default;
  KOKKOS_FUNCTION Channels(Order order, int dimension)
      : axes(order == Order::value ? 0 : dimension), has_laplacian(order == Order::laplacian) {}

  KOKKOS_FUNCTION static int slope(int axis) { return 1 + axis; }
  KOKKOS_FUNCTION int laplacian() const { return 1 + axes; }
  KOKKOS_FUNCTION int count() const { return 1 + axes + (has_laplacian ? 1 : 0); }
};

// Some points, as evaluate_inputs() leaves them, and the derivatives wanted there.
struct NetworkBatch {
  Tiled inputs;
  int count;
  Order order;
};

// The kernels of a smooth network. Their cost is linear in the dimension. Channel c of output o is
// row o * channels + c of an array.
class SmoothNetwork {
 public:
  SmoothNetwork(SmoothWeights const& weights, int dimension,
                KernelStyle style = default_kernel_style);

  Vector<double> const& parameters() const { return parameters_; }
  Vector<Input> const& inputs() const { return inputs_; }
  InputRows input_rows() const { return {inputs_.extent_int(0), shape_.dimension, shape_.depths}; }
  int output_count() const { return shape_.outputs; }
  int parameter_count() const { return parameters_.extent_int(0); }
  // These come first among the parameters, and the outputs are linear in them.
  int output_parameter_count() const { return shape_.outputs * (shape_.features + 1); }
  // The bytes that Kokkos sets aside for the work space of its kernels.
  double scratch_memory(Order order) const;

  void evaluate(Vector<double> const& parameters, NetworkBatch const& batch,
                Tiled const& outputs) const;

  // `seeds` holds, for each of several rows of each point, a linear form in the outputs' channels.
  // Writes the forms' gradients, indexed (parameter, row) with the rows in the order of a Tiled
  // array. `jacobian` has room for all parameters, or for those of the output map alone.
  void differentiate(Vector<double> const& parameters, NetworkBatch const& batch,
                     Tiled const& seeds, Matrix<double> const& jacobian) const;

  struct Shape {
    Architecture architecture;
    Activation activation;
    int dimension;
    int outputs;
    int features;
    // A separable network has one width.
    int depth;
    int widths[SmoothWeights::deepest];
    int inputs;
    // On the device, for each axis and for each depth, and one past those.
    int const* first_input;
    int depths = 1;
  };

 private:
  Shape shape_{};
  KernelStyle style_;
  Vector<int> first_input_;
  Vector<Input> inputs_;
  Vector<double> parameters_;
};

}  // namespace ekeland
