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
  int const rows = layout.rows_before(shape.depth);
  Kokkos::parallel_for(
      "ekeland::network::fold", Teams(rows + 1, Kokkos::AUTO), KOKKOS_LAMBDA(Team const& team) {
        int const outputs = shape.weight(shape.depth + 1, 0, 0);
        int const row = team.league_rank();
        if (row == rows) {
          return Kokkos::parallel_for(Kokkos::TeamThreadRange(team, shape.width + 1), [&](int i) {
            folded(layout.output() + i) = parameters(outputs + i);
          });
        }
        int const layer = row < layout.rows(0) ? 0 : 1 + (row - layout.rows(0)) / layout.rows(1);
        int const input = row - layout.rows_before(layer);
        Real* const forward = &folded(row * layout.stride());
        Real* const reverse = &folded(layout.reverse(layer) + input);
        Kokkos::parallel_for(Kokkos::TeamThreadRange(team, shape.width), [&](int output) {
          double const weight = folded_weight(shape, parameters.data(), layer, output, input);
          double const scale = layer == shape.depth - 1 ? parameters(outputs + output) : 1;
          forward[output] = weight;
          reverse[output * layout.reverse_stride(layer)] = weight * scale;
        });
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

  // The weights and the bias of one unit below the output.
  KOKKOS_FUNCTION void write_unit(Team const& team, int layer, int output, double* to) const {
    int const inputs = shape.inputs(layer);
    double* const weights = to + shape.weight(layer, output, 0);
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, inputs),
                         [&](int input) { weights[input] = hidden(layer, output, input); });
    Kokkos::single(Kokkos::PerTeam(team), [&] {
      to[shape.bias(layer, output)] = hidden(layer, output, inputs);
      if (layer == shape.depth) to[shape.weight(layer + 1, 0, output)] = output_weight(output);
    });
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
  int const units = (shape.depth + 1) * shape.width;
  int const sums = pass == Pass::full ? 2 : 1;
  Kokkos::parallel_for(
      "ekeland::network::unfold", Teams(sums * units, Kokkos::AUTO),
      KOKKOS_LAMBDA(Team const& team) {
        int const sum = team.league_rank() >= units;
        int const unit = team.league_rank() - sum * units;
        Layout const layout(shape);
        // A misfit needs no tangent, and is accumulated in the half of h.
        Unfolding<Real> const gradient{shape,
                                       layout,
                                       parameters.data(),
                                       folded.data(),
                                       accumulated.data(),
                                       sums == 2 ? sum : 1};
        gradient.write_unit(team, unit / shape.width, unit % shape.width,
                            &result.gradients(sum, 0));
        if (unit > 0) return;
        Kokkos::single(Kokkos::PerTeam(team), [&] {
          int const totals = layout.accumulator(shape.depth);
          result.gradients(sum, shape.parameter_count() - 1) =
              accumulated(totals + alpha_total + sum);
          result.sums(sum) = accumulated(totals + quadratic_total + sum);
        });
      });
}

}  // namespace ekeland::leaky
