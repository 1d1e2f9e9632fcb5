// The sweep on a CPU: one thread carries a tile through the layers.

#include <algorithm>
#include <numeric>

#include "network/leaky/sweep.hpp"

#if !EKELAND_GPU
#include "network/leaky/simd_entry.hpp"
#include "network/leaky/simd_exit.hpp"

namespace ekeland::leaky {
namespace {

// The accumulators of a layer as (output, input), so that a choice of units is a choice of rows.
template <class Real>
struct ByOutput {
  int stride;
  int size;
  Real* sums;

  ByOutput(Layout const& layout, int layer, Arena& arena)
      : stride(round_up(2 * layout.rows(layer), 16)),
        size(layout.width * stride),
        sums(arena.take<Real>(size)) {}

  void add_transposed(int inputs, Layout const& layout, Real* to) const {
    for (int input = 0; input < inputs; ++input) {
      for (int unit = 0; unit < layout.width; ++unit) {
        to[input * layout.stride() + unit] += sums[unit * stride + input];
      }
    }
  }
};

template <class Real>
class Worker {
  static constexpr int tile = tile_points<Real>;

 public:
  Worker(Layout const& layout, Arena& arena)
      : layout_(layout),
        rows_(arena.take<Real>(std::size_t{tile} * layout.tile_rows())),
        signs_(arena.take<RowSigns<Real>>(layout.depth * layout.width)),
        identity_(arena.take<int>(identity_size())),
        accumulators_(arena.take<Real>(layout.accumulator(layout.depth))),
        first_sums_(layout, 0, arena),
        last_sums_(layout, last(), arena),
        entry_(layout, arena),
        exit_(layout, arena) {}

  void run(Sweep<Real> const& sweep, int id, int first_point, int end_point) {
    sweep_ = &sweep;
    std::iota(identity_, identity_ + identity_size(), 0);
    if (sweep.differentiates()) clear_sums();
    for (first_ = first_point; first_ < end_point; first_ += tile) {
      count_ = std::min(tile, end_point - first_);
      forward();
      if (first_ + 2 * tile <= end_point) prefetch(first_ + tile);
      if (sweep.pass != Pass::values) reverse();
      if (sweep.differentiates()) {
        seed();
        accumulate();
      } else {
        write_values();
      }
    }
    if (sweep.differentiates()) write_sums(id);
  }

 private:
  int depth() const { return layout_.depth; }
  int last() const { return depth() - 1; }
  int identity_size() const { return 2 * std::max(layout_.rows(0), layout_.rows(1)); }
  // A misfit needs no tangent, and leaves out the rows of s.
  int first_half() const { return sweep_->pass == Pass::full ? 0 : 1; }

  // These follow the reduction of the tile.
  int inputs(int layer) const { return layer == 1 ? entry_.width() : layout_.inputs(layer); }
  Real const* weights(int layer) const {
    return layer == 1 ? entry_.outer_weights() : sweep_->weights + layout_.forward(layer);
  }

  Real* row(int index) const { return rows_ + std::ptrdiff_t{index} * tile; }
  Real* h(int layer) const { return row(layout_.h(layer)); }
  Real* s(int layer) const { return h(layer) - (inputs(layer) + 1) * tile; }
  Real* delta(int layer) const { return row(layout_.delta(layer)); }
  RowSigns<Real>* signs(int layer) const { return signs_ + layer * layout_.width; }

  template <bool Record>
  Activate<Real, Record> activate(int layer, Real* to) const {
    // Entry activates layer 0 itself, and the units of its reduced layer have no leak.
    Real const first_leak = Record ? 1 : entry_.is_reduced() ? 0 : sweep_->leak;
    return {{to}, signs(layer), layer == 0 ? first_leak : sweep_->leak};
  }

  void clear_sums() {
    std::fill_n(accumulators_, layout_.accumulator(depth()), Real{0});
    std::fill_n(first_sums_.sums, first_sums_.size, Real{0});
    std::fill_n(last_sums_.sums, last_sums_.size, Real{0});
    entry_.begin_sums(accumulators_, first_half());
    exit_.begin_sums(last_sums_.sums, last_sums_.stride, (2 - first_half()) * layout_.rows(last()));
  }

  void write_sums(int id) const {
    entry_.end_sums();
    exit_.end_sums();
    Real* const to = &sweep_->partial_gradients(id, 0);
    std::copy_n(accumulators_, layout_.accumulator(depth()), to);
    for (auto const& [layer, sums] : {std::pair{0, first_sums_}, std::pair{last(), last_sums_}}) {
      int const rows = layout_.rows(layer);
      sums.add_transposed((2 - first_half()) * rows, layout_,
                          to + layout_.accumulator(layer) + first_half() * rows * layout_.stride());
    }
    for (int total = 0; total < total_count; ++total) {
      sweep_->partial_sums(id, total) = std::accumulate(totals_[total], totals_[total] + tile, 0.0);
    }
  }

  // The streams are too many and too slow for the hardware to see them coming.
  void prefetch(int first) const {
    auto const& c = sweep_->coefficients;
    for (int p = first; p < first + tile; p += 64 / sizeof(Real)) {
      for (int axis = 0; axis < layout_.dimension; ++axis) {
        __builtin_prefetch(&sweep_->points(axis, p), 0, 2);
      }
      if (!sweep_->differentiates()) continue;
      for (Real const* array : {c.reference, c.stiffness, c.mass, c.slope, c.load}) {
        __builtin_prefetch(array + p, 0, 2);
      }
    }
  }

  void forward() {
    for (int axis = 0; axis < layout_.dimension; ++axis) {
      Real* const x = h(0) + axis * tile;
      Real const* const from = &sweep_->points(axis, first_);
      for (int p = 0, count = count_; p < tile; ++p) x[p] = p < count ? from[p] : Real{0};
    }
    for (int layer = 0; layer < depth(); ++layer) {
      std::fill_n(h(layer) + inputs(layer) * tile, tile, Real{1});
      Real* const to = layer < last() ? h(layer + 1) : delta(last());
      multiply(weights(layer), layout_.stride(), layout_.width, inputs(layer) + 1, h(layer),
               activate<true>(layer, to));
      if (layer == 0) entry_.reduce(*sweep_, identity_, h(0), to, signs(0));
    }
    Real const* const output = sweep_->weights + layout_.output();
    Real* const value = row(layout_.value());
    multiply(output, 1, 1, layout_.width, delta(last()), Store<Real>{value});
    Real const bias = output[layout_.width];
    for (int p = 0; p < tile; ++p) value[p] += bias;
  }

  // Leaves grad w in the rows of s(0).
  void reverse() {
    exit_.reduce(*sweep_, signs(last()));
    if (depth() == 1) return exit_.pull_back(Store<Real>{s(0)});
    exit_.pull_back(activate<false>(last() - 1, delta(last() - 1)));
    for (int layer = last() - 1; layer > 0; --layer) {
      multiply_transposed(weights(layer), layout_.stride(), inputs(layer), layout_.width,
                          delta(layer), activate<false>(layer - 1, delta(layer - 1)));
    }
    if (!sweep_->needs_gradient()) return;
    multiply(entry_.inner_weights(), layout_.reverse_stride(0), layout_.dimension, inputs(1),
             delta(0), Store<Real>{s(0)});
  }

  void write_values() const {
    std::copy_n(row(layout_.value()), count_, &sweep_->values(first_));
    if (!sweep_->needs_gradient()) return;
    for (int axis = 0; axis < layout_.dimension; ++axis) {
      std::copy_n(s(0) + axis * tile, count_, &sweep_->gradients(axis, first_));
    }
  }

  // Adds the integrands to the totals, and turns their derivatives into alpha, gamma and s(0).
  void seed() {
    bool const full = sweep_->pass == Pass::full;
    auto const c = sweep_->coefficients;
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
      Real* __restrict const s = this->s(0) + axis * tile;
      Real const* __restrict const x = h(0) + axis * tile;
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
      std::copy_n(terms[alpha_total], tile, h(layer) - tile);
    }
    std::copy_n(terms[full ? gamma_total : alpha_total], tile, row(layout_.gamma()));
  }

  // From s(layer) to s(layer + 1).
  void push_tangent(int layer) const {
    auto const to = activate<false>(layer, s(layer + 1));
    if (layer > 0) {
      return multiply(weights(layer), layout_.stride(), layout_.width, inputs(layer) + 1, s(layer),
                      to);
    }
    multiply_transposed(entry_.inner_weights(), layout_.reverse_stride(0), inputs(1),
                        layout_.rows(0), s(0), to);
  }

  void scale_by_gamma(int layer) const {
    constexpr int lanes = simd::lanes<Real>;
    Pack<Real> gamma[tile_packs<Real>];
    for (int i = 0; i < tile_packs<Real>; ++i) gamma[i] = pack_at(row(layout_.gamma()) + i * lanes);
    Real* const end = h(layer) + (inputs(layer) + 1) * tile;
    for (Real* entries = h(layer); entries < end; entries += tile) {
      for (int i = 0; i < tile_packs<Real>; ++i) pack_at(entries + i * lanes) *= gamma[i];
    }
  }

  void accumulate() {
    for (int layer = 0; layer < depth(); ++layer) {
      if (first_half() == 0 && layer > 0) push_tangent(layer - 1);
      scale_by_gamma(layer);
      add_gradients(layer);
    }
  }

  void add_gradients(int layer) {
    Real const* const from = first_half() == 0 ? s(layer) : h(layer);
    int const count = (2 - first_half()) * (inputs(layer) + 1);
    if (layer == last()) {
      exit_.add_gradients(from);
    } else if (layer == 0) {
      bool const is_reduced = entry_.is_reduced();
      int const* const units = is_reduced ? entry_.kinks().units : identity_;
      add_outer_products(delta(0), is_reduced ? entry_.kinks().count : layout_.width, from, count,
                         AddToRows<Real>{first_sums_.sums, first_sums_.stride, units});
    } else if (layer == 1 && entry_.is_reduced()) {
      entry_.add_gradients(from, delta(1), identity_);
    } else {
      int const* const rows = identity_ + first_half() * layout_.rows(layer);
      add_outer_products(
          from, count, delta(layer), layout_.width,
          AddToRows<Real>{accumulators_ + layout_.accumulator(layer), layout_.stride(), rows});
    }
  }

  alignas(simd::bytes) double totals_[total_count][tile] = {};
  Layout layout_;
  Real* rows_;
  RowSigns<Real>* signs_;
  int* identity_;
  Real* accumulators_;
  ByOutput<Real> first_sums_;
  ByOutput<Real> last_sums_;
  Entry<Real> entry_;
  Exit<Real> exit_;
  Sweep<Real> const* sweep_ = nullptr;
  int first_ = 0;
  int count_ = 0;
};

}  // namespace

template <class Real>
std::size_t simd_tile_size(Layout const& layout) {
  Arena arena;
  Worker<Real> const worker(layout, arena);
  return arena.bytes() / sizeof(Real);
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
    Arena arena(&tiles(thread, 0));
    Worker<Real>(sweep.layout, arena).run(sweep, id, first_point(id), first_point(id + 1));
    threads.release(thread);
  });
}

template std::size_t simd_tile_size<float>(Layout const&);
template std::size_t simd_tile_size<double>(Layout const&);
template void simd_sweep(Sweep<float> const&, Matrix<float> const&);
template void simd_sweep(Sweep<double> const&, Matrix<double> const&);

}  // namespace ekeland::leaky
#endif
