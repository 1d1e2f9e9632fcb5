#include "slice_samples.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "ekeland/core/error.hpp"
#include "geometry/shapes/geometry.hpp"
#include "method/exact_values.hpp"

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
    // The grid of a box lies in it wholly or not at all.
    bool const is_known = !batch.indices.empty() && is_whole_box(domain);
    if (!is_known && !domain.contains(point.data())) continue;
    batch.indices.push_back(index);
    batch.points.insert(batch.points.end(), point.begin(), point.end());
  }
  return batch;
}

void store(Batch const& batch, Fields const& fields, std::vector<double> const& exact,
           int dimension, SliceSamples& samples) {
  auto const scatter = [&](std::vector<double> const& from, std::vector<double>& to,
                           std::size_t components) {
    if (from.empty()) return;
    if (from.size() != batch.indices.size() * components) {
      throw RunError("the solution returned a field of the wrong length");
    }
    to.reserve(samples.grid.size() * components);
    // The indices increase, in runs.
    for (std::size_t first = 0, end = 1; first < batch.indices.size(); first = end++) {
      while (end < batch.indices.size() && batch.indices[end] == batch.indices[end - 1] + 1) ++end;
      to.resize(batch.indices[first] * components, no_value);
      to.insert(to.end(), from.data() + first * components, from.data() + end * components);
    }
  };
  scatter(fields.u, samples.fields.u, 1);
  scatter(fields.gradient, samples.fields.gradient, dimension);
  scatter(fields.residual, samples.fields.residual, 1);
  scatter(fields.dual, samples.fields.dual, 1);
  scatter(exact, samples.exact, 1);
  for (auto const index : batch.indices) samples.inside[index] = true;
}

// Beyond the last point in the domain.
void fill_up(SliceSamples& samples, int dimension) {
  auto& [u, gradient, residual, dual] = samples.fields;
  u.resize(samples.grid.size(), no_value);
  for (auto* const field : {&gradient, &residual, &dual, &samples.exact}) {
    if (!field->empty()) field->resize(u.size() * (field == &gradient ? dimension : 1), no_value);
  }
}

template <class BatchFrom>
std::vector<SliceSamples> sample(SliceGrid const& grid, BatchFrom const& batch_at,
                                 Problem const& problem, Solution const& solution,
                                 std::vector<double> const& times) {
  std::vector<SliceSamples> all(times.size(), {grid, std::vector<bool>(grid.size()), {}, {}});
  for (std::size_t first = 0; first < grid.size(); first += batch_size) {
    Batch const batch = batch_at(first);
    if (batch.indices.empty()) continue;
    auto const fields = solution.fields_at_times(times, batch.points);
    auto const exact = exact_values(problem, times, batch.points);
    for (std::size_t i = 0; i < times.size(); ++i)
      store(batch, fields[i], exact[i], problem.dimension(), all[i]);
  }
  for (auto& samples : all) fill_up(samples, problem.dimension());
  return all;
}

}  // namespace

std::vector<SliceSamples> sample_slice(Slice const& slice, Problem const& problem,
                                       Solution const& solution, std::vector<double> const& times) {
  SliceGrid const grid = grid_of(slice, problem.domain);
  return sample(
      grid, [&](std::size_t first) { return batch_from(first, slice, grid, problem.domain); },
      problem, solution, times);
}

std::vector<SliceSamples> sample_points(std::vector<double> const& points, Problem const& problem,
                                        Solution const& solution,
                                        std::vector<double> const& times) {
  std::size_t const d = problem.dimension();
  SliceGrid const grid{{static_cast<int>(points.size() / d), 1, 1}};
  auto const batch_at = [&](std::size_t first) {
    std::size_t const end = std::min(first + batch_size, grid.size());
    Batch batch{std::vector<std::size_t>(end - first),
                {points.data() + first * d, points.data() + end * d}};
    std::iota(batch.indices.begin(), batch.indices.end(), first);
    return batch;
  };
  return sample(grid, batch_at, problem, solution, times);
}

std::size_t bytes_of_samples(Slice const& slice) {
  constexpr std::size_t scalar_fields = 3;
  std::size_t bytes = sizeof(double) * (scalar_fields + slice.through.size());
  for (int const points : slice.resolution) bytes *= points;
  return bytes;
}

}  // namespace ekeland
