#include "method/majorant/training/tensor/spline_rounding.hpp"

#include <cmath>
#include "method/majorant/training/tensor/thresholds.hpp"
#include "optimize/tensor/rounding.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Table;

// The square of what one axis adds to the defects of a change, for the given splines: inside the
// domain, and on its faces.
Table defects_along(SlabGrid const& grid, int axis, Table const& splines) {
  SplineSpace const& space = grid.axes[axis];
  auto const& context = grid.slab_problem.context();
  double const diffusivity = grid.analysis.typical_diffusivity[axis];
  bool const has_own_flux = grid.analysis.network_flux;
  std::vector<double> factors;
  for (std::size_t i = 0; i < space.rule.nodes.size(); ++i) {
    factors.push_back(std::sqrt(space.rule.weights[i]) *
                      (has_own_flux ? grid.gradient_weight(axis)
                                    : grid.residual_weight() * diffusivity *
                                          grid.discount_at(axis, space.rule.nodes[i],
                                                           context.norms.residual_discount)));
  }
  Table const inside =
      scaled_rows(tensor::column_of(factors),
                  space.knots.basis_at(space.nodes, has_own_flux ? 1 : 2) * splines);
  Table squares = inner(inside, inside);
  for (int const face : {Geometry::lower_face(axis), Geometry::upper_face(axis)}) {
    if (grid.analysis.is_periodic(axis)) continue;
    bool const is_dirichlet = grid.is_dirichlet(face);
    Table const trace =
        space.knots.basis_at(tensor::column_of({grid.analysis.geometry().plane_of(face).position}),
                             is_dirichlet || has_own_flux ? 0 : 1) *
        splines;
    double const weight = is_dirichlet || has_own_flux
                              ? 1
                              : context.loss_weights.flux * grid.length() * diffusivity *
                                    diffusivity / space.knots.length();
    squares = squares + weight * inner(trace, trace);
  }
  return squares;
}

}  // namespace

tensor::Train rounded_splines(SlabGrid const& grid, tensor::Train const& coefficients,
                              double tolerance) {
  if (grid.dimension() < least_high_dimension || coefficients.empty()) return coefficients;
  // To coordinates in which the norm is the root mean square, and back.
  auto const roots = grid.for_axes([&](int axis) {
    auto weights = grid.axes[axis].rule.weights;
    for (double& weight : weights) weight = std::sqrt(weight);
    return triangular_factor(scaled_rows(tensor::column_of(weights), grid.axes[axis].values));
  });
  auto const inverses = grid.for_axes(
      [&](int axis) { return tensor::solved(grid.axes[axis].mass, transposed(roots[axis])); });
  double const weight = grid.residual_weight() / grid.length();
  Table const rates = weight * grid.time.derivative * grid.time.from_legendre;
  auto const norm = tensor::kronecker_sum(
      tensor::identity(rates.rows) + inner(rates, rates), {},
      grid.for_axes([&](int axis) { return defects_along(grid, axis, inverses[axis]); }), false);
  return tensor::mapped({}, inverses,
                        rounded_in(norm, tensor::mapped({}, roots, coefficients), tolerance));
}

}  // namespace ekeland::majorant
