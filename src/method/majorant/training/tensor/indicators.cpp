#include "method/majorant/training/tensor/indicators.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Table;
using tensor::Train;

// The error of a spline of this degree on cells of width 1, for a unit next derivative: the root
// mean square of a Bernoulli polynomial over a factorial.
double spline_constant(int degree) { return M_SQRT2 * std::pow(2 * M_PI, -degree - 1); }

// The root mean square of the rows of a matrix applied along one axis.
std::vector<double> row_norms(Table const& matrix, tensor::SideFactors const& sides, int axis,
                              tensor::Core const& core) {
  auto norms = to_host(row_squares(matrix * sides.around(axis, core).fibres()).entries);
  for (double& square : norms) square = std::sqrt(square);
  return norms;
}

Table first_rows(Table const& a, int count) {
  if (count == a.rows) return a;
  return tensor::tabulated(
      count, a.columns, KOKKOS_LAMBDA(int i, int j) { return a(i, j); });
}

std::vector<GridDatum const*> all_data(SlabData const& data) {
  std::vector<GridDatum const*> all{&data.source, &data.initial, &data.reaction};
  for (auto const& on_faces : data.boundary_values) all.push_back(&on_faces);
  for (auto const& on_faces : data.inflows) all.push_back(&on_faces);
  for (auto const& on_face : data.lagged_inflows) all.push_back(&on_face);
  all.erase(std::remove_if(all.begin(), all.end(),
                           [](GridDatum const* datum) { return datum->values.empty(); }),
            all.end());
  return all;
}

Train weighted_values(SlabGrid const& grid, GridDatum const& datum) {
  auto const roots = grid.for_axes([&](int axis) {
    if (datum.values[axis].size == 1) return tensor::identity(1);
    // A weight that varied within a cell would pass for a feature of the datum.
    SplineSpace const& space = grid.axes[axis];
    auto const middles = tensor::middles_of(space.knots.edges);
    auto weights = space.rule.weights;
    for (std::size_t i = 0; i < weights.size(); ++i)
      weights[i] = std::sqrt(weights[i] / space.weight_at(space.rule.nodes[i]) *
                             space.weight_at(middles[i * middles.size() / weights.size()]));
    // Faces follow the nodes, and each counts whole.
    weights.resize(datum.values[axis].size, 1);
    return tensor::column_of(weights);
  });
  return tensor::scaled(datum.weight, scaled_axes(roots, datum.values));
}

// For each cell, the norm of the part along one Legendre polynomial, of values times the roots of
// their weights.
std::vector<double> legendre_parts(Table const& fibres, int nodes, int degree) {
  auto const unit = tensor::gauss_rule({-1, 1}, nodes);
  std::vector<double> polynomial(nodes);
  for (int i = 0; i < nodes; ++i)
    polynomial[i] =
        std::sqrt((2 * degree + 1) * unit.weights[i]) * std::legendre(degree, unit.nodes[i]);
  int const cells = fibres.rows / nodes;
  Table const parts =
      inner(tensor::column_of(polynomial), fibres.reshaped(nodes, cells * fibres.columns));
  auto norms = to_host(row_squares(parts.reshaped(cells, fibres.columns)).entries);
  for (double& square : norms) square = std::sqrt(square);
  return norms;
}

}  // namespace

CellErrors errors_of_solution(SlabGrid const& grid, Train const& coefficients) {
  double const discount = grid.slab_problem.context().norms.residual_discount;
  bool const has_own_flux = grid.analysis.network_flux;
  std::vector<double> in_time(coefficients[0].left);
  for (std::size_t k = 0; k < in_time.size(); ++k) in_time[k] = 1 / std::sqrt(2.0 * k + 1);
  Train const train = tensor::mapped(
      scaled_rows(tensor::column_of(in_time), tensor::identity(coefficients[0].left)), {},
      coefficients);
  auto const sides_with = [&](double own_discount) {
    return side_factors(scaled_axes(grid.for_axes([&](int axis) {
      auto roots = grid.axes[axis].root_measures();
      auto const centers = grid.axes[axis].centers();
      for (std::size_t i = 0; i < roots.size(); ++i)
        roots[i] *= grid.discount_at(axis, centers[i], own_discount);
      return tensor::column_of(roots);
    }),
                                    train));
  };
  auto const plain_sides = sides_with(0);
  auto const discounted_sides = discount > 0 && !has_own_flux ? sides_with(discount) : plain_sides;

  CellErrors errors;
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    auto const& knots = grid.axes[axis].knots;
    Table const jumps = knots.highest_jumps();
    auto const plain = row_norms(jumps, plain_sides, axis, train[axis]);
    auto const discounted = row_norms(jumps, discounted_sides, axis, train[axis]);
    double const diffusivity = grid.analysis.typical_diffusivity[axis];
    errors.emplace_back(knots.cell_count());
    for (int cell = 0; cell < knots.cell_count(); ++cell) {
      double const width = knots.edges[cell + 1] - knots.edges[cell];
      double const wavenumber = 2 * M_PI / width;
      // Hardy's weight is that of the nearest face, which lies across this axis or another.
      double const own = grid.discount_at(axis, knots.edges[cell] + 0.5 * width, discount);
      double squares = 0;
      int count = 0;
      for (int const edge : {cell, cell + 1}) {
        if (knots.multiplicities[edge] > 1) continue;
        double const derivatives =
            has_own_flux ? plain[edge - 1] * grid.gradient_weight(axis) * wavenumber
                         : std::min(own * plain[edge - 1], discounted[edge - 1]) *
                               grid.residual_weight() * diffusivity * wavenumber * wavenumber;
        squares += std::pow(plain[edge - 1] + derivatives, 2);
        ++count;
      }
      errors.back()[cell] = spline_constant(knots.degree) * std::pow(width, knots.degree) *
                            std::sqrt(squares / std::max(count, 1) *
                                      grid.axes[axis].weight_at(knots.edges[cell] + 0.5 * width) *
                                      width / knots.length());
    }
  }
  return errors;
}

void add_errors_of_data(SlabGrid const& grid, SlabData const& data, CellErrors& errors) {
  int const top = grid.resolution.spline_degree + 1;
  int const nodes = grid.resolution.spline_degree + tensor_thresholds::spare_nodes;
  // Of a smooth function, a spline misses this many times what polynomials on the same cells do.
  double const magnification = spline_constant(top - 1) * std::sqrt(2 * top + 1.0) *
                               std::tgamma(2 * top + 1.0) / std::tgamma(top + 1.0);
  for (GridDatum const* datum : all_data(data)) {
    Train const values =
        tensor::scaled(1 / std::sqrt(datum->values[0].left), weighted_values(grid, *datum));
    auto const sides = side_factors(values);
    for (int axis = 0; axis < grid.dimension(); ++axis) {
      if (values[axis].size == 1) continue;
      Table const fibres =
          first_rows(sides.around(axis, values[axis]).fibres(), grid.axes[axis].nodes.rows);
      auto const highest = legendre_parts(fibres, nodes, top);
      auto const middle = legendre_parts(fibres, nodes, top / 2);
      for (std::size_t cell = 0; cell < highest.size(); ++cell) {
        errors[axis][cell] = std::max(
            errors[axis][cell], std::min(magnification * highest[cell],
                                         tensor_thresholds::error_of_rough_data * middle[cell]));
      }
    }
  }
}

double time_error_of_data(SlabGrid const& grid, SlabData const& data) {
  double total = 0;
  for (GridDatum const* datum : all_data(data)) {
    if (datum != &data.initial)
      total += norm(tensor::mapped(grid.time.remainder, {}, weighted_values(grid, *datum)));
  }
  return total;
}

double total_of(std::vector<double> const& errors) {
  return std::sqrt(std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0));
}

double total_of(CellErrors const& errors) {
  double total = 0;
  for (auto const& of_axis : errors) total = std::hypot(total, total_of(of_axis));
  return total;
}

}  // namespace ekeland::majorant
