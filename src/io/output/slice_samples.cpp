#include "slice_samples.hpp"

#include <algorithm>
#include <limits>

#include "ekeland/core/error.hpp"

namespace ekeland {
namespace {

// Bounds the device memory of an evaluation, whatever the resolution.
constexpr std::size_t batch_size = 8192;
constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

// Grid points that lie in the domain.
struct Batch {
  std::vector<std::size_t> indices;
  std::vector<double> points;
};

SliceGrid grid_of(Slice const& slice, Domain const& domain) {
  SliceGrid grid;
  for (std::size_t k = 0; k < slice.axes.size(); ++k) {
    int const axis = slice.axes[k];
    grid.shape[k] = slice.resolution[k];
    grid.origin[k] = domain.lower()[axis];
    grid.spacing[k] = 2 * domain.half_width(axis) / std::max(grid.shape[k] - 1, 1);
  }
  return grid;
}

Batch batch_from(std::size_t first, Slice const& slice, SliceGrid const& grid,
                 Domain const& domain) {
  Batch batch;
  auto point = slice.through;
  for (auto index = first; index < std::min(first + batch_size, grid.size()); ++index) {
    auto rest = index;
    for (std::size_t k = 0; k < slice.axes.size(); ++k) {
      int const axis = slice.axes[k];
      auto const steps = static_cast<double>(rest % grid.shape[k]);
      // Rounding must not carry the last point past its face, where the data may be undefined.
      point[axis] = std::min(grid.origin[k] + steps * grid.spacing[k], domain.upper()[axis]);
      rest /= grid.shape[k];
    }
    if (!domain.contains(point.data())) continue;
    batch.indices.push_back(index);
    batch.points.insert(batch.points.end(), point.begin(), point.end());
  }
  return batch;
}

std::vector<double> exact_values(Problem const& problem, double time, Batch const& batch) {
  if (!problem.exact_solution) return {};
  return problem.exact_at(time).tabulate(time, batch.points, problem.dimension());
}

void store(Batch const& batch, Problem const& problem, Fields const& fields, double time,
           SliceSamples& samples) {
  auto const scatter = [&](std::vector<double> const& from, std::vector<double>& to,
                           std::size_t components) {
    if (from.empty()) return;
    if (from.size() != batch.indices.size() * components) {
      throw RunError("the solution returned a field of the wrong length");
    }
    to.resize(samples.grid.size() * components, no_value);
    for (std::size_t i = 0; i < batch.indices.size(); ++i) {
      std::copy_n(&from[i * components], components, &to[batch.indices[i] * components]);
    }
  };
  scatter(fields.u, samples.fields.u, 1);
  scatter(fields.gradient, samples.fields.gradient, problem.dimension());
  scatter(fields.residual, samples.fields.residual, 1);
  scatter(fields.dual, samples.fields.dual, 1);
  scatter(exact_values(problem, time, batch), samples.exact, 1);
  for (auto const index : batch.indices) samples.inside[index] = true;
}

}  // namespace

std::vector<SliceSamples> sample_slice(Slice const& slice, Problem const& problem,
                                       Solution const& solution, std::vector<double> const& times) {
  SliceGrid const grid = grid_of(slice, problem.domain);
  std::vector<SliceSamples> all(times.size(), {grid, std::vector<bool>(grid.size()), {}, {}});
  for (std::size_t first = 0; first < grid.size(); first += batch_size) {
    auto const batch = batch_from(first, slice, grid, problem.domain);
    if (batch.indices.empty()) continue;
    auto const fields = solution.fields_at_times(times, batch.points);
    for (std::size_t i = 0; i < times.size(); ++i)
      store(batch, problem, fields[i], times[i], all[i]);
  }
  for (auto& samples : all) samples.fields.u.resize(grid.size(), no_value);
  return all;
}

std::size_t bytes_of_samples(Slice const& slice) {
  constexpr std::size_t scalar_fields = 3;
  std::size_t bytes = sizeof(double) * (scalar_fields + slice.through.size());
  for (int const points : slice.resolution) bytes *= points;
  return bytes;
}

}  // namespace ekeland
