#include "method/majorant/bound/resistances.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/shapes/geometry.hpp"
#include "problem/search.hpp"

namespace ekeland::majorant {
namespace {

constexpr int resistance_cells = 256;

// At least the integral of the capacity times the resistance to the face, on every line across it.
double relaxation_time(Problem const& problem, int face, double transfer) {
  FacePlane const plane = geometry_of(problem.domain).plane_of(face);
  double const width = 2 * problem.domain.half_width(plane.axis) / resistance_cells;
  auto box = bounding_box(problem.domain);
  double resistance = 1 / transfer;
  double time = 0;
  for (int cell = 0; cell < resistance_cells; ++cell) {
    double const middle = plane.position + plane.inwards * (cell + 0.5) * width;
    box[plane.axis] = {middle - 0.5 * width, middle + 0.5 * width};
    double const conductivity =
        problem.conductivity_along(plane.axis).enclose({0, problem.final_time}, box.data()).lower;
    if (!(conductivity > 0)) return HUGE_VAL;
    resistance += width / conductivity;
    time += width * resistance * problem.capacity *
            problem.capacity_factor.enclose({}, box.data()).upper;
  }
  return time;
}

}  // namespace

double eigenvalue_by_resistances(Problem const& problem, std::vector<double> const& transfers) {
  if (!is_whole_box(problem.domain) || problem.capacity_factor.is_constant()) return 0;
  double sum = 0;
  for (int axis = 0; axis < problem.dimension(); ++axis) {
    double least = HUGE_VAL;
    for (int const face : {Geometry::lower_face(axis), Geometry::upper_face(axis)}) {
      if (transfers[face] > 0)
        least = std::min(least, relaxation_time(problem, face, transfers[face]));
    }
    sum += 1 / least;
  }
  return sum;
}

}  // namespace ekeland::majorant
