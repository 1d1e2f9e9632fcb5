#include "core/tensor/train.hpp"

#include <algorithm>
#include <cmath>

#include "core/tensor/contraction_meter.hpp"
#include "core/tensor/factorizations.hpp"
#include "core/thin_products.hpp"

namespace ekeland::tensor {
namespace {

void add_block(Core const& block, int first_left, int first_right, Core const& to) {
  Kokkos::parallel_for(
      "ekeland::tensor::add_block", Range(0, block.size * block.right), KOKKOS_LAMBDA(int fibre) {
        int const i = fibre % block.size;
        int const b = fibre / block.size;
        for (int a = 0; a < block.left; ++a)
          to(first_left + a, i, first_right + b) += block(a, i, b);
      });
}

// In one product, with the fibres of the core side by side.
void map_fibres(AxisMap const& map) {
  Core const to = map.to;
  bool const adds = map.adds;
  bool const is_one_slice = to.right == 1;
  Table const product =
      is_one_slice ? outer(map.from.wide(), map.matrix) : map.matrix * map.from.fibres();
  Kokkos::parallel_for(
      "ekeland::tensor::store_fibres", Range(0, to.size * to.right), KOKKOS_LAMBDA(int fibre) {
        int const i = fibre % to.size;
        int const b = fibre / to.size;
        for (int a = 0; a < to.left; ++a) {
          double const value = is_one_slice ? product(a, i) : product(i, a + to.left * b);
          to(a, i, b) = adds ? value + to(a, i, b) : value;
        }
      });
}

// With `shares_left`, the left indices are one and the same.
Core kronecker_product(Core const& x, Core const& y, bool shares_left) {
  int const left = shares_left ? x.left : x.left * y.left;
  assert(x.size == y.size);
  Table const entries = tabulated(
      left, x.size * x.right * y.right, KOKKOS_LAMBDA(int a, int fibre) {
        int const i = fibre % x.size;
        int const b = fibre / x.size;
        return x(a % x.left, i, b % x.right) * y(shares_left ? a : a / x.left, i, b / x.right);
      });
  return {entries, left, x.size, x.right * y.right};
}

}  // namespace

Table Core::fibres() const {
  if (left == 1) return {entries, size, right};
  Core const core = *this;
  return tabulated(
      size, left * right,
      KOKKOS_LAMBDA(int i, int ab) { return core(ab % core.left, i, ab / core.left); });
}

Core mapped_left(Table const& m, Core const& core) {
  return {m * core.wide(), m.rows, core.size, core.right};
}

Core mapped_right(Core const& core, Table const& m) {
  return {core.tall() * m, core.left, core.size, m.columns};
}

Core mapped_axis(Table const& m, Core const& core) {
  Core result(unset_table(core.left * m.rows, core.right), core.left, m.rows, core.right);
  map_axes({{m, core, result, false}});
  return result;
}

// Each slice of a core is a product of its own, for which the matrix is read anew. That pays unless
// the matrix is large and the slices are thin.
void map_axes(std::vector<AxisMap> const& maps) {
  constexpr int entries_in_cache = 1 << 14;
  constexpr int least_thick_slice = 32;
  if (maps.empty()) return;
  Core const& core = maps.front().from;
  int const size = maps.front().to.size;
  ContractionMeter::Product const metered(static_cast<double>(maps.size() * core.entries.size()) *
                                          size);
  if (core.left == 1 || (size * core.size > entries_in_cache && core.left < least_thick_slice)) {
    std::for_each(maps.begin(), maps.end(), map_fibres);
    return;
  }
  std::vector<SliceProducts> products;
  products.reserve(maps.size());
  for (auto const& [matrix, from, to, adds] : maps) {
    assert(from.entries.size() == core.entries.size() && matrix.rows == size &&
           matrix.columns == core.size);
    products.push_back({core.right, core.left, size, core.size, from.entries.data(),
                        matrix.entries.data(), adds ? 1.0 : 0.0, to.entries.data()});
  }
  if (!multiply_if_thin(products))
    std::for_each(products.begin(), products.end(), vendor::multiply_slices);
}

Core scaled_axis(Table const& factors, Core const& core) {
  assert(factors.rows == core.size);
  Table const wide = core.wide();
  return core.with_entries(tabulated(
      wide.rows, wide.columns,
      KOKKOS_LAMBDA(int a, int ib) { return factors(ib % factors.rows) * wide(a, ib); }));
}

Core reversed(Core const& core) {
  Table const entries = tabulated(
      core.right, core.size * core.left,
      KOKKOS_LAMBDA(int b, int ia) { return core(ia / core.size, ia % core.size, b); });
  return {entries, core.right, core.size, core.left};
}

Vector<DeviceCore> on_device(Train const& train) {
  std::vector<DeviceCore> cores;
  for (Core const& core : train)
    cores.push_back({core.entries.data(), core.left, core.size, core.right});
  return to_device<DeviceCore>("ekeland::tensor::cores", cores);
}

Train product_train(Table const& leading, std::vector<Table> const& factors) {
  Train train;
  for (Table const& factor : factors) train.emplace_back(factor, 1, factor.rows, 1);
  return mapped(leading, {}, train);
}

Train mapped(Table const& leading, std::vector<Table> const& maps, Train train) {
  if (train.empty()) return train;
  // Whichever shrinks the first core goes first.
  bool const leads = !leading.is_empty() && leading.rows < leading.columns;
  if (leads) train[0] = mapped_left(leading, train[0]);
  for (std::size_t k = 0; k < maps.size(); ++k) {
    if (!maps[k].is_empty()) train[k] = mapped_axis(maps[k], train[k]);
  }
  if (!leads && !leading.is_empty()) train[0] = mapped_left(leading, train[0]);
  return train;
}

Train scaled_axes(std::vector<Table> const& factors, Train train) {
  for (std::size_t k = 0; k < train.size(); ++k) train[k] = scaled_axis(factors[k], train[k]);
  return train;
}

Train scaled(double factor, Train train) {
  if (!train.empty()) train[0] = train[0].with_entries(factor * train[0].wide());
  return train;
}

Train sum(std::vector<Train> terms) {
  terms.erase(
      std::remove_if(terms.begin(), terms.end(), [](Train const& term) { return term.empty(); }),
      terms.end());
  if (terms.size() <= 1) return terms.empty() ? Train() : terms.front();
  Train total;
  for (std::size_t k = 0; k < terms[0].size(); ++k) {
    bool const is_first = k == 0;
    bool const is_last = k + 1 == terms[0].size();
    int const left = is_first ? terms[0][0].left : total.back().right;
    int right = is_last ? 1 : 0;
    for (Train const& term : terms) right += is_last ? 0 : term[k].right;
    int const size = terms[0][k].size;
    total.emplace_back(filled(left * size, right, 0), left, size, right);
    int a = 0;
    int b = 0;
    for (Train const& term : terms) {
      assert(term[k].size == size && term[0].left == terms[0][0].left);
      add_block(term[k], a, b, total.back());
      if (!is_first) a += term[k].left;
      if (!is_last) b += term[k].right;
    }
  }
  return total;
}

Train entrywise_product(Train const& a, Train const& b) {
  Train product;
  for (std::size_t k = 0; k < std::min(a.size(), b.size()); ++k)
    product.push_back(kronecker_product(a[k], b[k], k == 0 && b[0].left > 1));
  return product;
}

int largest_rank(Train const& train) {
  int largest = 0;
  for (Core const& core : train) largest = std::max(largest, core.right);
  return largest;
}

std::size_t entry_count(Train const& train) {
  std::size_t count = 0;
  for (Core const& core : train) count += core.entries.size();
  return count;
}

Core SideFactors::around(int axis, Core const& core) const {
  return mapped_left(before[axis], mapped_right(core, transposed(after[axis])));
}

SideFactors side_factors(Train const& train) {
  std::size_t const d = train.size();
  SideFactors sides{std::vector(d, identity(train[0].left)), std::vector(d, identity(1))};
  for (std::size_t k = 1; k < d; ++k) {
    sides.before[k] = triangular_factor(mapped_left(sides.before[k - 1], train[k - 1]).tall());
    sides.after[d - 1 - k] =
        triangular_factor(mapped_left(sides.after[d - k], reversed(train[d - k])).tall());
  }
  return sides;
}

double norm(Train const& train) {
  if (train.empty()) return 0;
  Table factor = identity(train[0].left);
  for (Core const& core : train) factor = triangular_factor(mapped_left(factor, core).tall());
  return std::abs(to_host(factor.entries)[0]);
}

void orthogonalize_from_right(Train& train) {
  for (std::size_t k = train.size(); k-- > 1;) {
    auto const [q, r] = qr(transposed(train[k].wide()));
    train[k] = {transposed(q), q.columns, train[k].size, train[k].right};
    train[k - 1] = mapped_right(train[k - 1], transposed(r));
  }
}

int kept_for(std::vector<double> const& sizes, double tolerance) {
  std::size_t kept = sizes.size();
  for (double tail = 0; kept > 1; --kept) {
    tail += sizes[kept - 1] * sizes[kept - 1];
    if (tail > tolerance * tolerance) break;
  }
  return static_cast<int>(kept);
}

Train rounded(Train train, double tolerance) {
  orthogonalize_from_right(train);
  for (std::size_t k = 0; k + 1 < train.size(); ++k) {
    auto const [vectors, values] = svd(train[k].tall());
    Table const frame =
        1.0 * vectors.some_columns(0, kept_for(values, tolerance / std::sqrt(train.size() - 1.0)));
    train[k + 1] = mapped_left(inner(frame, train[k].tall()), train[k + 1]);
    train[k] = {frame, train[k].left, train[k].size, frame.columns};
  }
  return train;
}

}  // namespace ekeland::tensor
