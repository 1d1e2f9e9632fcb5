#pragma once

#include <Kokkos_Core.hpp>
#include <vector>

#include "ekeland/core/views.hpp"
#include "ekeland/expression/expression.hpp"
#include "ekeland/expression/interpreter.hpp"

namespace ekeland {

// Where a formula is tabulated: at each column of `points`, at one time or at several.
struct Events {
  Matrix<double> points;
  double time = 0;
  // If not empty: equally many for each point, point by point. It may be where the values go.
  Vector<double> times{};
};

// Code on the device, with the tables that it points into.
struct DeviceCode {
  DeviceCode() = default;
  explicit DeviceCode(std::vector<Instruction> code);

  Vector<Instruction> steps;
  Vector<Polyline> polylines;
  Vector<double> numbers;
};

// A formula for kernels, which capture it by value. A Point is anything whose x[i] gives
// coordinate i, from 0; only the coordinates that the formula names are read.
class DeviceExpression {
 public:
  // Zero everywhere.
  DeviceExpression() = default;
  explicit DeviceExpression(Expression const& expression);

  template <class Point>
  KOKKOS_FUNCTION double operator()(double t, Point const& x, double u = 0) const {
    return arithmetic::interpret(code_.steps.data(), code_.steps.extent_int(0),
                                 arithmetic::RealInputs<Point>{t, x, u});
  }

  template <class Point>
  KOKKOS_FUNCTION Jet jet(Variable variable, double t, Point const& x, double u = 0) const {
    return arithmetic::interpret(code_.steps.data(), code_.steps.extent_int(0),
                                 arithmetic::JetInputs<Point>{variable, t, x, u});
  }

  // Called from the host. On a CPU it is several times faster than a call for each value.
  void tabulate(Events const& events, Vector<double> const& values,
                KernelStyle style = default_kernel_style) const;

 private:
  DeviceCode code_;
};

// Formulas that a kernel chooses among: one for each face, or the diagonal of a tensor.
class DeviceExpressionList {
 public:
  DeviceExpressionList() = default;
  explicit DeviceExpressionList(std::vector<Expression> const& expressions);

  KOKKOS_FUNCTION int size() const { return ranges_.extent_int(0); }

  template <class Point>
  KOKKOS_FUNCTION double operator()(int index, double t, Point const& x, double u = 0) const {
    return arithmetic::interpret(code_.steps.data() + ranges_(index).begin, ranges_(index).size,
                                 arithmetic::RealInputs<Point>{t, x, u});
  }

  template <class Point>
  KOKKOS_FUNCTION Jet jet(int index, Variable variable, double t, Point const& x,
                          double u = 0) const {
    return arithmetic::interpret(code_.steps.data() + ranges_(index).begin, ranges_(index).size,
                                 arithmetic::JetInputs<Point>{variable, t, x, u});
  }

  // As in DeviceExpression, with the index of a formula for each point.
  void tabulate(Vector<int> const& indices, Events const& events, Vector<double> const& values,
                KernelStyle style = default_kernel_style) const;

  // Public because nvcc allows no private type in the arguments of a kernel template.
  struct CodeRange {
    int begin;
    int size;
  };

 private:
  DeviceCode code_;
  Vector<CodeRange> ranges_;
};

}  // namespace ekeland
