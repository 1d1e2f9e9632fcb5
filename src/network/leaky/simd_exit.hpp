#pragma once

#include "network/leaky/simd_kinks.hpp"
#include "network/leaky/simd_panel.hpp"

namespace ekeland::leaky {

// The last layer, in reverse. The slopes of its linear parts do not depend on the point, so one
// unit of slope 1 stands for them all.
template <class Real>
class Exit {
  static constexpr int tile = tile_points<Real>;

 public:
  Exit(Layout const& layout, Arena& arena)
      : layout_(layout),
        kinks_(layout, arena),
        weights_(arena.take<Real>((layout.width + 1) * stride())),
        slopes_(arena.take<Real>((layout.width + 1) * tile)),
        totals_(arena.take<Real>(round_up(2 * layout.rows(layout.depth - 1), 16))),
        linear_parts_(layout, arena) {}

  void reduce(Sweep<Real> const& sweep, RowSigns<Real> const* signs) {
    kinks_.find(signs, layout_, sweep.leak);
    int const stride = this->stride();
    Real const* const weights = sweep.weights + layout_.reverse(layout_.depth - 1);
    for (int k = 0; k < kinks_.count; ++k) {
      auto const& minority = kinks_.minorities[k];
      copy_packs(weights + kinks_.units[k] * stride, stride, weights_ + k * stride);
      for (int i = 0; i < tile_packs<Real>; ++i) {
        pack_at(slopes_ + k * tile + i * simd::lanes<Real>) = simd::scale_where(
            minority.others.packs[i], simd::broadcast(minority.jump), Pack<Real>{});
      }
    }
    std::fill_n(slopes_ + kinks_.count * tile, tile, Real{1});
    std::fill_n(weights_ + kinks_.count * stride, stride, Real{0});
    simd::Operands<Real, simd::any_stride> const operands{kinks_.slopes, 1, weights, stride,
                                                          layout_.width, 0};
    simd::product_any_width(operands, 1, stride, AddToRows<Real>{weights_, stride, &kinks_.count});
  }

  // Applies the transposed weights to the slopes.
  template <class Epilogue>
  void pull_back(Epilogue const& to) const {
    multiply(weights_, stride(), layout_.inputs(layout_.depth - 1), kinks_.count + 1, slopes_, to);
  }

  // The gradients for `count` inputs go to `sums`, which are (output, input), and are complete
  // after end_sums().
  void begin_sums(Real* sums, int stride, int count) {
    sums_ = sums;
    sum_stride_ = stride;
    count_ = round_up(count, simd::lanes<Real>);
    std::fill_n(totals_, count_, Real{0});
  }

  void add_gradients(Real const* inputs) {
    linear_parts_.move_to(kinks_.slopes, [&](int unit, Real slope) { spread(unit, slope); });
    for (int first = 0; first < count_; first += Panel<Real>::most_columns) {
      Panel<Real> const panel(inputs, first, count_);
      panel.add_totals(totals_);
      for (int k = 0; k < kinks_.count; ++k) {
        panel.add_sparse_products(kinks_.minorities[k].points, {slopes_ + k * tile}, 1,
                                  {sums_ + kinks_.units[k] * sum_stride_});
      }
    }
  }

  void end_sums() const {
    linear_parts_.finish([&](int unit, Real slope) { spread(unit, slope); });
  }

 private:
  int stride() const { return layout_.reverse_stride(layout_.depth - 1); }
  void spread(int unit, Real slope) const {
    add_packs(totals_, slope, count_, sums_ + unit * sum_stride_);
  }

  Layout layout_;
  Kinks<Real> kinks_;
  Real* weights_;
  Real* slopes_;
  Real* totals_;
  SumByParts<Real> linear_parts_;
  Real* sums_ = nullptr;
  int sum_stride_ = 0;
  int count_ = 0;
};

}  // namespace ekeland::leaky
