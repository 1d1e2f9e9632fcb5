#pragma once

#include "core/team_launch.hpp"
#include "network/tensor/spline_train.hpp"
#if !EKELAND_GPU
#include "core/simd.hpp"
#endif

namespace ekeland::tensor {

// A team takes one point from the last core to the first, with a vector for the value and one for
// the Laplacian. It carries a few slopes along too. If there are many, each stays at its own core,
// and a second pass brings the product of the cores before it.
struct SplineKernel {
  // Up to here the second pass costs more than it saves.
  static constexpr int most_carried_slopes = 4;
  static constexpr int value_slot = 0;
  static constexpr int laplacian_slot = 1;
  static constexpr int first_slope_slot = 2;

  Vector<SplineTrain::DeviceAxis> axes;
  Tiled inputs;
  Tiled outputs;
  Channels channels;
  int dimension;
  int first_output;
  // The cores whose slopes are wanted.
  int first_slope;
  int slopes;
  int largest_rank;
  // Of the points, unless it is empty.
  Table order;
  // Unless it is empty: the outputs of further cores, which are the same at all points.
  Tiled tail{};
  Vector<SplineTrain::DeviceAxis> tail_axes{};
  // Indexed (core, point).
  Matrix<int> cells{};
  TeamScratch scratch{0};

  KOKKOS_FUNCTION bool has_second_pass() const {
    return slopes > (has_tail() ? 0 : most_carried_slopes);
  }
  KOKKOS_FUNCTION bool has_tail() const { return tail.data != nullptr; }
  KOKKOS_FUNCTION int vector_entries() const { return (first_slope_slot + slopes) * largest_rank; }
  KOKKOS_FUNCTION int row_entries() const { return (highest_spline_degree + 1) * largest_rank; }
  // The second pass keeps the B-splines of each axis, and where they start.
  static constexpr int basis_entries = highest_spline_degree + 2;
  std::size_t scratch_entries(int outputs_of_train) const {
    return vector_entries() + row_entries() +
           (has_second_pass() ? slopes * basis_entries + 2 * outputs_of_train * largest_rank : 0);
  }

  KOKKOS_FUNCTION void operator()(Team const& team) const {
    int const p = order.rows > 0 ? static_cast<int>(order(team.league_rank())) : team.league_rank();
    auto* const vectors = scratch.claim<double>(team);
    double* const rows = vectors + vector_entries();
    double* const bases = rows + row_entries();
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, axes(axes.extent_int(0) - 1).right),
                         [&](int a) { vectors[a] = has_tail() ? of_tail(a, 0) : 1; });
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, largest_rank), [&](int a) {
      bool const is_given = has_tail() && channels.has_laplacian && a < tail_axes(0).left;
      vectors[laplacian_slot * largest_rank + a] = is_given ? of_tail(a, channels.laplacian()) : 0;
    });
    team.team_barrier();
    for (int k = axes.extent_int(0) - 1; k >= 0; --k) pass_core(team, k, p, vectors, rows, bases);

    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, axes(0).left), [&](int a) {
      output(a, 0, p) = vectors[a];
      if (channels.has_laplacian)
        output(a, channels.laplacian(), p) = vectors[laplacian_slot * largest_rank + a];
      for (int k = 0; k < lesser(channels.axes, axes.extent_int(0)) && !has_second_pass(); ++k) {
        output(a, Channels::slope(axes(k).coordinate), p) =
            has_slope(k) ? vectors[slope_slot(k) * largest_rank + a] : 0;
      }
    });
    if (has_second_pass()) write_slopes(team, p, vectors, rows, bases);
  }

  KOKKOS_FUNCTION bool has_slope(int k) const {
    return k >= first_slope && k < first_slope + slopes;
  }
  KOKKOS_FUNCTION int slope_slot(int k) const { return first_slope_slot + k - first_slope; }
  KOKKOS_FUNCTION double of_tail(int a, int channel) const {
    return tail(a * channels.count() + channel, 0);
  }
  KOKKOS_FUNCTION double& output(int a, int channel, int p) const {
    return outputs((first_output + a) * channels.count() + channel, p);
  }

  KOKKOS_FUNCTION void pass_core(Team const& team, int k, int p, double* vectors, double* rows,
                                 double* bases) const {
    auto const axis = axes(k);
    PolynomialBasis const basis(axis.splines, cells(k, p),
                                inputs(InputRows::value(axis.coordinate), p));
    auto const along = [&](int derivative, double* result) {
      combine(team, rows, axis.left, basis.values[derivative], axis.splines.degree + 1, result);
    };
    auto const carry = [&](int slot) {
      double* const vector = vectors + slot * largest_rank;
      multiply(team, axis, basis.first, vector, rows);
      if (slot == value_slot && has_slope(k)) along(1, vectors + slope_slot(k) * largest_rank);
      if (slot == value_slot && channels.has_laplacian) {
        along(2, vector);
        team.team_barrier();
        double const weight = inputs(InputRows{dimension, dimension}.weight(axis.coordinate), p);
        Kokkos::parallel_for(Kokkos::TeamThreadRange(team, axis.left), [&](int a) {
          vectors[laplacian_slot * largest_rank + a] += weight * vector[a];
        });
        team.team_barrier();
      }
      along(0, vector);
      team.team_barrier();
    };
    if (has_second_pass()) {
      Kokkos::parallel_for(Kokkos::TeamThreadRange(team, axis.splines.degree + 2), [&](int j) {
        bases[k * basis_entries + j] = j == 0 ? basis.first : basis.values[0][j - 1];
      });
    } else {
      for (int later = greater(k + 1, first_slope); later < first_slope + slopes; ++later)
        carry(slope_slot(later));
    }
    if (channels.has_laplacian && (has_tail() || k + 1 < axes.extent_int(0))) carry(laplacian_slot);
    // The value comes last, since it adds to the Laplacian.
    carry(value_slot);
  }

  // Each thread keeps to its own outputs, which run fastest in the product of the cores so far.
  KOKKOS_FUNCTION void write_slopes(Team const& team, int p, double const* vectors, double* column,
                                    double* bases) const {
    int const count = axes(0).left;
    int const own = team.team_rank();
    int const stride = EKELAND_GPU ? team.team_size() : 1;
    double* before = bases + slopes * basis_entries;
    double* next = before + count * largest_rank;
    for (int a = 0; a < count; ++a) {
      for (int m = own; m < count; m += stride) before[m + a * count] = m == a ? 1 : 0;
    }
    for (int k = 0; k < slopes; ++k) {
      auto const axis = axes(k);
      combine(team, before, count, vectors + slope_slot(k) * largest_rank, axis.left, next);
      for (int m = own; m < count; m += stride)
        output(m, Channels::slope(axis.coordinate), p) = next[m];
      double const* const basis = bases + k * basis_entries;
      for (int b = 0; b < axis.right && (has_tail() || k + 1 < slopes); ++b) {
        combine(team, axis.matrix(static_cast<int>(basis[0]), b), axis.left, basis + 1,
                axis.splines.degree + 1, column);
        team.team_barrier();
        combine(team, before, count, column, axis.left, next + b * count);
        team.team_barrier();
      }
      double* const filled = next;
      next = before;
      before = filled;
    }
    for (int k = 0; k < tail_axes.extent_int(0); ++k) {
      int const channel = Channels::slope(tail_axes(k).coordinate);
      for (int a = own; a < tail_axes(0).left; a += stride) column[a] = of_tail(a, channel);
      team.team_barrier();
      combine(team, before, count, column, tail_axes(0).left, next);
      for (int m = own; m < count; m += stride) output(m, channel, p) = next[m];
      team.team_barrier();
    }
  }

  // A matrix, whose columns lie `step` apart, times a vector.
  KOKKOS_FUNCTION static void combine(Team const& team, double const* matrix, int height,
                                      double const* vector, int count, double* __restrict__ result,
                                      std::ptrdiff_t step = 0) {
    if (step == 0) step = height;
#if !EKELAND_GPU
    constexpr int lanes = simd::lanes<double>;
    constexpr int many_packs = 4;
    if (height >= many_packs * lanes)
      return combine_packs<many_packs, lanes>(matrix, height, vector, count, result, step);
    if (height >= lanes)
      return combine_packs<1, lanes>(matrix, height, vector, count, result, step);
    if (height >= 4)
      return combine_packs<1, std::min(4, lanes)>(matrix, height, vector, count, result, step);
    if (height >= 2) return combine_packs<1, 2>(matrix, height, vector, count, result, step);
#endif
    for (int i = team.team_rank(); i < height; i += EKELAND_GPU ? team.team_size() : 1) {
      double total = 0;
      for (int b = 0; b < count; ++b) total += vector[b] * matrix[i + b * step];
      result[i] = total;
    }
  }

#if !EKELAND_GPU
  // The sums stay in registers. The last rows overlap those before them.
  template <int Packs, int lanes>
  static void combine_packs(double const* matrix, int height, double const* vector, int count,
                            double* result, std::ptrdiff_t step) {
    using Pack [[gnu::vector_size(sizeof(double) * lanes)]] = double;
    for (int i = 0; i < height; i += Packs * lanes) {
      int const first = lesser(i, height - Packs * lanes);
      Pack totals[Packs] = {};
      for (int b = 0; b < count; ++b) {
        for (int pack = 0; pack < Packs; ++pack) {
          Pack entries;
          std::memcpy(&entries, matrix + b * step + first + pack * lanes, sizeof entries);
          totals[pack] += vector[b] * entries;
        }
      }
      std::memcpy(result + first, totals, sizeof totals);
    }
  }
#endif

  // The matrices of the B-splines from `first` on lie one below the other, and act as one.
  KOKKOS_FUNCTION static void multiply(Team const& team, SplineTrain::DeviceAxis const& axis,
                                       int first, double const* vector, double* rows) {
    combine(team, axis.matrix(first, 0), axis.left * (axis.splines.degree + 1), vector, axis.right,
            rows, static_cast<std::ptrdiff_t>(axis.left) * axis.size);
    team.team_barrier();
  }
};

}  // namespace ekeland::tensor
