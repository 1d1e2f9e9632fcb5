#pragma once

// What the SIMD and the team kernels of the leaky-ReLU network share.
//
// A sweep carries a tile of points through all layers. With D the slopes of the activation:
//   forward     h' = D (W h + b)                 gives w
//   reverse     delta = D W^T delta'             gives grad w
//   tangent     s' = D (W s + alpha b)           from s = alpha x + beta
//   accumulate  delta (x) s  and  delta (x) gamma h
// The first accumulator is the parameter gradient of alpha w + beta . grad w, and the second that
// of gamma w. The linear first layer is folded into the next, and the output weights into the
// reverse pass, which also spares the last tangent pass.

#include "ekeland/network/leaky_mlp.hpp"

namespace ekeland::leaky {

enum class Pass { values, gradients, misfit, full };

// The totals of a worker; alpha and gamma are the gradients in the output bias.
enum Total { quadratic_total, linear_total, alpha_total, gamma_total, total_count };

// Offsets for the folded network, whose layers 0 to depth - 1 are all activated.
struct Layout {
  int dimension;
  int width;
  int depth;

  KOKKOS_FUNCTION explicit Layout(LeakyShape const& shape)
      : dimension(shape.dimension), width(shape.width), depth(shape.depth) {}

  KOKKOS_FUNCTION int stride() const { return round_up(width, 16); }
  KOKKOS_FUNCTION int inputs(int layer) const { return layer == 0 ? dimension : width; }
  // The bias is the weight of one more input.
  KOKKOS_FUNCTION int rows(int layer) const { return inputs(layer) + 1; }
  KOKKOS_FUNCTION int rows_before(int layer) const {
    return layer == 0 ? 0 : dimension + 1 + (layer - 1) * (width + 1);
  }

  // Weights: (input, output) with stride(), then (output, input) with reverse_stride(), then the
  // output.
  KOKKOS_FUNCTION int forward(int layer) const { return rows_before(layer) * stride(); }
  KOKKOS_FUNCTION int reverse_stride(int layer) const { return round_up(rows(layer), 16); }
  KOKKOS_FUNCTION int reverse(int layer) const {
    int const before = layer == 0 ? 0 : reverse_stride(0) + (layer - 1) * reverse_stride(1);
    return forward(depth) + before * width;
  }
  KOKKOS_FUNCTION int output() const { return reverse(depth); }
  KOKKOS_FUNCTION int weight_count() const { return output() + width + 1; }

  // Accumulators: (input, output) with stride(), for the rows of s and then those of h.
  KOKKOS_FUNCTION int accumulator(int layer) const { return 2 * forward(layer); }

  // Rows of a tile, each with one entry for each point.
  KOKKOS_FUNCTION int s(int layer) const { return 2 * rows_before(layer); }
  KOKKOS_FUNCTION int h(int layer) const { return s(layer) + rows(layer); }
  KOKKOS_FUNCTION int delta(int layer) const { return s(depth) + layer * stride(); }
  KOKKOS_FUNCTION int value() const { return delta(depth); }
  KOKKOS_FUNCTION int gamma() const { return value() + 1; }
  KOKKOS_FUNCTION int tile_rows() const { return gamma() + 1; }
};

template <class Real>
struct Coefficients {
  Real const* reference;
  Real const* stiffness;
  Real const* mass;
  Real const* slope;
  Real const* load;
};

template <class Real>
struct Sweep {
  Pass pass;
  Layout layout;
  Matrix<Real> points;
  Coefficients<Real> coefficients{};
  Vector<Real> values{};
  Matrix<Real> gradients{};
  // How many rows of the partial results are in use.
  int workers = 1;
  Real leak = 0;
  Real const* weights = nullptr;
  Matrix<Real> partial_gradients{};
  Matrix<double> partial_sums{};

  KOKKOS_FUNCTION int point_count() const { return static_cast<int>(points.extent(1)); }
  KOKKOS_FUNCTION bool differentiates() const { return pass == Pass::misfit || pass == Pass::full; }
  KOKKOS_FUNCTION bool needs_gradient() const {
    return pass == Pass::gradients || pass == Pass::full;
  }
};

// The entries of the work space of one SIMD worker.
template <class Real>
std::size_t simd_tile_size(Layout const& layout);

template <class Real>
void simd_sweep(Sweep<Real> const& sweep, Matrix<Real> const& tiles);
template <class Real>
void team_sweep(Sweep<Real> const& sweep);

}  // namespace ekeland::leaky
