#include "geometry/mesh/mesh_density.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "ekeland/core/tiled.hpp"
#include "geometry/mesh/cell_tree.hpp"

namespace ekeland {
namespace {

constexpr int no_face = -1;
// In logarithms. Beyond it the doubles end.
constexpr double largest_log_density = 600;

// Inside, each leaf has one stratum. On faces each patch has.
struct Stratum {
  int leaf;
  Patch patch;
  int solid;
  int own_face;
  // The logarithm of the volume of the outer shape, or of the area of the solid's face.
  double log_measure;
};

struct MeshKernels {
  DeviceMesh mesh;
  DeviceDomain domain;
  ChartMeasure measure;
  Vector<Stratum> strata;
  // For each leaf and one past the last.
  Vector<int> first_strata;
  double tolerance;

  KOKKOS_FUNCTION bool is_within(int leaf, int c, double coordinate) const {
    return coordinate >= mesh.lower(leaf, c) - tolerance &&
           coordinate <= mesh.upper(leaf, c) + tolerance;
  }

  template <class Unit>
  KOKKOS_FUNCTION bool place(Stratum const& stratum, Unit const& unit,
                             Column<double> const& x) const {
    ChartView const& chart = mesh.chart();
    double point[ChartView::most_coordinates]{};
    for (int c = 0; c < chart.count; ++c)
      point[c] = mesh.lower(stratum.leaf, c) + unit(c) * mesh.width(stratum.leaf, c);
    chart.lift(point, x);
    if (stratum.patch.face != no_face) {
      int const c = stratum.patch.coordinate;
      point[c] = stratum.patch.crossing(domain.solid(stratum.solid), stratum.own_face, chart, x);
      // On the edge between two leaves, the point must belong to one.
      if (!is_within(stratum.leaf, c, point[c]) || mesh.leaf_at(point) != stratum.leaf)
        return false;
      chart.lift(point, x);
    }
    double square = 0;
    for (int axis = 0; axis < chart.dimension; ++axis) {
      double const number = unit(ChartView::most_coordinates + axis);
      if (chart.coordinate_of[axis] == ChartView::none) {
        x[axis] = domain.lower(axis) + 2 * number * domain.half_width(axis);
      } else if (chart.coordinate_of[axis] == chart.radial) {
        x[axis] = normal_quantile(number);
        square += x[axis] * x[axis];
      }
    }
    for (int axis = 0; chart.radial != ChartView::none && axis < chart.dimension; ++axis) {
      if (chart.coordinate_of[axis] == chart.radial)
        x[axis] = chart.origin[axis] + point[chart.radial] * x[axis] / sqrt(square);
    }
    return true;
  }

  // The component of a face's normal along a coordinate.
  KOKKOS_FUNCTION double normal(Stratum const& stratum, Column<double> const& x,
                                double const* point) const {
    ChartView const& chart = mesh.chart();
    int const c = stratum.patch.coordinate;
    double sum = 0;
    for (int axis = 0; axis < chart.dimension; ++axis) {
      if (chart.coordinate_of[axis] != c) continue;
      sum += domain.solid(stratum.solid).outward_normal(stratum.own_face, x, axis) *
             (c == chart.radial ? (x[axis] - chart.origin[axis]) / point[c] : 1);
    }
    return sum;
  }

  KOKKOS_FUNCTION double density(int face, Column<double> const& x) const {
    double point[ChartView::most_coordinates]{};
    mesh.chart().coordinates(x, point);
    int const leaf = mesh.leaf_at(point);
    if (leaf == DeviceMesh::outside) return 0;
    for (int k = first_strata(leaf); k < first_strata(leaf + 1); ++k) {
      Stratum const& stratum = strata(k);
      if (stratum.patch.face != face) continue;
      double density =
          face == no_face ? 1 : greater(stratum.patch.side * normal(stratum, x, point), 0.0);
      for (int c = 0; c < mesh.chart().count; ++c) {
        if (face == no_face || c != stratum.patch.coordinate) density /= mesh.width(leaf, c);
      }
      return density / strata.extent_int(0) *
             exp(lesser(stratum.log_measure - measure.logarithm(point), +largest_log_density));
    }
    return 0;
  }
};

struct PlaceKernel {
  MeshKernels kernels;
  Sample sample;
  PointRange range;
  RandomStream random;

  KOKKOS_FUNCTION void operator()(int p) const {
    int const index = range.first + p - range.begin;
    int const count = kernels.strata.extent_int(0);
    double const position = (index + random.uniform(index, 0)) / range.count;
    Stratum const& stratum = kernels.strata(lesser(static_cast<int>(position * count), count - 1));
    sample.faces(p) = stratum.patch.face;
    sample.weights(p) = kernels.place(
        stratum, [&](int i) { return random.uniform(index, i + 1); },
        Column<double>(sample.points, p));
  }
};

struct DensityKernel {
  MeshKernels kernels;
  Sample sample;
  double factor;
  Vector<double> sums;

  KOKKOS_FUNCTION void operator()(int p) const {
    if (sample.weights(p) > 0)
      sums(p) += factor * kernels.density(sample.faces(p), Column<double>(sample.points, p));
  }
};

class MeshDensity final : public PointDensity {
 public:
  MeshDensity(MeshKernels kernels, bool is_on_faces)
      : kernels_(std::move(kernels)), is_on_faces_(is_on_faces) {}

  bool is_for(bool faces) const override { return faces == is_on_faces_; }

  void place(Sample const& sample, PointRange range, RandomStream random) const override {
    Kokkos::parallel_for("ekeland::geometry::place_on_mesh", Range(range.begin, range.end),
                         PlaceKernel{kernels_, sample, range, random});
  }
  void add_densities(Sample const& sample, double factor,
                     Vector<double> const& sums) const override {
    Kokkos::parallel_for("ekeland::geometry::mesh_densities", Range(0, sample.size()),
                         DensityKernel{kernels_, sample, factor, sums});
  }

 private:
  MeshKernels kernels_;
  bool is_on_faces_;
};

}  // namespace

ChartMeasure::ChartMeasure(Domain const& domain, ChartView const& chart)
    : radial_(chart.radial), power_(chart.radial_axes - 1) {
  if (radial_ != ChartView::none)
    constant_ =
        M_LN2 + 0.5 * chart.radial_axes * std::log(M_PI) - std::lgamma(0.5 * chart.radial_axes);
  for (int axis = 0; axis < chart.dimension; ++axis) {
    if (chart.coordinate_of[axis] == ChartView::none)
      constant_ += std::log(2 * domain.half_width(axis));
  }
}

Component density_on_mesh(CellTree const& tree, DeviceMesh const& mesh,
                          std::vector<int> const& faces, int points_for_each) {
  Composite const& composite = *composite_of(tree.domain());
  std::vector<Stratum> strata;
  std::vector<int> firsts{0};
  for (int const cell : tree.leaves()) {
    int const leaf = static_cast<int>(firsts.size()) - 1;
    if (faces.empty())
      strata.push_back({leaf, {no_face, 0, 1}, 0, 0, composite.geometry_of_solid(0).log_volume()});
    for (Patch const& patch : faces.empty() ? std::vector<Patch>() : patches_in(tree, cell)) {
      if (!std::binary_search(faces.begin(), faces.end(), patch.face)) continue;
      FaceRecord const& record = composite.record(patch.face);
      Geometry const& owner = composite.geometry_of_solid(record.solid);
      strata.push_back(
          {leaf, patch, record.solid, record.own_face,
           owner.log_volume() + std::log(owner.face_area_over_volume(record.own_face))});
    }
    firsts.push_back(static_cast<int>(strata.size()));
  }
  if (strata.empty()) return {tile_points};
  MeshKernels kernels{mesh,
                      DeviceDomain(tree.domain()),
                      {tree.domain(), tree.chart().view()},
                      to_device<Stratum>("ekeland::geometry::strata", strata),
                      to_device<int>("ekeland::geometry::first_strata", firsts),
                      composite.view().tolerance};
  return Component::of(std::make_shared<MeshDensity>(std::move(kernels), !faces.empty()),
                       round_up(points_for_each * static_cast<int>(strata.size()), tile_points));
}

}  // namespace ekeland
