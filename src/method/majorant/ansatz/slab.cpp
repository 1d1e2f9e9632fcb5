#include "method/majorant/ansatz/slab.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/shapes/geometry.hpp"
#include "method/majorant/ansatz/envelope.hpp"
#include "method/majorant/ansatz/field.hpp"

namespace ekeland::majorant {
namespace {

// Bounds the work space, however many points are asked for. Here and elsewhere a count is no power
// of two, which would put all coordinates of a point into one cache set.
constexpr int least_part = 2056;
// A GPU needs more points at once to be busy, and has room for so many coordinates.
constexpr int coordinates_of_a_part = EKELAND_GPU ? 1 << 17 : 0;

int part_size(int dimension) {
  return least_part * std::max(1, coordinates_of_a_part / (dimension * least_part));
}

// The residuals hold the source on entry.
void read_fields(DeviceProblem const& problem, SiteView const& view, Matrix<double> const& points,
                 SlabFields const& fields, int first) {
  Kokkos::parallel_for(
      "ekeland::majorant::fields", Range(0, points.extent_int(1)), KOKKOS_LAMBDA(int p) {
        Field const field(view, p, 0);
        if (fields.values.size() > 0) fields.values(first + p) = field.value();
        if (fields.envelopes.size() > 0) fields.envelopes(first + p) = field.envelope();
        for (int axis = 0; axis < fields.gradients.extent_int(0); ++axis) {
          fields.gradients(axis, first + p) = field.slope(axis);
        }
        if (fields.residuals.size() == 0) return;
        Column<double> const x(points, p);
        fields.residuals(first + p) = residual_of(field, problem, x, fields.residuals(first + p)) *
                                      field.capacity_factor() / problem.inverse_capacity;
      });
}

Matrix<double> columns_from(Matrix<double> const& points, int first) {
  int const count = std::min(part_size(points.extent_int(0)), points.extent_int(1) - first);
  if (count == points.extent_int(1)) return points;
  auto part = unset_matrix<double>("ekeland::majorant::part", points.extent(0), count);
  Kokkos::parallel_for(
      "ekeland::majorant::part", Range(0, part.extent_int(0) * count),
      KOKKOS_LAMBDA(int i) { part(i / count, i % count) = points(i / count, first + i % count); });
  return part;
}

}  // namespace

Slab::Slab(DeviceProblem const& problem, Ansatz ansatz,
           std::shared_ptr<SpatialNetwork const> network)
    : problem_(&problem), ansatz_(std::move(ansatz)), network_(std::move(network)) {}

void Slab::store(Archive& archive, std::string const& prefix) const {
  ansatz_.store(archive, prefix);
  network_->store(archive, prefix);
}

std::vector<SharpPlane> Slab::sharp_planes(Domain const& domain) const {
  auto planes = network_->sharp_planes(domain);
  for (int face = 0; face < domain.face_count(); ++face) {
    double const width = ansatz_.face_widths[face];
    FacePlane const plane = geometry_of(domain).plane_of(face);
    if (width > 0 && width != whole_domain) planes.push_back({plane.axis, plane.position, width});
  }
  return planes;
}

std::vector<ProductProfile> Slab::products(Domain const& domain, int cells) const {
  auto products = network_->products(domain, cells);
  auto const envelope = shapes::visit(domain.shape(), [&](auto shape) {
    return envelope_factors(shape, ansatz_.face_widths, cells);
  });
  for (auto& product : products) {
    for (std::size_t axis = 0; axis < envelope.size(); ++axis) {
      for (int cell = 0; cell < cells; ++cell) product[axis][cell] *= envelope[axis][cell];
    }
  }
  // The bias of the output multiplies the envelope alone.
  if (!envelope.empty()) products.push_back(envelope);
  return products;
}

void Slab::evaluate(double time, Matrix<double> const& points, SlabFields const& fields,
                    Sites& sites) const {
  evaluate(std::vector{time}, points, {fields}, sites);
}

void Slab::evaluate(std::vector<double> const& times, Matrix<double> const& points,
                    std::vector<SlabFields> const& fields, Sites& sites) const {
  if (times.empty()) return;
  Order const order = fields[0].residuals.size() > 0   ? interior_order()
                      : fields[0].gradients.size() > 0 ? Order::gradient
                                                       : Order::value;
  for (std::size_t i = 0; i < times.size(); ++i)
    problem_->source.tabulate({points, times[i]}, fields[i].residuals);
  for (int first = 0; first < points.extent_int(1); first += part_size(points.extent_int(0))) {
    auto const part = columns_from(points, first);
    sites.place(*problem_, ansatz_, *network_, part, order, TimeRule::instant(times[0]));
    sites.evaluate(*network_);
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (i > 0) sites.set_times(*problem_, ansatz_, part, TimeRule::instant(times[i]));
      read_fields(*problem_, sites.view(), part, fields[i], first);
    }
  }
}

std::vector<Vector<double>> Slab::values(std::vector<double> const& times,
                                         Matrix<double> const& points, Sites& sites) const {
  std::vector<Vector<double>> values(times.size());
  std::vector<SlabFields> fields(times.size());
  for (std::size_t i = 0; i < times.size(); ++i)
    fields[i].values = values[i] =
        unset_vector<double>("ekeland::majorant::values", points.extent(1));
  evaluate(times, points, fields, sites);
  return values;
}

}  // namespace ekeland::majorant
