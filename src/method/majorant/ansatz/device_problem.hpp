#pragma once

#include <vector>

#include "ekeland/expression/device_expression.hpp"
#include "ekeland/geometry/device_domain.hpp"
#include "geometry/composite/composite_view.hpp"
#include "method/majorant/ansatz/equation.hpp"

namespace ekeland::majorant {

struct FaceData {
  BoundaryType type;
  double coefficient;
  double area_over_volume;
  bool is_insulated;
  bool depends_on_time;
  // Along the axis across it, if it is flat.
  double position;
  FaceRecord record;
};

// Far from its bulk a density underflows. What lies there then has no weight.
constexpr double least_capacity_factor = 1e-280;

// The data of an equation for kernels. The method divides it by the mean of the capacity.
struct DeviceProblem {
  DeviceDomain domain;
  double inverse_capacity;
  DeviceExpression capacity_factor;
  DeviceExpression initial_condition;
  DeviceExpression source;
  DeviceExpression reaction;
  DeviceExpressionList conductivity;
  DeviceExpressionList drift;
  DeviceExpressionList boundary_values;
  DeviceExpressionList outflows;
  DeviceExpressionList interface_levels;
  Vector<FaceData> faces;
  bool has_depth;
  bool has_reaction;
  bool has_outflows;
  bool capacity_varies;
  bool has_steep_capacity;
  // With x, and with t or u.
  bool conductivity_varies;
  bool conductivity_changes;
  // For what does not depend on the site's time or value.
  double typical_value;

  explicit DeviceProblem(Equation const& problem);

  template <class Point>
  KOKKOS_FUNCTION double drift_along(int axis, double t, Point const& x) const {
    return drift(drift.size() > 1 ? axis : 0, t, x);
  }
};

}  // namespace ekeland::majorant
