#pragma once

#include "network/smooth/layers.hpp"

namespace ekeland::smooth {

// Feature r is the product over the axes of g_ar(x_a). Products of all factors but one come from
// running products from both ends, which needs no division and time linear in the dimension.
template <class Lanes>
class SeparableFeatures {
  using At = typename Lanes::At;
  using Value = typename Lanes::Value;

 public:
  KOKKOS_FUNCTION SeparableFeatures(Layers<Lanes> const& layers, double const* weights,
                                    double* memory)
      : layers_(layers),
        shape_(layers.shape),
        all_(layers.channels),
        own_(one_axis(all_)),
        weights_(weights),
        memory_(memory) {}

  KOKKOS_FUNCTION static int scratch_rows(Shape const& shape, Channels channels) {
    return shape.dimension * axis_rows(shape, one_axis(channels)) +
           (2 * shape.features + 1) * channels.count() +
           shape.widths[0] * one_axis(channels).count();
  }

  KOKKOS_FUNCTION double const* evaluate() const {
    for (int axis = 0; axis < shape_.dimension; ++axis) {
      auto const layers = on_axis(axis);
      layers.apply_first(weights_ + hidden_weights(axis), hidden(axis));
      layers.activate(hidden(axis));
      layers.apply(weights_ + factor_weights(axis), rank(), width(), hidden(axis).values,
                   factor(axis, 0));
    }
    layers_.lanes.each(rank(), [&](int r, At at) { multiply(r, at); });
    layers_.set_constant(feature(rank()));
    return feature(0);
  }

  KOKKOS_FUNCTION double* feature_adjoint() const { return feature(rank() + 1); }

  KOKKOS_FUNCTION void differentiate(JacobianRow to) const {
    layers_.lanes.each(rank(), [&](int r, At at) { multiply_transposed(r, at); });
    double* const adjoint = feature(2 * rank() + 1);
    for (int axis = 0; axis < shape_.dimension; ++axis) {
      auto const layers = on_axis(axis);
      layers.differentiate(factor_adjoint(axis, 0), rank(), width(), hidden(axis).values,
                           to.from(factor_weights(axis)));
      layers.apply_transposed(weights_ + factor_weights(axis), rank(), width(),
                              factor_adjoint(axis, 0), adjoint);
      layers.activate_transposed(hidden(axis), adjoint);
      layers.differentiate_first(adjoint, width(), to.from(hidden_weights(axis)));
    }
  }

 private:
  KOKKOS_FUNCTION void multiply(int r, At at) const {
    Value product = Value{} + 1;
    for (int axis = 0; axis < shape_.dimension; ++axis) {
      at(product_before(axis), r) = product;
      product *= at(factor(axis, r));
    }
    at(feature(r)) = product;
    Value after = Value{} + 1;
    Value laplacian{};
    for (int axis = all_.axes - 1; axis >= 0; --axis) {
      double const* const g = factor(axis, r);
      Value const others = at(product_before(axis), r) * after;
      at(feature(r), Channels::slope(axis)) = others * at(g, Channels::slope(0));
      if (all_.has_laplacian) laplacian += others * at(g, own_.laplacian());
      after *= at(g);
    }
    if (all_.has_laplacian) at(feature(r), all_.laplacian()) = laplacian;
  }

  // The seeded derivatives are the term in e of the product of g + e y, where y is the seeded
  // derivatives of one factor. So the running products carry that term along.
  KOKKOS_FUNCTION void multiply_transposed(int r, At at) const {
    double const* const seed = feature(rank() + 1 + r);
    auto const seeded = [&](int axis) {
      Value y{};
      double const* const g = factor(axis, r);
      if (all_.axes > 0) y += at(seed, Channels::slope(axis)) * at(g, Channels::slope(0));
      if (all_.has_laplacian) y += at(seed, all_.laplacian()) * at(g, own_.laplacian());
      return y;
    };
    Value term = at(seed);
    for (int axis = 0; axis < shape_.dimension; ++axis) {
      at(factor_adjoint(axis, r)) = term;
      term = term * at(factor(axis, r)) + at(product_before(axis), r) * seeded(axis);
    }
    Value after = Value{} + 1;
    term = Value{};
    for (int axis = shape_.dimension - 1; axis >= 0; --axis) {
      double* const adjoint = factor_adjoint(axis, r);
      Value const before = at(product_before(axis), r);
      at(adjoint) = at(adjoint) * after + before * term;
      if (all_.axes > 0) at(adjoint, 1) = before * after * at(seed, Channels::slope(axis));
      if (all_.has_laplacian) at(adjoint, 2) = before * after * at(seed, all_.laplacian());
      term = term * at(factor(axis, r)) + after * seeded(axis);
      after *= at(factor(axis, r));
    }
  }

  KOKKOS_FUNCTION static Channels one_axis(Channels channels) {
    channels.axes = lesser(channels.axes, 1);
    return channels;
  }
  KOKKOS_FUNCTION Layers<Lanes> on_axis(int axis) const {
    return {layers_.lanes,
            shape_,
            layers_.inputs,
            own_,
            axis,
            shape_.first_input[axis],
            shape_.first_input[axis + 1]};
  }

  KOKKOS_FUNCTION int rank() const { return shape_.features; }
  KOKKOS_FUNCTION int width() const { return shape_.widths[0]; }
  KOKKOS_FUNCTION int hidden_weights(int axis) const {
    return width() * (shape_.first_input[axis] + axis) + axis * rank() * (width() + 1);
  }
  KOKKOS_FUNCTION int factor_weights(int axis) const {
    return hidden_weights(axis + 1) - rank() * (width() + 1);
  }

  KOKKOS_FUNCTION static int axis_rows(Shape const& shape, Channels own) {
    return shape.features * (2 * own.count() + 1) + Activations::rows(shape.widths[0], own.count());
  }
  KOKKOS_FUNCTION double* row(int axis, int index) const {
    return memory_ + (axis * axis_rows(shape_, own_) + index) * tile_points;
  }
  KOKKOS_FUNCTION double* factor(int axis, int r) const { return row(axis, r * own_.count()); }
  KOKKOS_FUNCTION double* factor_adjoint(int axis, int r) const { return factor(axis, rank() + r); }
  KOKKOS_FUNCTION double* product_before(int axis) const { return factor(axis, 2 * rank()); }
  KOKKOS_FUNCTION Activations hidden(int axis) const {
    return {product_before(axis) + rank() * tile_points, width(), own_.count()};
  }
  KOKKOS_FUNCTION double* feature(int r) const { return row(shape_.dimension, r * all_.count()); }

  Layers<Lanes> const& layers_;
  Shape const& shape_;
  Channels all_;
  Channels own_;
  double const* weights_;
  double* memory_;
};

}  // namespace ekeland::smooth
