#include "method/majorant/training/tensor/equilibrated_flux.hpp"

#include <algorithm>
#include "method/majorant/training/tensor/thresholds.hpp"
#include "optimize/tensor/sweeps.hpp"

namespace ekeland::majorant {
namespace {

using tensor::Table;
using tensor::Train;

// Raviart and Thomas' pair on one axis. The divergence lies in the broken splines, which jump where
// the data may. The flux along the axis lies in their integrals, and the other components in the
// broken ones.
struct FluxAxis {
  SplineSpace broken;
  SplineSpace integrals;
  // From values at the nodes to the best broken spline.
  Table fit{};
  // The same for values that still lack the weight of the weak form.
  Table weighted_fit{};
  // Likewise for the flux, with ends that are 0 where the data give them; and the splines that set
  // those.
  Table flux_fit{};
  Table end_splines[2]{};
  // From a flux to the broken spline that is its derivative.
  Table derivative{};
  // From a residual to the flux that removes most of it for its gap.
  Table correction{};
  tensor::Eigenpairs modes{};
};

FluxAxis flux_axis(SlabGrid const& grid, SlabData const& data, int axis) {
  tensor::Knots broken = grid.axes[axis].knots;
  for (int& count : broken.multiplicities) count = count > 1 ? broken.degree + 1 : 1;
  tensor::Knots integrals = broken;
  integrals.multiplicities.front() = integrals.multiplicities.back() = ++integrals.degree + 1;
  int const nodes = broken.degree + tensor_thresholds::spare_nodes;
  FluxAxis own{{broken, nodes}, {integrals, nodes}};
  own.fit = tensor::solved(own.broken.mass, own.broken.load);
  own.derivative = own.fit * own.integrals.slopes;

  std::vector<double> weights;
  for (double const x : own.broken.rule.nodes) weights.push_back(grid.axes[axis].weight_at(x));
  own.weighted_fit = scaled_columns(own.fit, weights);

  auto resistances = to_host(data.mean_diffusivities[axis].entries);
  for (std::size_t i = 0; i < resistances.size(); ++i)
    resistances[i] = own.broken.rule.weights[i] / (weights[i] * resistances[i]);
  Table const load = transposed(scaled_rows(tensor::column_of(resistances), own.integrals.values));
  Table const mass = load * own.integrals.values;
  Table const free =
      grid.analysis.is_periodic(axis)
          ? integrals.periodic_basis(1)
          : own.integrals.without_ends(!grid.is_dirichlet(Geometry::lower_face(axis)),
                                       !grid.is_dirichlet(Geometry::upper_face(axis)));
  own.flux_fit = scaled_columns(fit_within(free, mass, load), weights);
  for (int const side : {0, 1}) {
    Table const end = own.integrals.end(side == 1);
    own.end_splines[side] = grid.axes[axis].end_weight(side == 1) * broken.length() *
                            (end - fit_within(free, mass, mass * end));
  }
  auto const& loss = grid.slab_problem.context().loss_weights;
  Table const coupling = own.broken.load * own.integrals.slopes;
  own.correction = 2 * loss.residual / loss.gap * fit_within(free, mass, transposed(coupling));
  Table const stiffness = coupling * own.correction;
  own.modes = eigenbasis([&](Table const& basis) { return inner(basis, stiffness * basis); },
                         own.broken.mass, tensor::identity(own.broken.size()));
  return own;
}

class FluxBuilder {
 public:
  FluxBuilder(SlabGrid const& grid, SlabData const& data, Train const& coefficients)
      : grid_(grid), data_(data), solution_(coefficients) {
    for (int axis = 0; axis < grid.dimension(); ++axis)
      axes_.push_back(flux_axis(grid, data, axis));
    fits_ = grid.for_axes([&](int axis) { return axes_[axis].weighted_fit; });
    embeddings_ = grid.for_axes([&](int axis) { return fits_[axis] * grid.axes[axis].values; });
  }

  std::vector<tensor::SplineTrain> build(std::function<bool()> const& may_go_on) const {
    std::vector<Train> fluxes(grid_.dimension());
    for (int axis = 0; axis < grid_.dimension(); ++axis) fluxes[axis] = fitted_flux(axis);
    Train const residual = remaining_residual(fluxes, may_go_on);
    std::vector<tensor::SplineTrain> fields;
    for (int axis = 0; axis < grid_.dimension(); ++axis) {
      std::vector<tensor::Knots> knots;
      knots.reserve(grid_.dimension());
      for (int other = 0; other < grid_.dimension(); ++other)
        knots.push_back(space_of(axis, other).knots);
      Train const correction = along(axis, axes_[axis].correction, residual);
      fields.emplace_back(knots, compressed(axis, tensor::sum({fluxes[axis], correction})),
                          grid_.order);
    }
    return fields;
  }

 private:
  SplineSpace const& space_of(int component, int axis) const {
    return axis == component ? axes_[axis].integrals : axes_[axis].broken;
  }
  static Train along(int axis, Table const& map, Train train) {
    if (!train.empty()) train[axis] = mapped_axis(map, train[axis]);
    return train;
  }

  // At the nodes, for each Legendre polynomial. With -1 it is the value.
  Train slope_along(int axis) const {
    return tensor::mapped({}, grid_.for_axes([&](int other) {
      return other == axis ? grid_.axes[other].slopes : grid_.axes[other].values;
    }),
                          solution_);
  }

  // In the broken splines.
  Train fitted_product(Train const& field, Train const& coefficient) const {
    if (coefficient.empty()) return {};
    if (coefficient[0].left == 1)
      return tensor::mapped({}, fits_, entrywise_product(field, coefficient));
    return tensor::mapped(
        grid_.time.projection, fits_,
        entrywise_product(tensor::mapped(grid_.time.values, {}, field), coefficient));
  }

  Train fitted_flux(int axis) const {
    auto maps = fits_;
    maps[axis] = axes_[axis].flux_fit;
    std::vector<Train> parts{tensor::mapped(
        {}, maps, entrywise_product(slope_along(axis), data_.diffusivity_along(axis)))};
    if (!data_.lagged_fluxes.empty())
      parts.push_back(tensor::mapped(grid_.time.projection, maps, data_.lagged_fluxes[axis]));
    // The spline that sets the inflow through a face across this axis, and 0 for the other faces.
    auto const inflow_spline = [&](int face) {
      int const across = Geometry::axis_of_pair(face);
      if (across != axis) return tensor::filled(fits_[across].rows, 1, 0);
      return face == Geometry::upper_face(axis) ? axes_[axis].end_splines[1]
                                                : -1.0 * axes_[axis].end_splines[0];
    };
    maps[axis] = 0.0 * maps[axis];
    auto inflows = data_.inflows;
    inflows.insert(inflows.end(), data_.lagged_inflows.begin(), data_.lagged_inflows.end());
    for (GridDatum const& inflow : inflows) {
      if (std::any_of(inflow.faces.begin(), inflow.faces.end(),
                      [&](int face) { return Geometry::axis_of_pair(face) == axis; }))
        parts.push_back(
            tensor::mapped(grid_.time.projection, inflow.maps(maps, inflow_spline), inflow.values));
    }
    for (int const face : {Geometry::lower_face(axis), Geometry::upper_face(axis)}) {
      double const transfer = transfer_of(grid_, face);
      if (transfer == 0) continue;
      auto traces = embeddings_;
      traces[axis] = -transfer * outer(inflow_spline(face),
                                       grid_.axes[axis].end(face == Geometry::upper_face(axis)));
      parts.push_back(tensor::mapped({}, traces, solution_));
    }
    return tensor::sum(parts);
  }

  // The residual r that the best correction leaves solves (1 + divergence of correction) r =
  // residual.
  Train remaining_residual(std::vector<Train> const& fluxes,
                           std::function<bool()> const& may_go_on) const {
    int const modes = solution_[0].left;
    Table const rates = grid_.time.projection * grid_.time.rates;
    std::vector<Train> parts{
        data_.mass.empty() ? tensor::mapped(rates, embeddings_, solution_)
                           : fitted_product(tensor::mapped(rates, {}, slope_along(-1)), data_.mass),
        tensor::mapped(grid_.time.projection, fits_, data_.reaction.values),
        tensor::mapped(-1.0 * grid_.time.projection, fits_, data_.source.values)};
    if (!data_.rates.empty()) parts.push_back(fitted_product(slope_along(-1), data_.rates));
    for (int axis = 0; axis < static_cast<int>(data_.drift.size()); ++axis)
      parts.push_back(fitted_product(slope_along(axis), data_.drift[axis]));
    for (int axis = 0; axis < grid_.dimension(); ++axis)
      parts.push_back(along(axis, -1.0 * axes_[axis].derivative, fluxes[axis]));
    auto const onto_modes = grid_.for_axes(
        [&](int axis) { return inner(axes_[axis].modes.vectors, axes_[axis].broken.mass); });
    auto const eigenvalues =
        grid_.for_axes([&](int axis) { return tensor::column_of(axes_[axis].modes.values); });
    auto const squares =
        grid_.for_axes([&](int axis) { return scaled_rows(eigenvalues[axis], eigenvalues[axis]); });
    double const tolerance =
        tensor_thresholds::accuracy_of_sweeps * grid_.resolution.accuracy / grid_.residual_weight();
    Train const residual =
        tensor::rounded(tensor::mapped({}, onto_modes, tensor::sum(parts)), tolerance);
    tensor::TrainSystem const system{
        tensor::kronecker_sum(tensor::identity(modes), {}, eigenvalues, true),
        {},
        residual,
        tensor::kronecker_sum(tensor::identity(modes), {}, squares, true)};
    return tensor::mapped(
        {}, grid_.for_axes([&](int axis) { return axes_[axis].modes.vectors; }),
        solve_by_sweeps(system, {},
                        {tolerance, tensor_thresholds::most_core_entries, grid_.random, may_go_on})
            .solution);
  }

  // Rounds with the coefficients scaled to what they add to the residual.
  Train compressed(int component, Train const& flux) const {
    std::vector<Table> scales;
    std::vector<Table> inverses;
    for (int axis = 0; axis < grid_.dimension(); ++axis) {
      auto factors = space_of(component, axis).root_measures();
      double const length = grid_.axes[axis].knots.length();
      if (axis == component) {
        for (double& root : factors) root = 2 * grid_.residual_weight() / (root * length);
      }
      scales.push_back(tensor::column_of(factors));
      for (double& factor : factors) factor = 1 / factor;
      inverses.push_back(tensor::column_of(factors));
    }
    return scaled_axes(
        inverses, tensor::rounded(scaled_axes(scales, flux), tensor_thresholds::accuracy_of_sweeps *
                                                                 grid_.resolution.accuracy));
  }

  SlabGrid const& grid_;
  SlabData const& data_;
  Train const& solution_;
  std::vector<FluxAxis> axes_;
  std::vector<Table> fits_;
  // From the splines of the solution to the broken ones.
  std::vector<Table> embeddings_;
};

}  // namespace

std::vector<tensor::SplineTrain> equilibrated_flux(SlabGrid const& grid, SlabData const& data,
                                                   Train const& coefficients,
                                                   std::function<bool()> const& may_go_on) {
  return FluxBuilder(grid, data, coefficients).build(may_go_on);
}

}  // namespace ekeland::majorant
