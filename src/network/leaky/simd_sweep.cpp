// The sweep on a CPU: one thread carries a tile through the layers, with the points along the
// vector lanes, so that no width is padded except in the accumulation.

#include <algorithm>

#include "network/leaky/sweep.hpp"

#if !EKELAND_GPU
#include "core/simd_product.hpp"

namespace ekeland::leaky {
namespace {

using simd::Pack;
using simd::pack_at;

// Two arrays of a tile at the paper's widths then fit in the first-level cache.
template <class Real>
constexpr int tile_points = 256 / sizeof(Real);

template <class Real>
struct Store {
  Real* to;
  Pack<Real> start(int /*row*/, int /*column*/) const { return Pack<Real>{}; }
  void finish(int row, int column, Pack<Real> sum) const {
    pack_at(to + row * tile_points<Real> + column) = sum;
  }
};

template <class Real, bool Record>
struct Activate : Store<Real> {
  simd::Signs<Real>* signs;
  Real leak;
  void finish(int row, int column, Pack<Real> sum) const {
    constexpr int lanes = simd::lanes<Real>;
    auto& sign = signs[row * (tile_points<Real> / lanes) + static_cast<unsigned>(column) / lanes];
    auto const used = Record ? simd::signs_of(sum) : sign;
    if constexpr (Record) sign = used;
    Store<Real>::finish(row, column, simd::scale_where(used, sum, simd::broadcast(leak)));
  }
};

template <class Real>
struct Accumulate {
  Real* to;
  std::ptrdiff_t stride;
  Pack<Real> start(int row, int column) const { return pack_at(to + row * stride + column); }
  void finish(int row, int column, Pack<Real> sum) const {
    pack_at(to + row * stride + column) = sum;
  }
};

template <class Real>
class Worker {
  static constexpr int tile = tile_points<Real>;
  static constexpr int lanes = simd::lanes<Real>;
  static constexpr int packs = tile / lanes;

 public:
  Worker(Sweep<Real> const& sweep, Real* memory, int id)
      : sweep_(sweep), layout_(sweep.layout), memory_(memory), id_(id) {}

  static std::size_t memory_size(Layout const& layout) {
    int const signs = blocks_of(layout.depth * layout.width * packs * sizeof(simd::Signs<Real>),
                                tile * sizeof(Real));
    return std::size_t{tile} * (layout.tile_rows() + layout.stride() + signs);
  }

  void run(int first_point, int end_point) {
    if (sweep_.differentiates()) std::fill_n(accumulator(0), layout_.accumulator(depth()), Real{0});
    for (first_ = first_point; first_ < end_point; first_ += tile) {
      count_ = std::min(tile, end_point - first_);
      forward();
      if (first_ + 2 * tile <= end_point) prefetch(first_ + tile);
      if (sweep_.pass != Pass::values) reverse();
      if (sweep_.differentiates()) {
        seed();
        accumulate();
      } else {
        write_values();
      }
    }
    for (int total = 0; total < total_count; ++total) {
      double sum = 0;
      for (double const lane : totals_[total]) sum += lane;
      sweep_.partial_sums(id_, total) = sum;
    }
  }

 private:
  int depth() const { return layout_.depth; }
  Real* row(int index) const { return memory_ + std::ptrdiff_t{index} * tile; }
  Real* transposed() const { return row(layout_.tile_rows()); }
  simd::Signs<Real>* signs(int layer) const {
    return reinterpret_cast<simd::Signs<Real>*>(row(layout_.tile_rows() + layout_.stride())) +
           layer * layout_.width * packs;
  }
  Real* accumulator(int layer) const {
    return &sweep_.partial_gradients(id_, layout_.accumulator(layer));
  }

  template <class Epilogue>
  void multiply(int weights, int step, int rows, int depth, int from, Epilogue const& to) const {
    simd::Operands<Real, 1> const operands{sweep_.weights + weights, step, row(from), tile, depth};
    simd::product<tile>(operands, rows, to);
  }

  template <bool Record>
  void apply_layer(int layer, int from, int to) const {
    multiply(layout_.forward(layer), layout_.stride(), layout_.width, layout_.rows(layer), from,
             Activate<Real, Record>{{row(to)}, signs(layer), sweep_.leak});
  }

  // The streams are too many and too slow for the hardware to see them coming.
  void prefetch(int first) const {
    auto const& c = sweep_.coefficients;
    for (int p = first; p < first + tile; p += 64 / sizeof(Real)) {
      for (int axis = 0; axis < layout_.dimension; ++axis) {
        __builtin_prefetch(&sweep_.points(axis, p), 0, 2);
      }
      if (!sweep_.differentiates()) continue;
      for (Real const* array : {c.reference, c.stiffness, c.mass, c.slope, c.load}) {
        __builtin_prefetch(array + p, 0, 2);
      }
    }
  }

  void forward() const {
    for (int axis = 0; axis < layout_.dimension; ++axis) {
      Real* const x = row(layout_.h(0) + axis);
      Real const* const from = &sweep_.points(axis, first_);
      for (int p = 0; p < tile; ++p) x[p] = p < count_ ? from[p] : Real{0};
    }
    int const last = layout_.delta(depth() - 1);
    for (int layer = 0; layer < depth(); ++layer) {
      std::fill_n(row(layout_.h(layer) + layout_.inputs(layer)), tile, Real{1});
      apply_layer<true>(layer, layout_.h(layer), layer + 1 < depth() ? layout_.h(layer + 1) : last);
    }
    Real* const value = row(layout_.value());
    multiply(layout_.output(), 1, 1, layout_.width, last, Store<Real>{value});
    Real const bias = sweep_.weights[layout_.output() + layout_.width];
    for (int p = 0; p < tile; ++p) value[p] += bias;
  }

  // Leaves grad w in the rows of s(0).
  void reverse() const {
    Real* const slopes = row(layout_.delta(depth() - 1));
    auto const* const last_signs = signs(depth() - 1);
    auto const leak = simd::broadcast(sweep_.leak);
    for (int i = 0, count = layout_.width * packs; i < count; ++i) {
      pack_at(slopes + i * lanes) =
          simd::scale_where(last_signs[i], simd::broadcast<Real>(1), leak);
    }
    for (int layer = depth() - 1; layer > 0; --layer) {
      Activate<Real, false> const to{
          {row(layout_.delta(layer - 1))}, signs(layer - 1), sweep_.leak};
      multiply(layout_.reverse(layer), layout_.rows(layer), layout_.width, layout_.width,
               layout_.delta(layer), to);
    }
    if (!sweep_.needs_gradient()) return;
    multiply(layout_.reverse(0), layout_.rows(0), layout_.dimension, layout_.width,
             layout_.delta(0), Store<Real>{row(layout_.s(0))});
  }

  void write_values() const {
    std::copy_n(row(layout_.value()), count_, &sweep_.values(first_));
    if (!sweep_.needs_gradient()) return;
    for (int axis = 0; axis < layout_.dimension; ++axis) {
      std::copy_n(row(layout_.s(0) + axis), count_, &sweep_.gradients(axis, first_));
    }
  }

  // Adds the integrands to the totals, and turns their derivatives into alpha, gamma and s(0).
  void seed() {
    bool const full = sweep_.pass == Pass::full;
    auto const c = sweep_.coefficients;
    Real const* const value = row(layout_.value());
    alignas(simd::bytes) Real terms[total_count][tile] = {};
    alignas(simd::bytes) Real stiffness[tile] = {};
    for (int p = 0, first = first_, count = count_; p < count; ++p) {
      Real const e = value[p] - c.reference[first + p];
      Real const mass = c.mass[first + p] * e;
      stiffness[p] = c.stiffness[first + p];
      terms[quadratic_total][p] = (mass + c.slope[first + p]) * e;
      terms[linear_total][p] = c.load[first + p] * e;
      terms[alpha_total][p] = 2 * mass + c.slope[first + p];
      terms[gamma_total][p] = c.load[first + p];
    }
    for (int axis = 0; full && axis < layout_.dimension; ++axis) {
      Real* __restrict const s = row(layout_.s(0) + axis);
      Real const* __restrict const x = row(layout_.h(0) + axis);
      for (int p = 0; p < tile; ++p) {
        Real const flux = stiffness[p] * s[p];
        terms[quadratic_total][p] += flux * s[p];
        s[p] = terms[alpha_total][p] * x[p] + 2 * flux;
      }
    }
    for (int total = 0; total < total_count; ++total) {
      for (int p = 0; p < tile; ++p) totals_[total][p] += terms[total][p];
    }
    for (int layer = 0; layer < depth(); ++layer) {
      std::copy_n(terms[alpha_total], tile, row(layout_.s(layer) + layout_.inputs(layer)));
    }
    std::copy_n(terms[full ? gamma_total : alpha_total], tile, row(layout_.gamma()));
  }

  void scale_by_gamma(int layer) const {
    Pack<Real> gamma[packs];
    for (int i = 0; i < packs; ++i) gamma[i] = pack_at(row(layout_.gamma()) + i * lanes);
    Real* const end = row(layout_.h(layer) + layout_.rows(layer));
    for (Real* h = row(layout_.h(layer)); h < end; h += tile) {
      for (int i = 0; i < packs; ++i) pack_at(h + i * lanes) *= gamma[i];
    }
  }

  void accumulate() const {
    bool const full = sweep_.pass == Pass::full;
    int const stride = layout_.stride();
    Real* const to = transposed();
    for (int layer = 0; layer < depth(); ++layer) {
      if (full && layer > 0) apply_layer<false>(layer - 1, layout_.s(layer - 1), layout_.s(layer));
      scale_by_gamma(layer);
      Real const* const delta = row(layout_.delta(layer));
      for (int i = 0, width = layout_.width; i < width; i += lanes) {
        for (int p = 0; p < tile; p += lanes) {
          simd::transpose(delta + i * tile + p, tile, to + p * stride + i, stride);
        }
      }
      int const skipped = full ? 0 : layout_.rows(layer);
      simd::Operands<Real, tile> const operands{row(layout_.s(layer) + skipped), 1, to, stride,
                                                tile};
      simd::product_any_width(operands, 2 * layout_.rows(layer) - skipped, layout_.width,
                              Accumulate<Real>{accumulator(layer) + skipped * stride, stride});
    }
  }

  Sweep<Real> const& sweep_;
  Layout layout_;
  Real* memory_;
  int id_;
  int first_ = 0;
  int count_ = 0;
  alignas(simd::bytes) double totals_[total_count][tile] = {};
};

}  // namespace

template <class Real>
std::size_t simd_tile_size(Layout const& layout) {
  return Worker<Real>::memory_size(layout);
}

template <class Real>
void simd_sweep(Sweep<Real> const& sweep, Matrix<Real> const& tiles) {
  int const workers = sweep.workers;
  std::int64_t const tile_count = blocks_of(sweep.point_count(), tile_points<Real>);
  auto const first_point = [&](int id) {
    int const tile = static_cast<int>(tile_count * id / workers);
    return std::min(tile * tile_points<Real>, sweep.point_count());
  };
  Kokkos::RangePolicy<ExecutionSpace, Kokkos::Schedule<Kokkos::Dynamic>> const policy(
      0, workers, Kokkos::ChunkSize(1));
  // The work space belongs to the thread, and so stays in its cache from one worker to the next.
  Kokkos::Experimental::UniqueToken<ExecutionSpace> const threads;
  Kokkos::parallel_for("ekeland::network::simd_sweep", policy, [&](int id) {
    int const thread = threads.acquire();
    Worker<Real>(sweep, &tiles(thread, 0), id).run(first_point(id), first_point(id + 1));
    threads.release(thread);
  });
}

template std::size_t simd_tile_size<float>(Layout const&);
template std::size_t simd_tile_size<double>(Layout const&);
template void simd_sweep(Sweep<float> const&, Matrix<float> const&);
template void simd_sweep(Sweep<double> const&, Matrix<double> const&);

}  // namespace ekeland::leaky
#endif
