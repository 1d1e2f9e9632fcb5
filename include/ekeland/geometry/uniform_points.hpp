#pragma once

#include "ekeland/core/random.hpp"
#include "ekeland/geometry/device_domain.hpp"

namespace ekeland {

// Indexed (axis, point): independent uniform points inside, and after them uniform points on the
// boundary, which the faces share by area.
Matrix<double> uniform_points(Domain const& domain, int interior_count, int boundary_count,
                              RandomStream random);

// This rank's share of the interior ones of those points, and then its share of the others.
Matrix<double> own_uniform_points(Domain const& domain, int interior_count, int boundary_count,
                                  RandomStream random);

// Between that layout and host arrays that hold one point after another.
Matrix<double> points_to_device(std::vector<double> const& points, int dimension);
std::vector<double> points_to_host(Matrix<double> const& points);

}  // namespace ekeland
