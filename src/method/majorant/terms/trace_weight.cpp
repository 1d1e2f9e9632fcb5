#include <cmath>

#include "method/majorant/terms/chords.hpp"
#include "method/majorant/terms/term.hpp"

namespace ekeland::majorant {
namespace {

// In each plane of two axes, so that some direction leads out of a sharp wedge.
constexpr int directions_in_2d = 16;
constexpr int directions_in_3d = 8;

// The sum of e e^T over them is a multiple of the identity, as the constants assume.
std::vector<shapes::Direction> directions_for(int dimension) {
  std::vector<shapes::Direction> directions;
  int const planes = dimension == 2 ? 1 : dimension == 3 ? 3 : 0;
  int const count = dimension == 2 ? directions_in_2d : directions_in_3d;
  for (int plane = 0; plane < planes; ++plane) {
    for (int k = 0; k < count; ++k) {
      double const angle = M_PI * k / count;
      directions.push_back(
          {plane, (plane + 1) % dimension, 2 * k == count ? 0 : std::cos(angle), std::sin(angle)});
    }
  }
  for (int axis = 0; planes == 0 && axis < dimension; ++axis)
    directions.push_back(shapes::Direction::of_axis(axis));
  return directions;
}

struct TraceKernel {
  DeviceComposite composite;
  Vector<FaceData> faces;
  Vector<shapes::Direction> directions;
  double long_chord;
  Sample sample;
  Vector<double> weights;

  KOKKOS_FUNCTION void operator()(int p) const {
    Column<double> const x(sample.points, p);
    FaceRecord const& record = faces(sample.faces(p)).record;
    shapes::Solid const& solid = composite.view.solid(record.solid);
    double sum = 0;
    for (int k = 0; sample.weights(p) > 0 && k < directions.extent_int(0); ++k) {
      shapes::Direction e = directions(k);
      double const cosine = record.orientation() *
                            (e.along_first * solid.outward_normal(record.own_face, x, e.first) +
                             e.along_second * solid.outward_normal(record.own_face, x, e.second));
      if (cosine == 0) continue;
      if (cosine > 0) e = {e.first, e.second, -e.along_first, -e.along_second};
      RayHit const hit = composite.view.first_hit(x, e, record.solid);
      bool const counts_whole =
          hit.distance >= long_chord || is_dirichlet(composite, faces, x, e, hit);
      sum += fabs(cosine) * (counts_whole ? 1 : hit.distance / long_chord);
    }
    weights(p) = sum * solid.dimension / directions.extent_int(0);
  }
};

}  // namespace

Vector<double> trace_weights(TermContext const& context, Sample const& sample) {
  if (!context.composite) return {};
  auto weights = unset_vector<double>("ekeland::majorant::trace_weights", sample.size());
  auto const directions = to_device<shapes::Direction>(
      "ekeland::majorant::directions", directions_for(context.analysis.dimension()));
  Kokkos::parallel_for("ekeland::majorant::trace_weights", Range(0, sample.size()),
                       TraceKernel{*context.composite, context.problem.faces, directions,
                                   context.analysis.constants->long_chord(), sample, weights});
  return weights;
}

}  // namespace ekeland::majorant
