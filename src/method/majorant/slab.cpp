#include "method/majorant/slab.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "method/majorant/field.hpp"

namespace ekeland::majorant {
namespace {

// Bounds the work space, however many points are asked for. Here and elsewhere a count is no power
// of two, which would put all coordinates of a point into one cache set.
constexpr int most_points = 2056;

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
        fields.residuals(first + p) =
            residual_of(field, problem, x, fields.residuals(first + p)) / problem.inverse_capacity;
      });
}

Matrix<double> columns_from(Matrix<double> const& points, int first) {
  int const count = std::min(most_points, points.extent_int(1) - first);
  if (count == points.extent_int(1)) return points;
  Matrix<double> part(Kokkos::view_alloc(Kokkos::WithoutInitializing, "ekeland::majorant::part"),
                      points.extent(0), count);
  Kokkos::parallel_for(
      "ekeland::majorant::part", Range(0, part.extent_int(0) * count),
      KOKKOS_LAMBDA(int i) { part(i / count, i % count) = points(i / count, first + i % count); });
  return part;
}

}  // namespace

Slab::Slab(DeviceProblem const& problem, Ansatz ansatz, SmoothWeights weights)
    : problem_(&problem),
      ansatz_(std::move(ansatz)),
      weights_(std::move(weights)),
      network_(weights_, problem.domain.dimension) {}

void Slab::store(Archive& archive, std::string const& prefix) const {
  ansatz_.store(archive, prefix);
  weights().store(archive, prefix);
}

Slab Slab::restore(Archive const& archive, std::string const& prefix, Problem const& problem,
                   DeviceProblem const& on_device) {
  auto const ansatz = Ansatz::restore(archive, prefix, problem.domain.face_count());
  auto const weights = SmoothWeights::restore(archive, prefix, problem.dimension());
  if (weights.output.rows != ansatz.fields(problem.dimension()) * ansatz.modes()) {
    throw InputError("the stored network " + prefix + " does not fit the problem");
  }
  return {on_device, ansatz, weights};
}

SmoothWeights Slab::weights() const {
  SmoothWeights current = weights_;
  current.set_parameters(to_host(network_.parameters()));
  return current;
}

std::vector<SharpPlane> Slab::sharp_planes(Domain const& domain) const {
  auto planes = ekeland::sharp_planes(weights_.inputs, domain);
  for (int face = 0; face < domain.face_count(); ++face) {
    double const width = ansatz_.face_widths[face];
    if (width == 0 || std::isinf(width)) continue;
    auto const& side = face % 2 == 0 ? domain.lower() : domain.upper();
    planes.push_back(domain.shape() == Shape::ball ? SharpPlane{domain.dimension(), 0, width}
                                                   : SharpPlane{face / 2, side[face / 2], width});
  }
  return planes;
}

std::vector<ProductProfile> Slab::products(Domain const& domain, int cells) const {
  if (domain.shape() != Shape::box) return {};
  auto products = product_features(weights(), domain, cells);
  // The bias of the output multiplies the envelope alone.
  products.emplace_back(domain.dimension(), std::vector<double>(cells, 1.0));
  for (int axis = 0; axis < domain.dimension(); ++axis) {
    bool const below = std::isinf(ansatz_.face_widths[2 * axis]);
    bool const above = std::isinf(ansatz_.face_widths[2 * axis + 1]);
    for (int cell = 0; (below || above) && cell < cells; ++cell) {
      double const way = ((below ? cell : cells - 1 - cell) + 0.5) / cells;
      double const wave = std::sin(way * (below && above ? M_PI : M_PI_2));
      for (auto& product : products) product[axis][cell] *= wave;
    }
  }
  return products;
}

Slab Slab::with_degree(int degree) const {
  Ansatz ansatz = ansatz_;
  ansatz.degree = degree;
  SmoothWeights current = weights();
  int const fields = ansatz.fields(problem_->domain.dimension);
  Affine output(fields * ansatz.modes(), current.feature_count());
  for (int field = 0; field < fields; ++field) {
    std::copy_n(current.output.row(field * ansatz_.modes()),
                std::min(ansatz.modes(), ansatz_.modes()) * (output.columns + 1),
                output.row(field * ansatz.modes()));
  }
  current.output = output;
  return {*problem_, ansatz, current};
}

Slab Slab::continued(double time, Ansatz const& ansatz, std::vector<Input> const& inputs) const {
  SmoothWeights current = weights();
  int const fields = ansatz.fields(problem_->domain.dimension);
  Affine output(fields * ansatz.modes(), current.feature_count());
  double const s = std::clamp(2 * (time - ansatz_.start) / ansatz_.length() - 1, -1.0, 1.0);
  for (int field = 0; field < fields; ++field) {
    double const scale =
        field == 0 ? ansatz_.amplitude / ansatz.amplitude : ansatz_.flux_scale / ansatz.flux_scale;
    for (int k = 0; k < ansatz_.modes(); ++k) {
      double const factor = scale * std::legendre(k, s);
      for (int j = 0; j <= output.columns; ++j) {
        output.row(field * ansatz.modes())[j] +=
            factor * current.output.row(field * ansatz_.modes() + k)[j];
      }
    }
  }
  current.output = output;
  current.inputs = inputs;
  return {*problem_, ansatz, current};
}

void Slab::evaluate(double time, Matrix<double> const& points, SlabFields const& fields,
                    Sites& sites) const {
  Order const order = fields.residuals.size() > 0   ? interior_order()
                      : fields.gradients.size() > 0 ? Order::gradient
                                                    : Order::value;
  problem_->source.tabulate({points, time}, fields.residuals);
  for (int first = 0; first < points.extent_int(1); first += most_points) {
    auto const part = columns_from(points, first);
    sites.place(*problem_, ansatz_, network_, part, order, TimeRule::instant(time));
    sites.evaluate(network_, network_.parameters());
    read_fields(*problem_, sites.view(), part, fields, first);
  }
}

std::vector<Vector<double>> Slab::values(std::vector<double> const& times,
                                         Matrix<double> const& points, Sites& sites) const {
  std::vector<Vector<double>> values(times.size());
  for (auto& row : values) row = Vector<double>("ekeland::majorant::values", points.extent(1));
  for (int first = 0; !times.empty() && first < points.extent_int(1); first += most_points) {
    auto const part = columns_from(points, first);
    sites.place(*problem_, ansatz_, network_, part, Order::value, TimeRule::instant(times[0]));
    sites.evaluate(network_, network_.parameters());
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (i > 0) sites.set_times(*problem_, ansatz_, part, TimeRule::instant(times[i]));
      read_fields(*problem_, sites.view(), part, {values[i]}, first);
    }
  }
  return values;
}

}  // namespace ekeland::majorant
