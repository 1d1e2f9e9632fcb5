#pragma once

#include "ekeland/expression/device_expression.hpp"
#include "ekeland/geometry/device_domain.hpp"
#include "geometry/composite/composite_view.hpp"

namespace ekeland {

class Composite;

// The holes and parts of a domain, for kernels.
struct DeviceComposite {
  struct Where {
    DeviceExpressionList const& formulas;

    template <class Point>
    KOKKOS_FUNCTION double operator()(int part, Point const& x) const {
      return formulas(part, 0, x);
    }
  };

  // The view points into the domain too.
  DeviceComposite(Composite const& composite, DeviceDomain on_device);

  KOKKOS_FUNCTION Where where() const { return {parts}; }

  DeviceDomain domain;
  DeviceExpressionList parts;
  Vector<FaceRecord> faces;
  Vector<int> indices;
  // As in Composite.
  Vector<double> exposed_shares;
  Vector<double> inner_point;
  double fill;
  CompositeView view;
};

}  // namespace ekeland
