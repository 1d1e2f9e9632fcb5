#pragma once

// Where the points of a tile lie close together, most units keep their sign over it. Such a steady
// unit is linear there, and is merged with the others before the products over the points. The tile
// thus sees a narrower network, with the same values and gradients.

#include <cstdint>
#include <cstring>

#include "network/leaky/simd_tile.hpp"
#include "network/leaky/sweep.hpp"

namespace ekeland::leaky {

// The units of a layer that change sign within the tile, and the slopes of the others.
template <class Real>
struct Kinks {
  int* units;
  int count = 0;
  // Zero for a unit with a kink, and in the padding.
  Real* steady_slopes;

  Kinks(Layout const& layout, Arena& arena)
      : units(arena.take<int>(layout.width + 1)),
        steady_slopes(arena.take<Real>(layout.stride())) {}

  void find(RowSigns<Real> const* signs, Layout const& layout, Real leak) {
    Real const slopes[] = {0, 1, leak};
    int found = 0;
    for (int unit = 0; unit < layout.width; ++unit) {
      std::uint32_t words[sizeof(RowSigns<Real>) / sizeof(std::uint32_t)];
      std::memcpy(words, signs + unit, sizeof words);
      std::uint32_t any = 0;
      std::uint32_t all = UINT32_MAX;
      for (auto const word : words) {
        any |= word;
        all &= word;
      }
      // Without branches, which could not be predicted.
      int const kind = int{any == 0} + 2 * int{all == UINT32_MAX};
      steady_slopes[unit] = slopes[kind];
      units[found] = unit;
      found += int{kind == 0};
    }
    count = found;
    std::fill(steady_slopes + layout.width, steady_slopes + layout.stride(), Real{0});
  }
};

// Layer 0, and layer 1 unless it is the last. The steady units of layer 0 add up to an affine
// function of x, so the reduced layer has the units with a kink, and then the coordinates.
template <class Real>
class Entry {
  static constexpr int tile = tile_points<Real>;
  using Operands = simd::Operands<Real, simd::any_stride>;

 public:
  Entry(Layout const& layout, Arena& arena)
      : layout_(layout),
        kinks_(layout, arena),
        inner_(arena.take<Real>(layout.width * layout.reverse_stride(0))),
        outer_(arena.take<Real>(layout.rows(1) * layout.stride())),
        affine_(arena.take<Real>(layout.rows(0) * layout.reverse_stride(1))),
        rows_(arena.take<int>(2 * layout.rows(1))) {}

  // Takes the activations and signs of layer 0, and leaves those of the reduced layer.
  void reduce(Sweep<Real> const& sweep, int const* identity, Real const* x, Real* h,
              RowSigns<Real>* signs) {
    weights_ = sweep.weights;
    is_reduced_ = false;
    if (layout_.depth < 3) return;
    kinks_.find(signs, layout_, sweep.leak);
    // Merging costs about as much as a pass over twice rows(0) points.
    is_reduced_ = (layout_.width - kinks_.count - layout_.dimension) * tile >
                  2 * layout_.rows(0) * layout_.width;
    if (!is_reduced_) return;
    keep_kinks(h, signs);
    add_coordinates(x, h, signs);
    merge_steady_units(identity);
  }

  bool is_reduced() const { return is_reduced_; }
  int width() const { return is_reduced_ ? kinks_.count + layout_.dimension : layout_.width; }
  Kinks<Real> const& kinks() const { return kinks_; }
  // In the places of Layout::reverse(0) and Layout::forward(1).
  Real const* inner_weights() const { return is_reduced_ ? inner_ : weights_ + layout_.reverse(0); }
  Real const* outer_weights() const { return is_reduced_ ? outer_ : weights_ + layout_.forward(1); }

  // The rows that follow the accumulators, for add_gradients().
  static int spare_rows(Layout const& layout) { return 4 * layout.rows(0); }

  // Accumulates layer 1 and the steady units of layer 0. `inputs` are the rows of s and h of the
  // reduced layer, from `first_half` on.
  void add_gradients(Real const* inputs, Real const* delta, int first_half, int const* identity,
                     Real* accumulators) const {
    int const stride = layout_.stride();
    int const affine_rows = layout_.rows(0);
    int const halves = 2 - first_half;
    int const first_spare = 2 * layout_.rows_before(layout_.depth);
    Real* const moments = accumulators + first_spare * stride;
    std::fill_n(moments, 2 * halves * affine_rows * stride, Real{0});
    int* row = rows_;
    for (int half = 0; half < halves; ++half) {
      int const first = 2 * affine_rows + (first_half + half) * layout_.rows(1);
      for (int k = 0; k < kinks_.count; ++k) *row++ = first + kinks_.units[k];
      for (int a = 0; a < affine_rows; ++a) *row++ = first_spare + half * affine_rows + a;
    }
    add_outer_products(inputs, static_cast<int>(row - rows_), delta, layout_.width,
                       AddToRows<Real>{accumulators, stride, rows_});
    spread_moments(moments, first_half, identity, accumulators);
  }

 private:
  void keep_kinks(Real* h, RowSigns<Real>* signs) const {
    int const stride = layout_.stride();
    int const inner_stride = layout_.reverse_stride(0);
    Real const* const inner = weights_ + layout_.reverse(0);
    Real const* const outer = weights_ + layout_.forward(1);
    for (int k = 0; k < kinks_.count; ++k) {
      int const unit = kinks_.units[k];
      signs[k] = signs[unit];
      copy_packs(h + unit * tile, tile, h + k * tile);
      copy_packs(inner + unit * inner_stride, inner_stride, inner_ + k * inner_stride);
      copy_packs(outer + unit * stride, stride, outer_ + k * stride);
    }
  }

  void add_coordinates(Real const* x, Real* h, RowSigns<Real>* signs) const {
    int const first = kinks_.count;
    int const dimension = layout_.dimension;
    int const stride = layout_.reverse_stride(0);
    copy_packs(x, dimension * tile, h + first * tile);
    std::fill_n(signs + first, dimension, RowSigns<Real>{});
    std::fill_n(inner_ + first * stride, dimension * stride, Real{0});
    for (int axis = 0; axis < dimension; ++axis) inner_[(first + axis) * stride + axis] = 1;
  }

  // affine_(a, i) is the coefficient of input a of layer 0 in input i of layer 1, bias included.
  void merge_steady_units(int const* identity) const {
    int const stride = layout_.stride();
    int const affine_stride = layout_.reverse_stride(1);
    for (int a = 0; a < layout_.rows(0); ++a) {
      Real* const to = affine_ + a * affine_stride;
      for (int i = 0; i < stride; i += simd::lanes<Real>) {
        pack_at(to + i) = pack_at(kinks_.steady_slopes + i) * pack_at(weights_ + a * stride + i);
      }
      to[layout_.width] = a == layout_.dimension ? 1 : 0;
    }
    Real* const merged = outer_ + kinks_.count * stride;
    std::fill_n(merged, layout_.rows(0) * stride, Real{0});
    Operands const operands{affine_,      1, weights_ + layout_.forward(1), stride, layout_.rows(1),
                            affine_stride};
    simd::product_any_width(operands, layout_.rows(0), layout_.width,
                            AddToRows<Real>{merged, stride, identity});
  }

  // The chain rule through merge_steady_units(); `moments` are the gradients in its result.
  void spread_moments(Real* moments, int first_half, int const* identity,
                      Real* accumulators) const {
    int const stride = layout_.stride();
    int const affine_stride = layout_.reverse_stride(1);
    int const affine_rows = layout_.rows(0);
    for (int half = first_half; half < 2; ++half) {
      Real const* const own = moments + (half - first_half) * affine_rows * stride;
      Real* const to = accumulators + layout_.accumulator(1) + half * layout_.rows(1) * stride;
      simd::product_any_width(Operands{affine_, affine_stride, own, stride, affine_rows, 1},
                              layout_.rows(1), layout_.width,
                              AddToRows<Real>{to, stride, identity});
    }
    int const rows = (2 - first_half) * affine_rows;
    Real* const pulled_back = moments + rows * stride;
    Operands const operands{moments,       1,     weights_ + layout_.reverse(1), affine_stride,
                            layout_.width, stride};
    simd::product_any_width(operands, rows, layout_.width,
                            AddToRows<Real>{pulled_back, stride, identity});
    Real* const to = accumulators + first_half * affine_rows * stride;
    for (int row = 0; row < rows; ++row) {
      for (int i = 0; i < stride; i += simd::lanes<Real>) {
        pack_at(to + row * stride + i) +=
            pack_at(kinks_.steady_slopes + i) * pack_at(pulled_back + row * stride + i);
      }
    }
  }

  Layout layout_;
  Kinks<Real> kinks_;
  Real* inner_;
  Real* outer_;
  Real* affine_;
  int* rows_;
  Real const* weights_ = nullptr;
  bool is_reduced_ = false;
};

// The last layer, in reverse. The slopes of its steady units do not depend on the point, so one
// unit of slope 1 stands for them all.
template <class Real>
class Exit {
  static constexpr int tile = tile_points<Real>;

 public:
  Exit(Layout const& layout, Arena& arena)
      : layout_(layout),
        kinks_(layout, arena),
        weights_(arena.take<Real>((layout.width + 1) * stride())),
        slopes_(arena.take<Real>((layout.width + 1) * tile)) {}

  void reduce(Sweep<Real> const& sweep, RowSigns<Real> const* signs) {
    kinks_.find(signs, layout_, sweep.leak);
    int const stride = this->stride();
    Real const* const weights = sweep.weights + layout_.reverse(layout_.depth - 1);
    auto const leak = simd::broadcast(sweep.leak);
    for (int k = 0; k < kinks_.count; ++k) {
      int const unit = kinks_.units[k];
      copy_packs(weights + unit * stride, stride, weights_ + k * stride);
      for (int i = 0; i < tile_packs<Real>; ++i) {
        pack_at(slopes_ + k * tile + i * simd::lanes<Real>) =
            simd::scale_where(signs[unit].packs[i], simd::broadcast<Real>(1), leak);
      }
    }
    kinks_.units[kinks_.count] = layout_.width;
    std::fill_n(slopes_ + kinks_.count * tile, tile, Real{1});
    std::fill_n(weights_ + kinks_.count * stride, stride, Real{0});
    simd::Operands<Real, simd::any_stride> const operands{kinks_.steady_slopes, 1, weights, stride,
                                                          layout_.width,        0};
    simd::product_any_width(operands, 1, stride, AddToRows<Real>{weights_, stride, &kinks_.count});
  }

  // Applies the transposed weights to the slopes.
  template <class Epilogue>
  void pull_back(Epilogue const& to) const {
    multiply(weights_, stride(), layout_.inputs(layout_.depth - 1), kinks_.count + 1, slopes_, to);
  }

  // `sums` are (output, input), with a spare row.
  void add_gradients(Real const* inputs, int count, Real* sums, int stride) const {
    int const used = round_up(count, simd::lanes<Real>);
    Real* const steady = sums + layout_.width * stride;
    std::fill_n(steady, used, Real{0});
    add_outer_products(slopes_, kinks_.count + 1, inputs, count,
                       AddToRows<Real>{sums, stride, kinks_.units});
    for (int unit = 0; unit < layout_.width; ++unit) {
      add_packs(steady, kinks_.steady_slopes[unit], used, sums + unit * stride);
    }
  }

 private:
  int stride() const { return layout_.reverse_stride(layout_.depth - 1); }

  Layout layout_;
  Kinks<Real> kinks_;
  Real* weights_;
  Real* slopes_;
};

}  // namespace ekeland::leaky
