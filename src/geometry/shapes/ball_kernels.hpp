#pragma once

#include <cmath>

#include "geometry/shapes/device_component.hpp"

namespace ekeland::shapes {

// Given the round coordinates that have tables, the others are uniform in a smaller ball or on its
// sphere. A flat axis is independent of them all.
class BallComponent {
 public:
  KOKKOS_FUNCTION BallComponent(DeviceComponent const& component, int face)
      : component_(component),
        d_(component.domain.round_axes()),
        last_(component.domain.dimension - 1),
        free_axes_(component.free_axes),
        is_on_sphere_(component.is_on_faces && component.domain.axis_of(face) == Solid::curved) {
    Solid const& ball = component.domain;
    for (int axis = ball.flat_begin; axis < ball.flat_end; ++axis)
      free_axes_ -= component.table(axis) == nullptr ? 1 : 0;
    if (!ball.is_round(last_)) last_ = ball.flat_begin - 1;
  }

  KOKKOS_FUNCTION bool is_on_sphere() const { return is_on_sphere_; }
  // A sphere needs one.
  KOKKOS_FUNCTION int free_axes() const { return greater(free_axes_, is_on_sphere() ? 1 : 0); }
  KOKKOS_FUNCTION double const* table(int axis) const {
    return axis == last_ && free_axes() > free_axes_ ? nullptr : component_.table(axis);
  }
  KOKKOS_FUNCTION double const* radial_table() const {
    return is_on_sphere() || free_axes() == 0 ? nullptr
                                              : component_.table(component_.domain.dimension);
  }

  // The density of the coordinates with tables at a uniform point is exp(constant) room^exponent,
  // where `room` is 1 less their squares, on the cube that has the side 2 and the volume 1.
  KOKKOS_FUNCTION double marginal_exponent() const {
    return 0.5 * (is_on_sphere() ? free_axes() - 2 : free_axes());
  }
  KOKKOS_FUNCTION double marginal_constant() const {
    double const shift = is_on_sphere() ? 0 : 1;
    return (d_ - free_axes()) * log(2 / sqrt(M_PI)) + lgamma(0.5 * d_ + shift) -
           lgamma(0.5 * free_axes() + shift);
  }

 private:
  DeviceComponent const& component_;
  int d_;
  int last_;
  int free_axes_;
  bool is_on_sphere_;
};

// A point that missed is put into the ball, where the data are defined.
template <class Unit>
KOKKOS_FUNCTION bool place(Ball /*shape*/, DeviceComponent const& component, int face,
                           Unit const& unit, Column<double> const& x) {
  BallComponent const own(component, face);
  Solid const& ball = component.domain;
  double room = 1;
  double free_square = 0;
  for (int i = 0; i < ball.dimension; ++i) {
    double const* const table = own.table(i);
    if (!ball.is_round(i)) {
      x[i] = component.is_on_faces && ball.axis_of(face) == i
                 ? ball.position_of(face)
                 : ball.lower(i) +
                       2 * ball.half_width(i) * DeviceComponent::quantile(table, unit(i + 1));
      continue;
    }
    x[i] = table != nullptr ? 2 * DeviceComponent::quantile(table, unit(i + 1)) - 1
                            : normal_quantile(unit(i + 1));
    room -= table != nullptr ? x[i] * x[i] : 0;
    free_square += table != nullptr ? 0 : x[i] * x[i];
  }
  double const volume =
      own.is_on_sphere() ? 1 : DeviceComponent::quantile(own.radial_table(), unit(0));
  double const factor = pow(volume, 1.0 / own.free_axes()) * sqrt(room / free_square);
  for (int i = 0; i < ball.dimension; ++i) {
    if (!ball.is_round(i)) continue;
    double const offset = own.table(i) != nullptr ? x[i] : factor * x[i];
    x[i] = ball.center(i) +
           ball.half_width(i) *
               (room > 0 ? offset : i == ball.first_round_axis() && own.is_on_sphere());
  }
  return room > 0;
}

// All points are on the same face.
KOKKOS_INLINE_FUNCTION Packed density(Ball /*shape*/, DeviceComponent const& component,
                                      PointPack at, Matrix<double> const& points, Packed faces) {
  // Beyond these the doubles end.
  constexpr double least_room = 1e-300;
  constexpr double largest_exponent = 700;
  int const face = static_cast<int>(PointPack::lane_of(faces, 0));
  BallComponent const own(component, face);
  Packed product = packed(1);
  Packed fixed_square = packed(0);
  Packed free_square = packed(0);
  for (int i = 0; i < component.domain.dimension; ++i) {
    double const* const table = own.table(i);
    Packed const unit = component.coordinate(at, points, i);
    if (component.domain.is_round(i))
      (table != nullptr ? fixed_square : free_square) += (2 * unit - 1) * (2 * unit - 1);
    if (table != nullptr && !(component.is_on_faces && component.domain.axis_of(face) == i))
      product /= DeviceComponent::spacing(table, unit);
  }
  double const* const radial = own.radial_table();
  bool const has_tables = own.free_axes() < component.domain.round_axes();
  double const constant = has_tables ? own.marginal_constant() : 0;
  Packed factor = packed(1);
  Packed volume = packed(0);
  for (int lane = 0; lane < PointPack::size; ++lane) {
    double const rest = PointPack::lane_of(free_square, lane);
    double const room = greater(
        own.is_on_sphere() ? rest : 1 - PointPack::lane_of(fixed_square, lane), +least_room);
    if (radial != nullptr)
      PointPack::lane_of(volume, lane) = pow(rest / room, 0.5 * own.free_axes());
    if (!has_tables) continue;
    double const exponent = -constant - own.marginal_exponent() * log(room);
    PointPack::lane_of(factor, lane) =
        exp(lesser(greater(exponent, -largest_exponent), +largest_exponent));
  }
  return product * (radial != nullptr ? factor / DeviceComponent::spacing(radial, volume) : factor);
}

}  // namespace ekeland::shapes
