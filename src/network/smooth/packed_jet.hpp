#pragma once

#include "core/point_pack.hpp"
#include "ekeland/network/inputs.hpp"

namespace ekeland {

// A function of one coordinate with two derivatives, at a pack of points. By default it is 1.
struct PackedJet {
  Packed value = packed(1);
  Packed first = packed(0);
  Packed second = packed(0);

  KOKKOS_FUNCTION PackedJet operator*(PackedJet const& b) const {
    return {value * b.value, first * b.value + value * b.first,
            second * b.value + 2 * first * b.first + value * b.second};
  }
};

KOKKOS_INLINE_FUNCTION PackedJet packed_jet(Input const& input, Packed coordinate) {
  if (input.kind == Input::Kind::linear) {
    double const slope = 1 / input.width;
    return {(coordinate - input.position) * slope, packed(slope)};
  }
  PackedJet all;
  for (int lane = 0; lane < PointPack::size; ++lane) {
    Jet const jet = input(PointPack::lane_of(coordinate, lane));
    PointPack::lane_of(all.value, lane) = jet.value;
    PointPack::lane_of(all.first, lane) = jet.first;
    PointPack::lane_of(all.second, lane) = jet.second;
  }
  return all;
}

}  // namespace ekeland
