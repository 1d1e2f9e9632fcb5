#pragma once

#include <cmath>

#include "method/majorant/ansatz/sites.hpp"
#include "network/smooth/packed_jet.hpp"
#include "network/smooth/sharpness.hpp"

namespace ekeland::majorant {

// The face width that stands for a smooth envelope over the whole domain.
constexpr double whole_domain = HUGE_VAL;

// What a kernel needs to write the envelope at some points.
struct EnvelopeSites {
  DeviceDomain const& domain;
  SiteView const& view;
  Matrix<double> const& points;
  Vector<double> const& face_widths;

  KOKKOS_FUNCTION Packed coordinate(PointPack at, int axis) const {
    return at.read(&points(axis, 0));
  }
  KOKKOS_FUNCTION Packed conductivity(PointPack at, int axis) const {
    return at(view.inputs, view.input_rows.weight(axis));
  }
};

}  // namespace ekeland::majorant
