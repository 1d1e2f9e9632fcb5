#include "ekeland/geometry/uniform_points.hpp"

#include "ekeland/core/ranks.hpp"
#include "geometry/composite/composite.hpp"
#include "geometry/composite/device_composite.hpp"

namespace ekeland {
namespace {

Vector<double> cumulative_face_shares(Domain const& domain) {
  std::vector<double> shares(domain.face_count());
  double const total = domain.boundary_area_over_volume();
  double sum = 0;
  for (int face = 0; face < domain.face_count(); ++face) {
    sum += domain.face_area_over_volume(face);
    shares[face] = sum / total;
  }
  return to_device<double>("ekeland::geometry::face_shares", shares);
}

// Between the layout of the kernels and one point after another.
void transpose(Matrix<double> const& points, Vector<double> const& in_a_row, bool fills_points) {
  Kokkos::parallel_for(
      "ekeland::geometry::transpose_points", Range(0, points.extent_int(1)), KOKKOS_LAMBDA(int p) {
        for (int axis = 0; axis < points.extent_int(0); ++axis) {
          double& entry = in_a_row(p * points.extent(0) + axis);
          fills_points ? points(axis, p) = entry : entry = points(axis, p);
        }
      });
}

// Draws each point again until it lies in the domain, or on the face that it was meant for.
struct RedrawKernel {
  DeviceComposite composite;
  Matrix<double> points;
  Vector<int> faces;
  Vector<int> indices;
  RandomStream random;

  KOKKOS_FUNCTION void operator()(int p) const {
    Column<double> const x(points, p);
    for (std::uint32_t tries = 0;; ++tries) {
      RandomStream const own = random.fork(tries);
      auto const unit = [&](int component) { return own.uniform(indices(p), component); };
      if (faces(p) == FaceRecord::none) {
        composite.domain.place_inside(unit, x);
        if (composite.view.contains(x)) return;
        continue;
      }
      FaceRecord const& record = composite.faces(faces(p));
      shapes::Solid const& solid = composite.view.solid(record.solid);
      shapes::visit(solid.shape, [&](auto shape) {
        shapes::place_on_face(shape, solid, record.own_face, unit, x);
      });
      if (composite.view.is_on_face(faces(p), x, composite.where())) return;
    }
  }
};

Matrix<double> some_points(Domain const& domain, int interior_count, ranks::Share interior,
                           int boundary_count, ranks::Share boundary, RandomStream random) {
  Matrix<double> points("ekeland::geometry::points", domain.dimension(),
                        interior.size + boundary.size);
  DeviceDomain const region(domain);
  auto const shares = cumulative_face_shares(domain);
  Composite const* const composite = composite_of(domain);
  std::size_t const redrawn = composite != nullptr ? points.extent(1) : 0;
  auto const faces = unset_vector<int>("ekeland::geometry::faces", redrawn);
  auto const indices = unset_vector<int>("ekeland::geometry::indices", redrawn);
  Kokkos::parallel_for(
      "ekeland::geometry::uniform_points", Range(0, points.extent_int(1)), KOKKOS_LAMBDA(int p) {
        int const on_boundary = boundary.begin + p - interior.size;
        int const index = p < interior.size ? interior.begin + p : interior_count + on_boundary;
        auto const unit = [&](int component) { return random.uniform(index, component); };
        int face = FaceRecord::none;
        if (p >= interior.size) {
          double const share = (on_boundary + unit(region.dimension + 1)) / boundary_count;
          face = 0;
          while (face + 1 < shares.extent_int(0) && share > shares(face)) ++face;
        }
        if (redrawn > 0) {
          faces(p) = face;
          indices(p) = index;
        } else if (face == FaceRecord::none) {
          region.place_inside(unit, Column<double>(points, p));
        } else {
          region.place_on_face(face, unit, Column<double>(points, p));
        }
      });
  if (composite != nullptr) {
    Kokkos::parallel_for("ekeland::geometry::redraw", Range(0, points.extent_int(1)),
                         RedrawKernel{{*composite, region}, points, faces, indices, random});
  }
  return points;
}

}  // namespace

DeviceDomain::DeviceDomain(Domain const& domain)
    : shape(domain.shape()),
      dimension(domain.dimension()),
      lower(to_device<double>("ekeland::geometry::lower", domain.lower())),
      upper(to_device<double>("ekeland::geometry::upper", domain.upper())),
      outer(geometry_of(domain).solid()),
      depth_count(ekeland::depth_count(domain)) {
  std::vector<double> centers(dimension);
  std::vector<double> half_widths(dimension);
  for (int axis = 0; axis < dimension; ++axis) {
    centers[axis] = domain.center(axis);
    half_widths[axis] = domain.half_width(axis);
  }
  center = to_device<double>("ekeland::geometry::center", centers);
  half_width = to_device<double>("ekeland::geometry::half_width", half_widths);
  outer.lowers = lower.data();
  outer.uppers = upper.data();
  if (domain.hole_count() == 0) return;
  std::vector<shapes::Solid> solids(composite_of(domain)->view().holes,
                                    composite_of(domain)->view().holes + domain.hole_count());
  hole_bounds =
      unset_vector<double>("ekeland::geometry::hole_bounds", 2 * solids.size() * dimension);
  std::vector<double> bounds;
  for (shapes::Solid& solid : solids) {
    for (double const** const side : {&solid.lowers, &solid.uppers}) {
      bounds.insert(bounds.end(), *side, *side + dimension);
      *side = hole_bounds.data() + bounds.size() - dimension;
    }
  }
  copy_to_device(hole_bounds, bounds);
  holes = to_device<shapes::Solid>("ekeland::geometry::holes", solids);
}

Matrix<double> uniform_points(Domain const& domain, int interior_count, int boundary_count,
                              RandomStream random) {
  return some_points(domain, interior_count, {0, interior_count}, boundary_count,
                     {0, boundary_count}, random);
}

Matrix<double> own_uniform_points(Domain const& domain, int interior_count, int boundary_count,
                                  RandomStream random) {
  return some_points(domain, interior_count, ranks::share_of(interior_count), boundary_count,
                     ranks::share_of(boundary_count), random);
}

Matrix<double> points_to_device(std::vector<double> const& points, int dimension) {
  auto view =
      unset_matrix<double>("ekeland::geometry::points", dimension, points.size() / dimension);
  transpose(view, to_device<double>("ekeland::geometry::points_in_a_row", points), true);
  return view;
}

std::vector<double> points_to_host(Matrix<double> const& points) {
  auto const in_a_row = unset_vector<double>("ekeland::geometry::points_in_a_row", points.size());
  transpose(points, in_a_row, false);
  return to_host(in_a_row);
}

}  // namespace ekeland
