#include "method/majorant/training/tensor/galerkin_system.hpp"

#include <algorithm>

#include "method/majorant/ansatz/tensor_slab.hpp"
#include "method/majorant/training/tensor/dirichlet_lift.hpp"
#include "method/majorant/training/tensor/spline_rounding.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {

using tensor::Table;
using tensor::Train;
using tensor::TrainOperator;

namespace {

// The starting state with one leading entry, mapped from its integrals with the B-splines.
Train mapped_start(SlabGrid const& grid, SlabData const& data,
                   std::function<Table(int axis, Table const& integrals)> const& map) {
  Slab const* const previous = grid.slab_problem.context().previous;
  if (previous == nullptr)
    return tensor::mapped({},
                          grid.for_axes([&](int axis) { return map(axis, grid.axes[axis].load); }),
                          data.initial.values);
  auto const& before = TensorSlab::solution_of(*previous);
  auto const maps = grid.for_axes(
      [&](int axis) { return map(axis, grid.axes[axis].mixed_mass(before.axes()[axis])); });
  return tensor::mapped(tensor::filled(1, before.output_count(), previous->ansatz().amplitude),
                        maps, before.coefficients());
}

}  // namespace

GalerkinSystem::GalerkinSystem(SlabGrid const& grid, SlabData const& data)
    : grid_(grid), data_(data), lift_(dirichlet_lift(grid, data)) {
  for (int axis = 0; axis < grid.dimension(); ++axis)
    axes_.push_back(axis_operator(grid, data, axis));
  start_ = mapped_start(grid, data, [&](int axis, Table const& integrals) {
    return inner(axes_[axis].modes.vectors, integrals);
  });
}

std::vector<Table> GalerkinSystem::loads() const {
  return grid_.for_axes([&](int axis) { return axes_[axis].load; });
}
std::vector<Table> GalerkinSystem::modes() const {
  return grid_.for_axes([&](int axis) { return axes_[axis].modes.vectors; });
}
std::vector<Table> GalerkinSystem::splines() const {
  return grid_.for_axes([&](int axis) { return tensor::identity(grid_.axes[axis].size()); });
}

Train GalerkinSystem::starting_splines() const {
  return mapped_start(grid_, data_, [&](int axis, Table const& integrals) {
    return tensor::solved(grid_.axes[axis].mass, integrals);
  });
}

Train GalerkinSystem::coefficients(Train const& unknown) const {
  Train whole = tensor::sum({tensor::mapped(grid_.time.to_legendre, modes(), unknown), lift_});
  if (!lift_.empty())
    return rounded_splines(grid_, whole,
                           tensor_thresholds::accuracy_of_rounding * grid_.resolution.accuracy);
  if (!whole.empty()) return whole;
  return tensor::product_train(
      tensor::filled(grid_.time.start.rows, 1, 0),
      grid_.for_axes([&](int axis) { return tensor::filled(grid_.axes[axis].size(), 1, 1); }));
}

Table GalerkinSystem::of_rates(std::vector<double> const& rates) const {
  return grid_.length() * grid_.time.load *
         scaled_rows(tensor::column_of(rates), grid_.time.values * grid_.time.to_legendre);
}

TrainOperator GalerkinSystem::operator_on(std::vector<Table> const& trials, bool are_modes,
                                          std::vector<double> const& rates) const {
  auto const between = [&](int axis, Table const& matrix) {
    return inner(axes_[axis].modes.vectors, matrix * trials[axis]);
  };
  auto const masses = grid_.for_axes(
      [&](int axis) { return are_modes ? Table() : between(axis, grid_.axes[axis].mass); });
  auto const stiffnesses = grid_.for_axes([&](int axis) {
    return between(axis, axes_[axis].is_coupled ? axes_[axis].of_faces : axes_[axis].stiffness);
  });
  Table const leading =
      data_.mass.empty() ? grid_.time.derivative + of_rates(rates) : of_rates(rates);
  TrainOperator op = tensor::kronecker_sum(leading, masses, stiffnesses, false);
  for (auto const& term : coupled_diffusion(grid_, data_, axes_, trials)) add(op, term);
  CoefficientOperators const others(grid_, data_, axes_, trials);
  if (!data_.mass.empty()) add(op, others.mass(grid_.time.derivative));
  for (auto const& term : others.lower_terms()) add(op, term);
  return op;
}

Train GalerkinSystem::face_side(GridDatum const& inflow) const {
  auto const face_load = [&](int face) {
    int const across = Geometry::axis_of_pair(face);
    bool const is_upper = face == Geometry::upper_face(across);
    return grid_.axes[across].end_weight(is_upper) *
           inner(axes_[across].modes.vectors, grid_.axes[across].end(is_upper));
  };
  return tensor::mapped(grid_.length() * grid_.time.load, inflow.maps(loads(), face_load),
                        inflow.values);
}

std::shared_ptr<tensor::PlaneSolver const> GalerkinSystem::plane_solver(
    TrainOperator const& matrix, Table const& leading) const {
  std::optional<TrainOperator> mass;
  if (!data_.mass.empty())
    mass = CoefficientOperators(grid_, data_, axes_, modes()).mass(tensor::identity(1));
  // With one polynomial, its mean eigenvalue is the leading matrix itself, whatever that is.
  return tensor::PlaneSolver::make(matrix, leading.rows == 1 ? tensor::identity(1) : leading,
                                   {strips_of(grid_, axes_[0], 0), strips_of(grid_, axes_[1], 1)},
                                   tensor_thresholds::most_factor_entries, mass ? &*mass : nullptr);
}

tensor::TrainSystem GalerkinSystem::equations(std::vector<double> const& rates) const {
  std::vector<Train> sides{
      tensor::mapped(grid_.length() * grid_.time.load, loads(), data_.source.values)};
  if (!grid_.analysis.problem.is_steady) {
    sides.push_back(
        data_.mass.empty()
            ? tensor::mapped(grid_.time.start, {}, start_)
            : applied(CoefficientOperators(grid_, data_, axes_, splines()).mass(grid_.time.start),
                      starting_splines()));
  }
  for (GridDatum const& inflow : data_.inflows) sides.push_back(face_side(inflow));
  if (!lift_.empty())
    sides.push_back(applied(operator_on(splines(), false, rates),
                            tensor::mapped(-1.0 * grid_.time.from_legendre, {}, lift_)));

  Table const leading = grid_.time.derivative + of_rates(rates);
  Table const of_field = grid_.length() * std::max(mean_over(grid_, data_.rates), 0.0) *
                         tensor::identity(leading.rows);
  auto const eigenvalues =
      grid_.for_axes([&](int axis) { return tensor::column_of(axes_[axis].modes.values); });
  tensor::TrainSystem system{tensor::kronecker_sum(leading + of_field, {}, eigenvalues, true),
                             {},
                             tensor::sum(sides),
                             error_norm(grid_, axes_)};
  auto const has_any = [](std::vector<Train> const& trains) {
    return std::any_of(trains.begin(), trains.end(),
                       [](Train const& train) { return !train.empty(); });
  };
  bool const is_coupled =
      !data_.mass.empty() || std::any_of(axes_.begin(), axes_.end(),
                                         [](AxisOperator const& axis) { return axis.is_coupled; });
  if (is_coupled || !data_.rates.empty() || has_any(data_.drift) || has_any(data_.transfers))
    system.matrix = operator_on(modes(), true, rates);
  if (system.matrix && is_coupled && grid_.dimension() == 2 && !has_any(data_.drift))
    system.plane =
        plane_solver(*system.matrix, data_.mass.empty() ? leading : grid_.time.derivative);
  return system;
}

// The operator has taken the transfers times w, so they come back here.
Train GalerkinSystem::lagged_side(Train const& coefficients) const {
  std::vector<Train> sides;
  for (GridDatum const& inflow : data_.lagged_inflows) sides.push_back(face_side(inflow));
  for (int const face : grid_.analysis.flux_faces) {
    if (coefficients.empty() || data_.transfers[face].empty()) continue;
    sides.push_back(applied(CoefficientOperators(grid_, data_, axes_, splines()).transfer(face),
                            tensor::mapped(grid_.time.from_legendre, {}, coefficients)));
  }
  for (int axis = 0; axis < static_cast<int>(data_.lagged_fluxes.size()); ++axis) {
    SplineSpace const& space = grid_.axes[axis];
    auto maps = loads();
    maps[axis] = transposed(scaled_rows(space.weights, space.slopes * axes_[axis].modes.vectors));
    sides.push_back(
        tensor::mapped(-grid_.length() * grid_.time.load, maps, data_.lagged_fluxes[axis]));
  }
  return tensor::sum(sides);
}

}  // namespace ekeland::majorant
