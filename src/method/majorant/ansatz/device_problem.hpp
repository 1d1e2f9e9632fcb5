#pragma once

#include <vector>

#include "ekeland/expression/device_expression.hpp"
#include "ekeland/geometry/device_domain.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland::majorant {

struct FaceData {
  BoundaryType type;
  double coefficient;
  double area_over_volume;
  bool is_insulated;
  bool depends_on_time;
  // Along the axis across it, if it is flat.
  double position;
};

// The data of a problem for kernels. The method works with the equation divided by the capacity.
struct DeviceProblem {
  DeviceDomain domain;
  double inverse_capacity;
  DeviceExpression initial_condition;
  DeviceExpression source;
  DeviceExpression potential;
  DeviceExpressionList conductivity;
  DeviceExpressionList boundary_values;
  DeviceExpressionList interface_levels;
  Vector<FaceData> faces;
  bool has_depth;
  bool has_potential;
  bool conductivity_varies;

  explicit DeviceProblem(Problem const& problem);
};

}  // namespace ekeland::majorant
