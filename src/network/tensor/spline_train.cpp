#include "network/tensor/spline_train.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/reduce.hpp"
#include "network/tensor/spline_kernel.hpp"

namespace ekeland::tensor {
namespace {

// In fewer dimensions a slice leaves too few axes fixed to gain by it.
constexpr int least_dimension_with_tail = 4;

// Points in the order of their coordinate for the largest core read the same part of it in turn.
Table order_for_cache(Train const& train, std::vector<int> const& of_cores,
                      NetworkBatch const& batch) {
  constexpr std::size_t entries_in_cache = 1 << 16;
  auto const largest = std::max_element(
      train.begin(), train.end(),
      [](Core const& a, Core const& b) { return a.entries.size() < b.entries.size(); });
  if (EKELAND_GPU || largest->entries.size() < entries_in_cache || batch.count == 0) return {};
  int const row = InputRows::value(of_cores[largest - train.begin()]);
  Tiled const inputs = batch.inputs;
  auto const coordinates =
      to_host(tabulated(
                  batch.count, 1, KOKKOS_LAMBDA(int p, int) { return inputs(row, p); })
                  .entries);
  std::vector<int> order(batch.count);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return coordinates[a] < coordinates[b]; });
  return column_of({order.begin(), order.end()});
}

// Up to the last core whose inputs differ between the points, and at least one.
int varying_cores(Vector<SplineTrain::DeviceAxis> const& axes, NetworkBatch const& batch,
                  bool has_weights) {
  InputRows const rows{axes.extent_int(0), axes.extent_int(0)};
  if (batch.count <= 1) return axes.extent_int(0);
  auto const count = maximum_on_device<int>(
      "ekeland::tensor::varying_cores", axes.extent_int(0), KOKKOS_LAMBDA(int k, int& most) {
        int const value = InputRows::value(axes(k).coordinate);
        int const weight = has_weights ? rows.weight(axes(k).coordinate) : value;
        for (int p = 1; p < batch.count && most <= k; ++p) {
          if (batch.inputs(value, p) != batch.inputs(value, 0) ||
              batch.inputs(weight, p) != batch.inputs(weight, 0))
            most = k + 1;
        }
      });
  return std::max(Download<int>(count)[0], 1);
}

// Apart from the contractions, the searches of many points overlap in the processor.
Matrix<int> cells_of(Vector<SplineTrain::DeviceAxis> const& axes, Tiled const& inputs, int points) {
  auto cells = unset_matrix<int>("ekeland::tensor::cells", axes.size(), points);
  Kokkos::parallel_for(
      "ekeland::tensor::find_cells", Range(0, points), KOKKOS_LAMBDA(int p) {
        for (int k = 0; k < axes.extent_int(0); ++k)
          cells(k, p) = axes(k).splines.cell_of(inputs(InputRows::value(axes(k).coordinate), p));
      });
  return cells;
}

void launch(SplineKernel kernel, int outputs, int points) {
  kernel.cells = cells_of(kernel.axes, kernel.inputs, points);
  kernel.scratch = TeamScratch(sizeof(double) * kernel.scratch_entries(outputs));
  launch_teams("ekeland::tensor::evaluate", points, kernel.scratch, kernel,
               team_size_unless_cpu(warp_size));
}

std::string axis_prefix(std::string const& prefix, std::size_t axis) {
  return prefix + "axis" + std::to_string(axis) + "/";
}

}  // namespace

SplineTrain::SplineTrain(std::vector<Knots> axes, Train coefficients, AxisOrder coordinates)
    : axes_(std::move(axes)),
      coefficients_(std::move(coefficients)),
      coordinates_(std::move(coordinates)) {
  assert(axes_.size() == coefficients_.size() && axes_.size() == coordinates_.size() &&
         coefficients_.back().right == 1);
  std::vector<DeviceAxis> on_device;
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    Core const& core = coefficients_[k];
    assert(axes_[k].is_valid() && core.size == axes_[k].size());
    on_device.push_back({cell_polynomials(axes_[k], tables_), core.entries.data(), core.left,
                         core.size, core.right, coordinates_[k]});
  }
  on_device_ = to_device<DeviceAxis>("ekeland::tensor::axes", on_device);
}

void SplineTrain::store(Archive& archive, std::string const& prefix) const {
  store_order(coordinates_, archive, prefix + "coordinates");
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    auto const name = axis_prefix(prefix, k);
    archive[name + "knots"] = axes_[k].sequence();
    archive[name + "ranks"] = {1.0 * coefficients_[k].left, 1.0 * coefficients_[k].right};
    archive[name + "core"] = to_host(coefficients_[k].entries);
  }
}

SplineTrain SplineTrain::restore(Archive const& archive, std::string const& prefix, int dimension) {
  constexpr double most_rank = 1e4;
  std::vector<Knots> axes;
  Train train;
  for (int k = 0; k < dimension; ++k) {
    auto const name = axis_prefix(prefix, k);
    Knots knots{0, {}, {}};
    for (double const knot : array_in(archive, name + "knots")) {
      if (knots.edges.empty() || knot != knots.edges.back()) {
        knots.edges.push_back(knot);
        knots.multiplicities.push_back(0);
      }
      ++knots.multiplicities.back();
    }
    if (!knots.edges.empty()) knots.degree = knots.multiplicities.front() - 1;
    auto const& ranks = array_in(archive, name + "ranks", 2);
    auto const is_rank = [](double rank) { return rank >= 1 && rank < most_rank; };
    if (!knots.is_valid() || !is_rank(ranks[0]) || !is_rank(ranks[1]) ||
        (k > 0 && ranks[0] != train.back().right) || (k + 1 == dimension && ranks[1] != 1)) {
      throw InputError("the stored arrays " + name + " are damaged");
    }
    int const left = static_cast<int>(ranks[0]);
    int const right = static_cast<int>(ranks[1]);
    auto const& core =
        array_in(archive, name + "core", static_cast<std::size_t>(left) * knots.size() * right);
    train.emplace_back(column_of(core), left, knots.size(), right);
    axes.push_back(knots);
  }
  return {axes, train, restore_order(archive, prefix + "coordinates", dimension)};
}

void SplineTrain::evaluate(NetworkBatch const& batch, Tiled const& outputs, int first_output,
                           int only_axis) const {
  int const d = static_cast<int>(axes_.size());
  Channels const channels(batch.order, d);
  bool const is_one = only_axis != all_axes && channels.axes > 0;
  SplineKernel kernel{on_device_,
                      batch.inputs,
                      outputs,
                      channels,
                      d,
                      first_output,
                      is_one ? position_in(coordinates_, only_axis) : 0,
                      is_one ? 1 : channels.axes,
                      std::max(output_count(), largest_rank(coefficients_)),
                      order_for_cache(coefficients_, coordinates_, batch)};
  // The points of a slice agree in most coordinates, whose cores then need only one pass. On a GPU
  // that would not repay the wait for the answer.
  int const head = EKELAND_GPU || is_one || d < least_dimension_with_tail
                       ? d
                       : varying_cores(on_device_, batch, channels.has_laplacian);
  Buffer memory("ekeland::tensor::tail");
  if (head < d) {
    SplineKernel of_tail = kernel;
    of_tail.axes = kernel.tail_axes = Kokkos::subview(on_device_, std::pair(head, d));
    of_tail.outputs = kernel.tail = memory.tiled(coefficients_[head].left * channels.count(), 1);
    of_tail.first_output = 0;
    of_tail.slopes = channels.axes > 0 ? d - head : 0;
    of_tail.order = {};
    launch(of_tail, coefficients_[head].left, 1);
    kernel.axes = Kokkos::subview(on_device_, std::pair(0, head));
    kernel.slopes -= of_tail.slopes;
  }
  launch(kernel, output_count(), batch.count);
}

}  // namespace ekeland::tensor
