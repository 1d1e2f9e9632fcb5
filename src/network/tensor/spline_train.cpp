#include "network/tensor/spline_train.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/team_launch.hpp"

namespace ekeland::tensor {
namespace {

// A team takes one point from the last core to the first. It carries a vector for the value, one
// for the slope along each axis that it has passed, and one for the Laplacian.
struct SplineKernel {
  Vector<SplineTrain::DeviceAxis> axes;
  Tiled inputs;
  Tiled outputs;
  Channels channels;
  int first_output;
  int only_axis;
  int largest_rank;
  TeamScratch scratch;
  // Of the points, unless it is empty.
  Table order;

  KOKKOS_FUNCTION bool has_slope(int axis) const {
    return channels.axes > 0 && (only_axis == SplineTrain::all_axes || axis == only_axis);
  }
  KOKKOS_FUNCTION bool is_carried(int channel, int axis) const {
    return channel == 0 || (channel > channels.axes ? axis + 1 < axes.extent_int(0)
                                                    : channel - 1 > axis && has_slope(channel - 1));
  }

  KOKKOS_FUNCTION void operator()(Team const& team) const {
    int const p = order.rows > 0 ? static_cast<int>(order(team.league_rank())) : team.league_rank();
    int const d = axes.extent_int(0);
    int const vectors = channels.count() * largest_rank;
    auto* old = scratch.claim<double>(team);
    double* next = old + vectors;
    double* const rows = next + vectors;
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, 2 * vectors),
                         [&](int i) { old[i] = i == 0 ? 1 : 0; });
    team.team_barrier();
    for (int k = d - 1; k >= 0; --k) {
      auto const axis = axes(k);
      LocalBasis const basis(axis.knots, axis.size, axis.degree, inputs(InputRows::value(k), p));
      // The value comes last, since it adds to the Laplacian.
      for (int channel = channels.count() - 1; channel >= 0; --channel) {
        if (!is_carried(channel, k)) continue;
        multiply(team, axis, basis.first, old + channel * largest_rank, rows);
        Kokkos::parallel_for(Kokkos::TeamThreadRange(team, axis.left), [&](int a) {
          auto const along = [&](int derivative) {
            double total = 0;
            for (int j = 0; j <= axis.degree; ++j)
              total += basis.values[derivative][j] * rows[a + j * axis.left];
            return total;
          };
          next[channel * largest_rank + a] = along(0);
          if (channel > 0) return;
          if (has_slope(k)) next[Channels::slope(k) * largest_rank + a] = along(1);
          if (channels.has_laplacian) {
            next[channels.laplacian() * largest_rank + a] +=
                inputs(InputRows{d, d}.weight(k), p) * along(2);
          }
        });
        team.team_barrier();
      }
      double* const filled = next;
      next = old;
      old = filled;
    }
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, axes(0).left), [&](int a) {
      for (int channel = 0; channel < channels.count(); ++channel)
        outputs((first_output + a) * channels.count() + channel, p) =
            old[channel * largest_rank + a];
    });
  }

  // The matrices of the B-splines from `first` on lie one below the other, and act as one.
  KOKKOS_FUNCTION static void multiply(Team const& team, SplineTrain::DeviceAxis const& axis,
                                       int first, double const* vector, double* __restrict__ rows) {
    int const height = axis.left * (axis.degree + 1);
    std::ptrdiff_t const step = static_cast<std::ptrdiff_t>(axis.left) * axis.size;
    double const* const block = axis.core + static_cast<std::ptrdiff_t>(first) * axis.left;
    int const own = team.team_rank();
    int const stride = EKELAND_GPU ? team.team_size() : 1;
    for (int i = own; i < height; i += stride) rows[i] = 0;
    int b = 0;
    for (; b + 4 <= axis.right; b += 4) {
      double const factors[] = {vector[b], vector[b + 1], vector[b + 2], vector[b + 3]};
      double const* const column = block + b * step;
      for (int i = own; i < height; i += stride) {
        rows[i] += factors[0] * column[i] + factors[1] * column[i + step] +
                   factors[2] * column[i + 2 * step] + factors[3] * column[i + 3 * step];
      }
    }
    for (; b < axis.right; ++b) {
      for (int i = own; i < height; i += stride) rows[i] += vector[b] * block[i + b * step];
    }
    team.team_barrier();
  }
};

// Points in the order of their coordinate for the largest core read the same part of it in turn.
Table order_for_cache(Train const& train, NetworkBatch const& batch) {
  constexpr std::size_t entries_in_cache = 1 << 16;
  auto const largest = std::max_element(
      train.begin(), train.end(),
      [](Core const& a, Core const& b) { return a.entries.size() < b.entries.size(); });
  if (EKELAND_GPU || largest->entries.size() < entries_in_cache || batch.count == 0) return {};
  int const row = InputRows::value(static_cast<int>(largest - train.begin()));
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

std::string axis_prefix(std::string const& prefix, std::size_t axis) {
  return prefix + "axis" + std::to_string(axis) + "/";
}

}  // namespace

SplineTrain::SplineTrain(std::vector<Knots> axes, Train coefficients)
    : axes_(std::move(axes)), coefficients_(std::move(coefficients)) {
  assert(axes_.size() == coefficients_.size() && coefficients_.back().right == 1);
  std::vector<DeviceAxis> on_device;
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    Core const& core = coefficients_[k];
    assert(axes_[k].is_valid() && core.size == axes_[k].size());
    sequences_.push_back(column_of(axes_[k].sequence()));
    on_device.push_back({sequences_.back().entries.data(), core.entries.data(), axes_[k].degree,
                         core.left, core.size, core.right});
  }
  on_device_ = to_device<DeviceAxis>("ekeland::tensor::axes", on_device);
}

void SplineTrain::store(Archive& archive, std::string const& prefix) const {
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
  return {axes, train};
}

void SplineTrain::evaluate(NetworkBatch const& batch, Tiled const& outputs, int first_output,
                           int only_axis) const {
  constexpr int warp = 32;
  Channels const channels(batch.order, static_cast<int>(axes_.size()));
  int const rank = std::max(output_count(), largest_rank(coefficients_));
  TeamScratch const scratch(sizeof(double) * rank *
                            (2 * channels.count() + highest_spline_degree + 1));
  launch_teams("ekeland::tensor::evaluate", batch.count, scratch,
               SplineKernel{on_device_, batch.inputs, outputs, channels, first_output, only_axis,
                            rank, scratch, order_for_cache(coefficients_, batch)},
               EKELAND_GPU ? warp : 1);
}

}  // namespace ekeland::tensor
