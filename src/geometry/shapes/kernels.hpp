#pragma once

// What kernels know of a shape. Each shape overloads, for its tag:
//
//   normal_axes(shape, domain, face)              those along which the normal may not be 0
//   outward_normal(shape, domain, face, x, axis)
//   distance_to_face(shape, domain, face, x)
//   depth(shape, domain, x), and its derivatives along an axis, depth_slope and depth_curvature
//   place(shape, component, face, unit, x)        false if the point missed the domain
//   density(shape, component, at, points, faces)  over the uniform one

#include "geometry/shapes/ball_kernels.hpp"
#include "geometry/shapes/box_kernels.hpp"
