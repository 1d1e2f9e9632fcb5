#pragma once

#include <Kokkos_Core.hpp>
#include <vector>

#include "ekeland/expression/expression.hpp"
#include "ekeland/expression/interpreter.hpp"

namespace ekeland {

// A formula for kernels, which capture it by value. A Point is anything whose x[i] gives
// coordinate i, from 0; only the coordinates that the formula names are read.
class DeviceExpression {
 public:
  // Zero everywhere.
  DeviceExpression() = default;
  explicit DeviceExpression(Expression const& expression);

  template <class Point>
  KOKKOS_FUNCTION double operator()(double t, Point const& x, double u = 0) const {
    return arithmetic::interpret(code_.data(), code_.extent_int(0),
                                 arithmetic::RealInputs<Point>{t, x, u});
  }

  template <class Point>
  KOKKOS_FUNCTION Jet jet(Variable variable, double t, Point const& x, double u = 0) const {
    return arithmetic::interpret(code_.data(), code_.extent_int(0),
                                 arithmetic::JetInputs<Point>{variable, t, x, u});
  }

 private:
  Kokkos::View<Instruction*, Kokkos::LayoutRight> code_;
};

// Formulas that a kernel chooses among: one for each face, or the diagonal of a tensor.
class DeviceExpressionList {
 public:
  DeviceExpressionList() = default;
  explicit DeviceExpressionList(std::vector<Expression> const& expressions);

  KOKKOS_FUNCTION int size() const { return ranges_.extent_int(0); }

  template <class Point>
  KOKKOS_FUNCTION double operator()(int index, double t, Point const& x, double u = 0) const {
    return arithmetic::interpret(code_.data() + ranges_(index).begin, ranges_(index).size,
                                 arithmetic::RealInputs<Point>{t, x, u});
  }

  template <class Point>
  KOKKOS_FUNCTION Jet jet(int index, Variable variable, double t, Point const& x,
                          double u = 0) const {
    return arithmetic::interpret(code_.data() + ranges_(index).begin, ranges_(index).size,
                                 arithmetic::JetInputs<Point>{variable, t, x, u});
  }

  // Public because nvcc allows no private type in the arguments of a kernel template.
  struct CodeRange {
    int begin;
    int size;
  };

 private:
  Kokkos::View<Instruction*, Kokkos::LayoutRight> code_;
  Kokkos::View<CodeRange*, Kokkos::LayoutRight> ranges_;
};

}  // namespace ekeland
