#include "core/thin_products.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#if !EKELAND_GPU
#include "core/simd_product.hpp"
#endif

namespace ekeland {

#if EKELAND_GPU
bool multiply_if_thin(std::vector<SliceProducts> const& /*products*/, Transposes /*transposes*/) {
  return false;
}
#else
namespace {

using Pack = simd::Pack<double>;
constexpr int lanes = simd::lanes<double>;
constexpr int panel_rows = simd::block_packs * lanes;
// A panel of A then stays near the first-level cache, and a block of B in the second.
constexpr int most_depth = 192;
constexpr int block_columns = 192;
// Fewer do not repay the start of the threads.
constexpr double least_multiplications = 1e5;

// Some rows of C, at least a pack of them. The last pack overlaps the one before it.
struct PanelOfC {
  double* first;
  std::ptrdiff_t stride;
  int last_pack;
  double keep;

  double* at(int column, int row) const { return first + column * stride + lesser(row, last_pack); }
  Pack start(int column, int row) const {
    if (keep == 0) return Pack{};
    Pack old;
    std::memcpy(&old, at(column, row), sizeof old);
    return keep * old;
  }
  void finish(int column, int row, Pack sum) const {
    std::memcpy(at(column, row), &sum, sizeof sum);
  }
};

// Fewer rows than a pack.
struct NarrowPanelOfC {
  double* first;
  int rows;
  double keep;

  Pack start(int /*column*/, int /*row*/) const { return Pack{}; }
  void finish(std::ptrdiff_t column, int /*row*/, Pack sum) const {
    double* const to = first + column * rows;
    for (int row = 0; row < lanes; ++row) {
      if (row < rows) to[row] = keep == 0 ? sum[row] : sum[row] + keep * to[row];
    }
  }
};

struct Span {
  int first;
  int size;
};

// Part i of so many about equal ones, of which the last is no smaller than the others.
Span part_of(int total, int granule, int parts, std::int64_t i) {
  int const granules = blocks_of(total, granule);
  auto const start = [&](std::int64_t part) {
    return lesser(static_cast<int>(granules * part / parts) * granule, total);
  };
  return {start(i), start(i + 1) - start(i)};
}

void multiply_panel(SliceProducts const& p, Transposes transposes, int slice, Span rows,
                    Span columns, Span depth) {
  alignas(simd::bytes) double panel[most_depth * panel_rows];
  int const width = round_up(rows.size, lanes);
  double const* const a = p.a + slice * p.step_of_a();
  bool const is_narrow = rows.size < lanes;
  std::ptrdiff_t const row_step = transposes.a ? p.depth : 1;
  std::ptrdiff_t const step_in_a = transposes.a ? 1 : p.rows;
  for (int row = 0; row < rows.size; row += lanes) {
    double const* from = a + (rows.first + std::clamp(rows.size - lanes, 0, row)) * row_step +
                         depth.first * step_in_a;
    for (double* to = panel + row; to < panel + depth.size * width;
         to += width, from += step_in_a) {
      if (!transposes.a && !is_narrow) {
        std::memcpy(to, from, sizeof(Pack));
      } else {
        for (int lane = 0; lane < lanes; ++lane)
          to[lane] = from[lesser(lane, rows.size - 1) * row_step];
      }
    }
  }
  int const column_step = transposes.b ? 1 : p.depth;
  int const depth_step = transposes.b ? p.columns : 1;
  double const* const b =
      p.b + std::ptrdiff_t{columns.first} * column_step + std::ptrdiff_t{depth.first} * depth_step;
  double* const c =
      p.c + slice * p.step_of_c() + std::ptrdiff_t{columns.first} * p.rows + rows.first;
  simd::Operands<double, simd::any_stride> const operands{b,     depth_step, panel,
                                                          width, depth.size, column_step};
  double const keep = depth.first == 0 ? p.keep : 1;
  if (is_narrow)
    return simd::product_panel<1>(operands, columns.size, 0, NarrowPanelOfC{c, p.rows, keep});
  simd::product_any_width(operands, columns.size, rows.size,
                          PanelOfC{c, p.rows, rows.size - lanes, keep});
}

}  // namespace

// A thread takes its part of all the products in turn, so that it stays in its cache.
bool multiply_if_thin(std::vector<SliceProducts> const& products, Transposes transposes) {
  SliceProducts const& p = products.front();
  double const multiplications =
      static_cast<double>(products.size()) * p.count * p.rows * p.columns * p.depth;
  bool const is_thin = p.depth <= most_depth || greater(p.rows, p.columns) <= most_depth;
  if (2 * p.rows < lanes || !is_thin || multiplications < least_multiplications) return false;
  int const panels = blocks_of(p.rows, panel_rows);
  int const threads = ExecutionSpace().concurrency();
  int blocks = blocks_of(p.columns, block_columns);
  if (p.count * blocks * panels < 2 * threads)
    blocks = lesser(threads / std::gcd(threads, p.count * panels), p.columns);
  int const layers = blocks_of(p.depth, most_depth);
  Kokkos::parallel_for("ekeland::core::thin_products", Range(0, p.count * blocks * panels),
                       [&](int i) {
                         Span const rows = part_of(p.rows, lanes, panels, i % panels);
                         Span const columns = part_of(p.columns, 1, blocks, i / panels % blocks);
                         for (SliceProducts const& product : products) {
                           for (int layer = 0; layer < layers; ++layer)
                             multiply_panel(product, transposes, i / panels / blocks, rows, columns,
                                            part_of(p.depth, 1, layers, layer));
                         }
                       });
  return true;
}
#endif

}  // namespace ekeland
