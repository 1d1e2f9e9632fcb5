#pragma once

// The registry of shapes. Code that depends on the shape is an overload for its tag, in a file of
// that shape, so a shape that lacks one cannot take another's formulas.

#include "ekeland/expression/code.hpp"

namespace ekeland {

enum class Shape { box, ball, cylinder };

namespace shapes {

struct Box {};
struct Ball {};
// A ball along all axes but one. The kernels of a ball allow for such a flat axis.
struct Cylinder : Ball {};

// Calls the visitor with the tag of the shape, on the host or in a kernel.
#if defined(__NVCC__)
#pragma nv_exec_check_disable
#endif
template <class Visitor>
EKELAND_FORMULA_FUNCTION auto visit(Shape shape, Visitor const& visitor) {
  if (shape == Shape::ball) return visitor(Ball{});
  if (shape == Shape::cylinder) return visitor(Cylinder{});
  return visitor(Box{});
}

}  // namespace shapes
}  // namespace ekeland
