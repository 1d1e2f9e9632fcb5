#include "core/tensor/fibres.hpp"

#include <algorithm>

namespace ekeland::tensor {
namespace {

// For each multi-index, a column with the product of the matrices of the cores on one side of an
// axis. The cores of the left side are reversed, so that both sides read them by columns.
Table side_products(Vector<DeviceCore> const& cores, Table const& indices, int axis, bool is_left,
                    int rank, int largest) {
  int const d = cores.extent_int(0);
  Table const work = unset_table(2 * largest, indices.rows);
  Table products = unset_table(rank, indices.rows);
  Kokkos::parallel_for(
      "ekeland::tensor::side_products", Range(0, indices.rows), KOKKOS_LAMBDA(int row) {
        double* vector = &work(0, row);
        double* next = vector + largest;
        for (int a = 0; a < largest; ++a) vector[a] = a == (is_left ? indices(row, 0) : 0) ? 1 : 0;
        for (int k = is_left ? 0 : d - 1; k != axis; k += is_left ? 1 : -1) {
          cores(k).multiply(static_cast<int>(indices(row, k + 1)), vector, next);
          double* const filled = next;
          next = vector;
          vector = filled;
        }
        for (int a = 0; a < products.rows; ++a) products(a, row) = vector[a];
      });
  return products;
}

}  // namespace

FibreValues fibre_values(Train const& train) {
  Train turned;
  for (std::size_t k = 0; k + 1 < train.size(); ++k) turned.push_back(reversed(train[k]));
  turned.push_back(train.back());
  int const largest = std::max(train[0].left, largest_rank(train));
  return [train, turned, largest, of_left = on_device(turned),
          of_right = on_device(train)](Fibres const& fibres) {
    Core const& core = train[fibres.axis];
    return mapped_left(
        transposed(side_products(of_left, fibres.left, fibres.axis, true, core.left, largest)),
        mapped_right(
            core, side_products(of_right, fibres.right, fibres.axis, false, core.right, largest)));
  };
}

}  // namespace ekeland::tensor
