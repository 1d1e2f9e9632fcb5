#pragma once

#include "core/point_pack.hpp"
#include "ekeland/geometry/density.hpp"
#include "ekeland/geometry/device_domain.hpp"

namespace ekeland::shapes {

// One component of a mixture, for kernels. A table holds the edges of an AxisDensity.
struct DeviceComponent {
  static constexpr int bins = AxisDensity::bins;
  static constexpr int no_table = -1;

  Solid const& domain;
  // For each axis, and then for the radial density: a row of the edges, or no_table. Null if there
  // is no table at all.
  int const* rows;
  double const* edges;
  // The axes without a table.
  int free_axes;
  bool is_on_faces;

  KOKKOS_FUNCTION double const* table(int axis) const {
    return rows == nullptr || rows[axis] == no_table ? nullptr : edges + rows[axis] * (bins + 1);
  }
  // In [0, 1] across the bounding box.
  KOKKOS_FUNCTION Packed coordinate(PointPack at, Matrix<double> const& points, int axis) const {
    return 0.5 * (at.read(&points(axis, 0)) - domain.lower(axis)) / domain.half_width(axis);
  }

  KOKKOS_FUNCTION static double quantile(double const* table, double unit) {
    if (table == nullptr) return unit;
    int const bin = static_cast<int>(unit * bins);
    return table[bin] + (unit * bins - bin) * (table[bin + 1] - table[bin]);
  }
  // The inverse of the density. The lanes search side by side, since each step waits for a load.
  KOKKOS_FUNCTION static Packed spacing(double const* table, Packed coordinates) {
    int bin[PointPack::size];
    for (int lane = 0; lane < PointPack::size; ++lane) {
      double const coordinate = PointPack::lane_of(coordinates, lane);
      int below = 0;
      for (int step = bins / 2; step > 0; step /= 2)
        below += (table[below + step] <= coordinate) * step;
      bin[lane] = below;
    }
    Packed widths = packed(0);
    for (int lane = 0; lane < PointPack::size; ++lane) {
      PointPack::lane_of(widths, lane) = table[bin[lane] + 1] - table[bin[lane]];
    }
    return 1.0 * bins * widths;
  }
};

}  // namespace ekeland::shapes
