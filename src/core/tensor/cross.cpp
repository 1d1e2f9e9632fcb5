#include "core/tensor/cross.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/tensor/factorizations.hpp"

namespace ekeland::tensor {
namespace {

using Indices = std::vector<std::vector<int>>;

constexpr int most_cross_sweeps = 8;
// Of the tolerance. Interpolation magnifies what a truncation leaves out.
constexpr double cross_truncation = 0.1;
// Relative to the values.
constexpr double cross_rounding = 3e-15;

Table index_table(Indices const& indices) {
  std::vector<double> entries;
  for (std::size_t column = 0; column < indices[0].size(); ++column) {
    for (auto const& index : indices) entries.push_back(index[column]);
  }
  return table_of(static_cast<int>(indices.size()), static_cast<int>(indices[0].size()), entries);
}

// Each row of `partial` times the core's matrix at that row's own index.
Table stepped(Table const& partial, Core const& core, Table const& indices, int column) {
  return tabulated(
      partial.rows, core.right, KOKKOS_LAMBDA(int row, int b) {
        int const i = static_cast<int>(indices(row, column));
        double total = 0;
        for (int a = 0; a < core.left; ++a) total += partial(row, a) * core(a, i, b);
        return total;
      });
}

int largest_in_column(Table const& a, int column) {
  using Largest = Kokkos::MaxLoc<double, int>;
  Largest::value_type largest;
  Kokkos::parallel_reduce(
      "ekeland::tensor::pivot", Range(0, a.rows),
      KOKKOS_LAMBDA(int row, Largest::value_type& best) {
        if (fabs(a(row, column)) > best.val) {
          best.val = fabs(a(row, column));
          best.loc = row;
        }
      },
      Largest(largest));
  return largest.loc;
}

// Gauss-Jordan elimination with row pivots. The columns keep their span, and become the cardinal
// functions of the returned rows.
std::vector<int> interpolate(Table& basis) {
  std::vector<int> pivots;
  for (int column = 0; column < basis.columns; ++column) {
    int const pivot = largest_in_column(basis, column);
    pivots.push_back(pivot);
    Table const old = basis;
    basis = tabulated(
        old.rows, old.columns, KOKKOS_LAMBDA(int row, int j) {
          double const cardinal = old(row, column) * (1 / old(pivot, column));
          return j == column ? cardinal : old(row, j) - old(pivot, j) * cardinal;
        });
  }
  return pivots;
}

// The multi-indices of the rows (a, i) of a tall unfolding.
Indices extended(Indices const& shorter, std::vector<int> const& rows, int column) {
  Indices longer;
  for (int const row : rows) {
    longer.push_back(shorter[row % shorter.size()]);
    longer.back()[column] = row / static_cast<int>(shorter.size());
  }
  return longer;
}

// For each axis, right multi-indices at which the train is well conditioned.
std::vector<Indices> right_pivots(Train const& train) {
  int const d = static_cast<int>(train.size());
  std::vector<Indices> sets(d, Indices(1, std::vector<int>(d + 1)));
  Table partial = identity(1);
  for (int k = d - 1; k > 0; --k) {
    Table const tall = mapped_left(partial, reversed(train[k])).tall();
    Table basis = qr(tall).q;
    auto const rows = interpolate(basis);
    sets[k - 1] = extended(sets[k], rows, k + 1);
    Table const chosen = column_of({rows.begin(), rows.end()});
    partial = tabulated(
        chosen.rows, tall.columns,
        KOKKOS_LAMBDA(int i, int j) { return tall(static_cast<int>(chosen(i)), j); });
  }
  return sets;
}

// A Latin hypercube, which leaves no wide gap along any axis.
Indices random_indices(std::vector<int> const& sizes, int count, RandomStream random) {
  Indices indices(count, std::vector<int>(sizes.size()));
  for (std::size_t column = 1; column < sizes.size(); ++column) {
    RandomStream const own = random.fork(column);
    for (int n = 0; n < count; ++n) {
      indices[n][column] = std::min(static_cast<int>((n + own.uniform(n)) / count * sizes[column]),
                                    sizes[column] - 1);
      std::swap(indices[n][column],
                indices[std::min(static_cast<int>(own.uniform(count + n) * (n + 1)), n)][column]);
    }
  }
  return indices;
}

Indices distinct_right_of(int axis, std::vector<Indices> const& lists) {
  std::set<std::vector<int>> distinct;
  for (auto const& list : lists) {
    for (auto index : list) {
      std::fill_n(index.begin(), axis + 2, 0);
      distinct.insert(index);
    }
  }
  return {distinct.begin(), distinct.end()};
}

}  // namespace

Core values_on(Train const& train, Fibres const& fibres) {
  Table const left = fibres.left;
  Table before = tabulated(
      left.rows, train[0].left,
      KOKKOS_LAMBDA(int row, int a) { return left(row, 0) == a ? 1.0 : 0.0; });
  for (int k = 0; k < fibres.axis; ++k) before = stepped(before, train[k], left, k + 1);
  Table after = filled(fibres.right.rows, 1, 1);
  for (int k = static_cast<int>(train.size()) - 1; k > fibres.axis; --k)
    after = stepped(after, reversed(train[k]), fibres.right, k + 1);
  return mapped_left(before, mapped_right(train[fibres.axis], transposed(after)));
}

// A sweep goes through the axes once. It first checks the train of the sweep before on its new
// lines.
Train cross(FibreValues const& values, std::vector<int> const& sizes,
            CrossSettings const& settings) {
  int const d = static_cast<int>(sizes.size()) - 1;
  Train train;
  std::vector<Indices> chosen(d);
  for (int sweep = 0; sweep < most_cross_sweeps; ++sweep) {
    Indices const probes = random_indices(sizes, std::max(settings.probes, largest_rank(train)),
                                          settings.random.fork(sweep));
    Indices left(sizes[0], std::vector<int>(d + 1));
    for (int leading = 0; leading < sizes[0]; ++leading) left[leading][0] = leading;
    Train next;
    bool agrees = d == 1 || sweep > 0;
    bool is_zero = true;
    for (int k = 0; k < d; ++k) {
      Fibres const fibres{
          index_table(left), k,
          index_table(distinct_right_of(k, {chosen[k], probes, settings.landmarks}))};
      Core const seen = values(fibres);
      double const size = std::sqrt(dot(seen.tall(), seen.tall()));
      is_zero = is_zero && size == 0;
      if (k + 1 == d) {
        next.push_back(seen);
        break;
      }
      double const allowed = settings.tolerance * std::sqrt(seen.entries.size());
      if (agrees) {
        Table const error = seen.tall() - values_on(train, fibres).tall();
        agrees = std::sqrt(dot(error, error)) <=
                 std::max(allowed, cross_rounding / cross_truncation * size);
      }
      auto const [vectors, singular] = svd(seen.tall());
      int const needed =
          kept_for(singular, std::max(cross_truncation * allowed, cross_rounding * size));
      Table basis = vectors.some_columns(0, std::min(needed, settings.most_rank));
      left = extended(left, interpolate(basis), k + 1);
      next.emplace_back(basis, seen.left, seen.size, basis.columns);
    }
    bool const is_full = largest_rank(train) == settings.most_rank;
    if (agrees || is_full) return is_zero ? Train() : next;
    train = next;
    chosen = right_pivots(train);
  }
  return train;
}

}  // namespace ekeland::tensor
