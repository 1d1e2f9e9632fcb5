#pragma once

// The layers that both architectures are made of, for one tile of points. In every array, channel c
// of unit i is row i * channels + c.

#include "core/tile_lanes.hpp"
#include "ekeland/network/smooth_network.hpp"
#include "network/smooth/activation.hpp"

namespace ekeland::smooth {

using Shape = SmoothNetwork::Shape;

// The entries of one row of the Jacobian for the points of a tile, from some parameter on.
struct JacobianRow {
  double* data;
  std::ptrdiff_t stride;

  KOKKOS_FUNCTION JacobianRow from(int parameter) const {
    return {data + parameter * stride, stride};
  }
};

// The memory of an activated layer. Its last unit is the constant 1, which carries the biases.
struct Activations {
  int width;
  double* arguments;
  double* derivatives;
  double* values;

  KOKKOS_FUNCTION Activations(double* memory, int units, int channels)
      : width(units),
        arguments(memory),
        derivatives(arguments + units * channels * tile_points),
        values(derivatives + 3 * units * tile_points) {}

  KOKKOS_FUNCTION static int rows(int units, int channels) {
    return (2 * units + 1) * channels + 3 * units;
  }
};

// Works on all axes, or on one axis alone as if it were the only one.
template <class Lanes>
struct Layers {
  using At = typename Lanes::At;
  using Value = typename Lanes::Value;

  Lanes const& lanes;
  Shape const& shape;
  double const* inputs;
  Channels channels;
  int first_axis;
  int input_begin;
  int input_end;

  KOKKOS_FUNCTION InputRows rows() const { return {shape.inputs, shape.dimension}; }
  KOKKOS_FUNCTION int input_count() const { return input_end - input_begin; }
  KOKKOS_FUNCTION int first_radial(int depth = 0) const {
    return lesser(input_end, shape.first_input[shape.dimension + depth]);
  }

  KOKKOS_FUNCTION void set_constant(double* unit) const {
    lanes.each(channels.count(),
               [&](int c, At at) { at(unit, c) = Value{} + (c == 0 ? 1.0 : 0.0); });
  }

  // Each input varies along one axis only, which keeps the cost linear in the dimension.
  KOKKOS_FUNCTION void apply_first(double const* weights, Activations const& to) const {
    lanes.each(to.width, [&](int i, At at) {
      double const* const w = weights + i * (input_count() + 1);
      double* const z = to.arguments + i * channels.count() * tile_points;
      auto const sum = [&](int begin, int end, int row) {
        Value total{};
        for (int k = begin; k < end; ++k) total += w[k - input_begin] * at(inputs, 3 * k + row);
        return total;
      };
      at(z) = sum(input_begin, input_end, InputRows::value(0)) + w[input_count()];
      if (channels.has_laplacian) {
        at(z, channels.laplacian()) = sum(input_begin, input_end, InputRows::laplacian(0));
      }
      Value const radial = sum(first_radial(), first_radial(1), InputRows::slope(0));
      for (int a = 0; a < channels.axes; ++a) {
        int const axis = first_axis + a;
        at(z, Channels::slope(a)) =
            sum(shape.first_input[axis], shape.first_input[axis + 1], InputRows::slope(0)) +
            radial * at(inputs, rows().depth_slope(axis));
      }
      for (int depth = 1; depth < shape.depths; ++depth) {
        Value const of_hole =
            sum(first_radial(depth), first_radial(depth + 1), InputRows::slope(0));
        for (int a = 0; a < channels.axes; ++a)
          at(z, Channels::slope(a)) +=
              of_hole * at(inputs, rows().depth_slope(first_axis + a, depth));
      }
    });
  }

  KOKKOS_FUNCTION void differentiate_first(double const* adjoint, int width, JacobianRow to) const {
    lanes.each(width, [&](int i, At at) {
      double const* const z = adjoint + i * channels.count() * tile_points;
      JacobianRow const unit = to.from(i * (input_count() + 1));
      Value const of_laplacian = channels.has_laplacian ? at(z, channels.laplacian()) : Value{};
      auto const write = [&](int begin, int end, Value of_slope) {
        for (int k = begin; k < end; ++k) {
          at(unit.from(k - input_begin).data) = at(z) * at(inputs, InputRows::value(k)) +
                                                of_slope * at(inputs, InputRows::slope(k)) +
                                                of_laplacian * at(inputs, InputRows::laplacian(k));
        }
      };
      Value radial{};
      for (int a = 0; a < channels.axes; ++a) {
        int const axis = first_axis + a;
        write(shape.first_input[axis], shape.first_input[axis + 1], at(z, Channels::slope(a)));
        radial += at(z, Channels::slope(a)) * at(inputs, rows().depth_slope(axis));
      }
      write(channels.axes == 0 ? input_begin : first_radial(), first_radial(1), radial);
      for (int depth = 1; depth < shape.depths; ++depth) {
        Value of_hole{};
        for (int a = 0; a < channels.axes; ++a)
          of_hole +=
              at(z, Channels::slope(a)) * at(inputs, rows().depth_slope(first_axis + a, depth));
        write(first_radial(depth), first_radial(depth + 1), of_hole);
      }
      at(unit.from(input_count()).data) = at(z);
    });
  }

  // to = weights from, where `from` has `columns` units and the constant.
  KOKKOS_FUNCTION void apply(double const* weights, int units, int columns, double const* from,
                             double* to) const {
    int const c = channels.count();
    tile_product<true>(lanes, {units, c, columns + 1}, {weights, columns + 1, 1},
                       tile_rows(from, 1, c), tile_rows(to, c, 1));
  }

  KOKKOS_FUNCTION void differentiate(double const* adjoint, int units, int columns,
                                     double const* from, JacobianRow to) const {
    int const c = channels.count();
    tile_product<false>(lanes, {units, columns + 1, c}, tile_rows(adjoint, c, 1),
                        tile_rows(from, c, 1), {to.data, (columns + 1) * to.stride, to.stride});
  }

  KOKKOS_FUNCTION void apply_transposed(double const* weights, int units, int columns,
                                        double const* adjoint, double* to) const {
    int const c = channels.count();
    tile_product<true>(lanes, {columns, c, units}, {weights, 1, columns + 1},
                       tile_rows(adjoint, 1, c), tile_rows(to, c, 1));
  }

  KOKKOS_FUNCTION void activate(Activations const& layer) const {
    int const unit_size = channels.count() * tile_points;
    lanes.each(layer.width, [&](int i, At at) {
      double const* const z = layer.arguments + i * unit_size;
      double* const h = layer.values + i * unit_size;
      auto const f = activated<Value>(shape.activation, at(z));
      at(h) = f.value;
      Value squares{};
      for (int a = 0; a < channels.axes; ++a) {
        Value const slope = at(z, Channels::slope(a));
        at(h, Channels::slope(a)) = f.first * slope;
        squares += at(inputs, rows().weight(first_axis + a)) * slope * slope;
      }
      at(layer.derivatives, 3 * i) = f.first;
      at(layer.derivatives, 3 * i + 1) = f.second;
      if (!channels.has_laplacian) return;
      Value const laplacian = at(z, channels.laplacian());
      at(h, channels.laplacian()) = f.first * laplacian + f.second * squares;
      at(layer.derivatives, 3 * i + 2) = f.second * laplacian + f.third * squares;
    });
    set_constant(layer.values + layer.width * unit_size);
  }

  // Turns the adjoint of the values into that of the arguments.
  KOKKOS_FUNCTION void activate_transposed(Activations const& layer, double* adjoint) const {
    int const unit_size = channels.count() * tile_points;
    lanes.each(layer.width, [&](int i, At at) {
      double const* const z = layer.arguments + i * unit_size;
      double* const h = adjoint + i * unit_size;
      Value const first = at(layer.derivatives, 3 * i);
      Value const second = at(layer.derivatives, 3 * i + 1);
      Value of_value = first * at(h);
      Value of_squares{};
      if (channels.has_laplacian) {
        Value const of_laplacian = at(h, channels.laplacian());
        of_value += at(layer.derivatives, 3 * i + 2) * of_laplacian;
        of_squares = 2 * second * of_laplacian;
        at(h, channels.laplacian()) = first * of_laplacian;
      }
      for (int a = 0; a < channels.axes; ++a) {
        Value const slope = at(z, Channels::slope(a));
        Value const of_slope = at(h, Channels::slope(a));
        of_value += second * slope * of_slope;
        at(h, Channels::slope(a)) =
            first * of_slope + of_squares * at(inputs, rows().weight(first_axis + a)) * slope;
      }
      at(h) = of_value;
    });
  }
};

}  // namespace ekeland::smooth
