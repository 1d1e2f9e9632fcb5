#include "method/majorant/ansatz/tensor_slab.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "geometry/shapes/geometry.hpp"
#include "geometry/train_density.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Core;
using tensor::Knots;
using tensor::SplineTrain;

// Of the extent. A wider cell gets enough of the uniform points.
constexpr double widest_sharp_cell = 1.0 / 128;
// The points at a plane thin out with the distance. They serve a cell up to this many of its widths
// away.
constexpr double served_distance = 16;
// A density has this many cells along an axis at least. It cuts each cell of the splines once more
// for each of these steps in the root of the dimension.
constexpr int least_density_cells = 24;
constexpr double axes_for_a_part = 2.5;
constexpr double grading_of_ends = 3;

std::string field_prefix(std::string const& prefix, std::size_t field) {
  return prefix + "field" + std::to_string(field) + "/";
}

// The narrowest cells, such that every other narrow one is near to one of them. At a face or a
// repeated knot, a spline can be narrower than its cell by the factor of its degree. The gap
// between a flux and a gradient that disagree there is narrower by its square.
void add_sharp_cells(Knots const& knots, int axis, bool has_flux, std::vector<SharpPlane>& planes) {
  std::vector<SharpPlane> cells;
  for (int cell = 0; cell < knots.cell_count(); ++cell) {
    double const width = knots.edges[cell + 1] - knots.edges[cell];
    int const edge = knots.multiplicities[cell + 1] > knots.multiplicities[cell] ? cell + 1 : cell;
    bool const is_repeated = knots.multiplicities[edge] > 1;
    if (has_flux && is_repeated)
      cells.push_back({axis, knots.edges[edge], width / (knots.degree * knots.degree)});
    if (width <= widest_sharp_cell * knots.length())
      cells.push_back({axis, knots.edges[edge], is_repeated ? width / knots.degree : width});
  }
  std::stable_sort(cells.begin(), cells.end(),
                   [](auto const& a, auto const& b) { return a.width < b.width; });
  for (SharpPlane const& cell : cells) {
    auto const serves = [&](SharpPlane const& plane) {
      return plane.axis == axis &&
             std::abs(plane.position - cell.position) <= served_distance * cell.width;
    };
    if (std::none_of(planes.begin(), planes.end(), serves)) planes.push_back(cell);
  }
}

// Each cell in equal parts, of which the first and the last are graded towards the ends.
std::vector<double> density_edges(std::vector<double> const& cells, int parts) {
  std::vector<double> edges;
  for (std::size_t cell = 0; cell + 1 < cells.size(); ++cell) {
    for (int part = 0; part < parts; ++part)
      edges.push_back(cells[cell] + (cells[cell + 1] - cells[cell]) * part / parts);
  }
  edges.push_back(cells.back());
  for (int level = 1; level < TrainDensity::end_cells; ++level) {
    edges.insert(edges.begin() + 1, edges[0] + (edges[1] - edges[0]) / grading_of_ends);
    edges.insert(edges.end() - 1,
                 edges.back() - (edges.back() - edges.end()[-2]) / grading_of_ends);
  }
  // Rounding can merge the finest.
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

// The faults of a density along all axes multiply, so its cells shrink as the axes grow in number.
TrainDensities densities_of(SplineTrain const& train) {
  int const parts = 1 + static_cast<int>(std::sqrt(train.axes().size()) / axes_for_a_part);
  std::vector<std::vector<double>> edges;
  std::vector<tensor::Table> bases;
  for (Knots const& knots : train.axes()) {
    int const own_parts = std::max(parts, blocks_of(least_density_cells, knots.cell_count()));
    auto const& own = edges.emplace_back(density_edges(knots.edges, own_parts));
    bases.push_back(knots.basis_at(tensor::column_of(tensor::middles_of(own)), 0));
  }
  auto const values = tensor::mapped({}, bases, train.coefficients());
  return {std::make_shared<TrainDensity const>(train.coordinates(), edges, values, false),
          std::make_shared<TrainDensity const>(train.coordinates(), edges, values, true)};
}

class TensorNetwork final : public SpatialNetwork {
 public:
  TensorNetwork(std::vector<SplineTrain> fields, std::vector<bool> vanishes)
      : fields_(std::move(fields)), vanishes_(std::move(vanishes)) {
    std::vector<Input> coordinates(fields_[0].axes().size());
    for (std::size_t axis = 0; axis < coordinates.size(); ++axis)
      coordinates[axis].axis = static_cast<int>(axis);
    inputs_ = to_device<Input>("ekeland::majorant::inputs", coordinates);
  }

  SplineTrain const& solution() const { return fields_[0]; }

  Vector<Input> const& inputs() const override { return inputs_; }
  int output_count() const override {
    return static_cast<int>(fields_.size()) * solution().output_count();
  }
  // The divergence takes one slope of each component of the flux.
  void evaluate(NetworkBatch const& batch, Tiled const& outputs) const override {
    for (int field = 0; field < static_cast<int>(fields_.size()); ++field) {
      fields_[field].evaluate(batch, outputs, field * solution().output_count(),
                              field == 0 ? SplineTrain::all_axes : field - 1);
    }
  }
  // The last core depends on all that came before it in a sweep.
  std::vector<double> parameters() const override {
    std::vector<double> numbers;
    for (SplineTrain const& field : fields_) {
      for (Knots const& knots : field.axes())
        numbers.insert(numbers.end(), knots.edges.begin(), knots.edges.end());
      for (Core const& core : field.coefficients())
        numbers.push_back(tensor::dot(core.tall(), core.tall()));
      auto const last = to_host(field.coefficients().back().entries);
      numbers.insert(numbers.end(), last.begin(), last.end());
    }
    return numbers;
  }

  std::vector<SharpPlane> sharp_planes(Domain const& domain) const override {
    std::vector<SharpPlane> planes;
    for (int axis = 0; axis < domain.dimension(); ++axis)
      add_sharp_cells(solution().knots_along(axis), axis, fields_.size() > 1, planes);
    return planes;
  }
  std::vector<std::vector<double>> cell_edges() const override {
    std::vector<std::vector<double>> edges(solution().axes().size());
    for (std::size_t k = 0; k < edges.size(); ++k)
      edges[solution().coordinates()[k]] = solution().axes()[k].edges;
    return edges;
  }
  TrainDensities densities() const override {
    if (densities_.empty() && static_cast<int>(solution().axes().size()) >= least_high_dimension)
      densities_ = densities_of(solution());
    return densities_;
  }
  // Without densities of its own, a train that lives on a tiny share of the domain is taken for the
  // product of its root mean squares over all other axes.
  std::vector<ProductProfile> products(Domain const& domain, int cells) const override {
    if (!densities().empty()) return {};
    std::vector<tensor::Table> bases;
    for (int const axis : solution().coordinates()) {
      std::vector<double> middles(cells);
      for (int cell = 0; cell < cells; ++cell)
        middles[cell] = domain.lower()[axis] + domain.half_width(axis) * (2 * cell + 1) / cells;
      bases.push_back(solution().knots_along(axis).basis_at(tensor::column_of(middles), 0));
    }
    auto const values = tensor::mapped({}, bases, solution().coefficients());
    auto const sides = tensor::side_factors(values);
    ProductProfile profile(values.size());
    for (int k = 0; k < domain.dimension(); ++k) {
      auto& factor = profile[solution().coordinates()[k]];
      factor = column_sizes(transposed(sides.around(k, values[k]).fibres()));
      double const largest = *std::max_element(factor.begin(), factor.end());
      if (!(largest > 0 && std::isfinite(largest))) return {};
      for (double& value : factor) value /= largest;
    }
    return {profile};
  }
  int possible_fronts() const override { return 0; }
  tensor::Table front_arguments(Matrix<double> const& /*points*/,
                                Vector<double> const& /*depths*/) const override {
    return {};
  }
  bool vanishes_on(int face) const override { return vanishes_[face]; }

  void store(Archive& archive, std::string const& prefix) const override {
    for (std::size_t field = 0; field < fields_.size(); ++field)
      fields_[field].store(archive, field_prefix(prefix, field));
  }

 private:
  std::vector<SplineTrain> fields_;
  std::vector<bool> vanishes_;
  Vector<Input> inputs_;
  // Made on demand, since most networks are never certified.
  mutable TrainDensities densities_;
};

// An end's coefficient, as a combination of those of three B-splines.
struct EndRule {
  double own = 1;
  double second = 0;
  double last_but_one = 0;
};

Core with_ends(Core const& core, EndRule lower, EndRule upper, bool upper_is_lower) {
  int const last = core.size - 1;
  return core.with_entries(tensor::tabulated(
      core.left, core.size * core.right, KOKKOS_LAMBDA(int a, int fibre) {
        int const b = fibre / core.size;
        int const i = upper_is_lower && fibre % core.size == last ? 0 : fibre % core.size;
        if (i != 0 && i != last) return core(a, i, b);
        EndRule const rule = i == 0 ? lower : upper;
        return rule.own * core(a, i, b) + rule.second * core(a, 1, b) +
               rule.last_but_one * core(a, last - 1, b);
      }));
}

// How many of the value and the slope must be continuous along an axis.
int continuity_of(int field, int axis, Ansatz const& ansatz) {
  if (field == 0) return ansatz.network_flux ? 1 : 2;
  return field - 1 == axis ? 1 : 0;
}

bool fits(SplineTrain const& train, int field, Domain const& domain, Ansatz const& ansatz,
          SplineTrain const& solution) {
  if (train.output_count() != ansatz.modes()) return false;
  for (int axis = 0; axis < domain.dimension(); ++axis) {
    Knots const& knots = train.knots_along(axis);
    int const most = knots.degree + 1 - continuity_of(field, axis, ansatz);
    if (knots.edges.front() != domain.lower()[axis] || knots.edges.back() != domain.upper()[axis] ||
        knots.edges != solution.knots_along(axis).edges || knots.size() < 4 ||
        std::any_of(knots.multiplicities.begin() + 1, knots.multiplicities.end() - 1,
                    [&](int count) { return count > most; })) {
      return false;
    }
  }
  return true;
}

std::shared_ptr<SpatialNetwork const> conforming(Problem const& problem, Ansatz const& ansatz,
                                                 std::vector<SplineTrain> const& fields) {
  auto const& domain = problem.domain;
  auto const refuse = [] { throw InputError("a Tensor network does not fit the problem"); };
  if (!geometry_of(domain).is_product() || !ansatz.kink_heights.empty() ||
      static_cast<int>(fields.size()) != ansatz.fields(domain.dimension()))
    refuse();
  std::vector<bool> vanishes(domain.face_count());
  for (int face = 0; face < domain.face_count(); ++face)
    vanishes[face] = ansatz.lift_face != Ansatz::no_face &&
                     problem.condition_on(face).type == BoundaryType::dirichlet;
  std::vector<SplineTrain> tied;
  for (int field = 0; field < static_cast<int>(fields.size()); ++field) {
    if (!fits(fields[field], field, domain, ansatz, fields[0])) refuse();
    auto cores = fields[field].coefficients();
    for (int k = 0; k < domain.dimension(); ++k) {
      int const axis = fields[field].coordinates()[k];
      auto const& edges = fields[field].axes()[k].edges;
      int const continuity = continuity_of(field, axis, ansatz);
      bool const is_tied =
          continuity > 0 &&
          problem.condition_on(Geometry::lower_face(axis)).type == BoundaryType::periodic;
      EndRule lower{field == 0 && vanishes[Geometry::lower_face(axis)] ? 0.0 : 1.0};
      EndRule const upper{field == 0 && vanishes[Geometry::upper_face(axis)] ? 0.0 : 1.0};
      if (is_tied && continuity == 2) {
        double const first = edges[1] - edges[0];
        double const last = edges.back() - edges[edges.size() - 2];
        lower = {0, last / (first + last), first / (first + last)};
      }
      cores[k] = with_ends(cores[k], lower, upper, is_tied);
    }
    tied.emplace_back(fields[field].axes(), cores, fields[field].coordinates());
  }
  return std::make_shared<TensorNetwork>(tied, vanishes);
}

}  // namespace

TensorSlab::TensorSlab(Problem const& problem, DeviceProblem const& on_device, Ansatz const& ansatz,
                       std::vector<SplineTrain> const& fields)
    : Slab(on_device, ansatz, conforming(problem, ansatz, fields)) {}

bool TensorSlab::is_stored(Archive const& archive, std::string const& prefix) {
  return archive.count(field_prefix(prefix, 0) + "axis0/knots") > 0;
}

TensorSlab TensorSlab::restore(Archive const& archive, std::string const& prefix,
                               Problem const& problem, DeviceProblem const& on_device) {
  auto const ansatz = Ansatz::restore(archive, prefix, problem.domain.face_count());
  std::vector<SplineTrain> fields;
  fields.reserve(ansatz.fields(problem.dimension()));
  for (int field = 0; field < ansatz.fields(problem.dimension()); ++field)
    fields.push_back(
        SplineTrain::restore(archive, field_prefix(prefix, field), problem.dimension()));
  return {problem, on_device, ansatz, fields};
}

SplineTrain const& TensorSlab::solution_of(Slab const& slab) {
  return dynamic_cast<TensorNetwork const&>(slab.network()).solution();
}

}  // namespace ekeland::majorant
