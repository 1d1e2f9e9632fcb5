#pragma once

// Between the parameters of the paper's network and the folded network of sweep.hpp.

#include "network/leaky/sweep.hpp"

namespace ekeland::leaky {

// Layer `layer` of the folded network, from `input` to `output`. The last input is the bias.
template <class Real>
KOKKOS_FUNCTION double folded_weight(LeakyShape const& shape, Real const* parameters, int layer,
                                     int output, int input) {
  bool const is_bias = input == shape.inputs(layer);
  double sum = is_bias ? parameters[shape.bias(layer + 1, output)] : 0;
  if (layer > 0) return is_bias ? sum : parameters[shape.weight(layer + 1, output, input)];
  for (int k = 0; k < shape.width; ++k) {
    double const inner = parameters[is_bias ? shape.bias(0, k) : shape.weight(0, k, input)];
    sum += parameters[shape.weight(1, output, k)] * inner;
  }
  return sum;
}

template <class Real>
void fold(LeakyShape const& shape, Vector<Real> const& parameters, Vector<Real> const& folded) {
  Layout const layout(shape);
  int const count = layout.rows_before(shape.depth) * shape.width;
  Kokkos::parallel_for(
      "ekeland::network::fold", Range(0, count + shape.width + 1), KOKKOS_LAMBDA(int i) {
        int const outputs = shape.weight(shape.depth + 1, 0, 0);
        if (i >= count) {
          folded(layout.output() + i - count) = parameters(outputs + i - count);
          return;
        }
        int const row = i / shape.width;
        int const output = i % shape.width;
        int const layer = row < layout.rows(0) ? 0 : 1 + (row - layout.rows(0)) / layout.rows(1);
        int const input = row - layout.rows_before(layer);
        double const weight = folded_weight(shape, parameters.data(), layer, output, input);
        double const scale = layer == shape.depth - 1 ? parameters(outputs + output) : 1;
        folded(row * layout.stride() + output) = weight;
        folded(layout.reverse(layer) + output * layout.reverse_stride(layer) + input) =
            weight * scale;
      });
}

// The chain rule, from one half of the accumulators to the parameters.
template <class Real>
struct Unfolding {
  LeakyShape shape;
  Layout layout;
  Real const* parameters;
  Real const* folded;
  double const* accumulators;
  int half;

  KOKKOS_FUNCTION double accumulated(int layer, int output, int input) const {
    int const row = half * layout.rows(layer) + input;
    return accumulators[layout.accumulator(layer) + row * layout.stride() + output];
  }

  // The last layer was accumulated without its output weights.
  KOKKOS_FUNCTION double folded_gradient(int layer, int output, int input) const {
    double const scale = layer == shape.depth - 1 ? folded[layout.output() + output] : 1;
    return scale * accumulated(layer, output, input);
  }

  KOKKOS_FUNCTION double output_weight(int unit) const {
    int const layer = shape.depth - 1;
    double sum = 0;
    for (int input = 0; input < layout.rows(layer); ++input) {
      sum += folded[layout.forward(layer) + input * layout.stride() + unit] *
             accumulated(layer, unit, input);
    }
    return sum;
  }

  // For a layer of the paper's network below the output. The last input is the bias.
  KOKKOS_FUNCTION double hidden(int layer, int output, int input) const {
    if (layer > 1) return folded_gradient(layer - 1, output, input);
    double sum = 0;
    if (layer == 0) {
      for (int k = 0; k < shape.width; ++k) {
        sum += parameters[shape.weight(1, k, output)] * folded_gradient(0, k, input);
      }
      return sum;
    }
    double const of_bias = folded_gradient(0, output, shape.dimension);
    if (input == shape.width) return of_bias;
    for (int axis = 0; axis < shape.dimension; ++axis) {
      sum += parameters[shape.weight(0, input, axis)] * folded_gradient(0, output, axis);
    }
    return sum + parameters[shape.bias(0, input)] * of_bias;
  }

  // For any parameter but the output bias.
  KOKKOS_FUNCTION double operator()(int parameter) const {
    int const first = shape.weight(1, 0, 0);
    int const layer =
        parameter < first ? 0 : 1 + (parameter - first) / (shape.width * (shape.width + 1));
    int const index = parameter - shape.weight(layer, 0, 0);
    if (layer > shape.depth) return output_weight(index);
    int const inputs = shape.inputs(layer);
    int const weights = shape.width * inputs;
    return index < weights ? hidden(layer, index / inputs, index % inputs)
                           : hidden(layer, index - weights, inputs);
  }
};

// Adds up the workers in order; `sum` receives the accumulators and then the totals.
template <class Real>
void add_workers(int workers, Matrix<Real> const& gradients, Matrix<double> const& totals,
                 Vector<double> const& sum) {
  int const count = gradients.extent_int(1);
  Kokkos::parallel_for(
      "ekeland::network::add_workers", Range(0, count + total_count), KOKKOS_LAMBDA(int i) {
        double total = 0;
        for (int worker = 0; worker < workers; ++worker) {
          total += i < count ? gradients(worker, i) : totals(worker, i - count);
        }
        sum(i) = total;
      });
}

template <class Real>
void unfold(LeakyShape const& shape, Pass pass, Vector<Real> const& parameters,
            Vector<Real> const& folded, Vector<double> const& accumulated,
            SumsAndGradients const& result) {
  int const count = shape.parameter_count();
  int const sums = pass == Pass::full ? 2 : 1;
  Kokkos::parallel_for(
      "ekeland::network::unfold", Range(0, sums * count), KOKKOS_LAMBDA(int i) {
        int const sum = i >= count;
        int const parameter = i - sum * count;
        Layout const layout(shape);
        // A misfit needs no tangent, and is accumulated in the half of h.
        Unfolding<Real> const gradient{shape,
                                       layout,
                                       parameters.data(),
                                       folded.data(),
                                       accumulated.data(),
                                       sums == 2 ? sum : 1};
        if (parameter < count - 1) {
          result.gradients(sum, parameter) = gradient(parameter);
          return;
        }
        int const totals = layout.accumulator(shape.depth);
        result.gradients(sum, parameter) = accumulated(totals + alpha_total + sum);
        result.sums(sum) = accumulated(totals + quadratic_total + sum);
      });
}

}  // namespace ekeland::leaky
