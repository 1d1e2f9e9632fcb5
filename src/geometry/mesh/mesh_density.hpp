#pragma once

#include <vector>

#include "geometry/mesh/device_mesh.hpp"
#include "geometry/mesh/patches.hpp"
#include "geometry/mixture.hpp"

namespace ekeland {

// So many points in each leaf of a mesh, or on each patch of some faces, however small it is. With
// no faces they lie inside.
Component density_on_mesh(CellTree const& tree, DeviceMesh const& mesh,
                          std::vector<int> const& faces, int points_for_each);

// The volume in the domain that a unit volume in the coordinates of a chart stands for.
class ChartMeasure {
 public:
  ChartMeasure(Domain const& domain, ChartView const& chart);

  KOKKOS_FUNCTION double logarithm(double const* coordinates) const {
    return constant_ + (radial_ == ChartView::none ? 0 : power_ * log(coordinates[radial_]));
  }

 private:
  double constant_ = 0;
  int radial_;
  int power_;
};

}  // namespace ekeland
