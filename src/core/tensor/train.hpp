#pragma once

// Tensor trains: an array of d + 1 indices as a product of matrices,
//   A(k, i_1, ..., i_d) = row k of G_1(i_1) G_2(i_2) ... G_d(i_d).
// The leading index k is not compressed.

#include <vector>

#include "core/tensor/table.hpp"

namespace ekeland::tensor {

// Indexed (a, i, b), with a running fastest.
struct Core {
  Vector<double> entries;
  int left = 0;
  int size = 0;
  int right = 0;

  Core() = default;
  Core(Table const& table, int left_rank, int axis_size, int right_rank)
      : entries(table.entries), left(left_rank), size(axis_size), right(right_rank) {
    assert(entries.size() == static_cast<std::size_t>(left) * size * right);
  }

  KOKKOS_FUNCTION double& operator()(int a, int i, int b) const {
    return entries.data()[a + left * (i + static_cast<std::ptrdiff_t>(size) * b)];
  }
  // The unfoldings, whose rows are (a, i) and a.
  Table tall() const { return {entries, left * size, right}; }
  Table wide() const { return {entries, left, size * right}; }
  // Its rows are i, and its columns (a, b).
  Table fibres() const;
  Core with_entries(Table const& table) const { return {table, left, size, right}; }
};

// M times the core along a or along i, and the core times M along b.
Core mapped_left(Table const& m, Core const& core);
Core mapped_axis(Table const& m, Core const& core);
Core mapped_right(Core const& core, Table const& m);
Core scaled_axis(Table const& factors, Core const& core);
// Indexed (b, i, a).
Core reversed(Core const& core);

// A matrix times a core along i, which replaces the entries of another or adds to them.
struct AxisMap {
  Table matrix;
  Core from;
  Core to;
  bool adds;
};
// In order. All have one shape.
void map_axes(std::vector<AxisMap> const& maps);

// Without cores it stands for zero.
using Train = std::vector<Core>;

// A core for kernels that go through a whole train. It does not own its entries.
struct DeviceCore {
  double const* entries;
  int left;
  int size;
  int right;

  // Its matrix at the index i, times a vector.
  KOKKOS_FUNCTION void multiply(int i, double const* vector, double* __restrict__ result) const {
    // Loops that are prepared for vectors cost more than so little arithmetic.
    constexpr int most_unrolled = 4;
    if (left <= most_unrolled && right <= most_unrolled) {
      for (int a = 0; a < most_unrolled && a < left; ++a) {
        double sum = 0;
        for (int b = 0; b < most_unrolled && b < right; ++b)
          sum += vector[b] * entries[a + left * (i + size * b)];
        result[a] = sum;
      }
      return;
    }
    for (int a = 0; a < left; ++a) result[a] = 0;
    for (int b = 0; b < right; ++b) {
      double const* const column = entries + left * (i + static_cast<std::ptrdiff_t>(size) * b);
      for (int a = 0; a < left; ++a) result[a] += vector[b] * column[a];
    }
  }
};
Vector<DeviceCore> on_device(Train const& train);

// Of rank 1, from columns.
Train product_train(Table const& leading, std::vector<Table> const& factors);
// A matrix for the leading index, and one for each axis. An empty one changes nothing.
Train mapped(Table const& leading, std::vector<Table> const& maps, Train train);
Train scaled_axes(std::vector<Table> const& factors, Train train);
Train scaled(double factor, Train train);
// The ranks add up, or multiply. The second factor has one leading entry, or as many as the first.
Train sum(std::vector<Train> terms);
Train entrywise_product(Train const& a, Train const& b);

int largest_rank(Train const& train);
std::size_t entry_count(Train const& train);

// The sum of squares over all other indices is that over a and b of before[k] G_k after[k]^T.
// Unlike Gram matrices, these factors keep their digits where the terms of a sum cancel.
struct SideFactors {
  std::vector<Table> before;
  std::vector<Table> after;

  Core around(int axis, Core const& core) const;
};
SideFactors side_factors(Train const& train);
double norm(Train const& train);

// All cores but the first get orthonormal rows in their wide unfolding.
void orthogonalize_from_right(Train& train);
// With ranks as low as an error of this norm allows.
Train rounded(Train train, double tolerance);
// How many of the decreasing sizes must stay, at least one, for the rest to have a norm below this.
int kept_for(std::vector<double> const& sizes, double tolerance);

}  // namespace ekeland::tensor
