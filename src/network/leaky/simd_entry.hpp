#pragma once

#include "network/leaky/simd_kinks.hpp"
#include "network/leaky/simd_panel.hpp"

namespace ekeland::leaky {

// Layer 0, and layer 1 unless it is the last. The linear parts of layer 0 add up to an affine
// function of x. So the reduced layer has the excesses, as units without a leak, and then the
// coordinates.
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
        moments_(arena.take<Real>(moment_count())),
        linear_parts_(layout, arena) {}

  // Takes the arguments and signs of layer 0, and leaves the activations and signs of the reduced
  // layer.
  void reduce(Sweep<Real> const& sweep, int const* identity, Real const* x, Real* h,
              RowSigns<Real>* signs) {
    weights_ = sweep.weights;
    kinks_.find(signs, layout_, sweep.leak);
    // Merging costs about as much as a pass over twice rows(0) points.
    is_reduced_ = layout_.depth >= 3 && (layout_.width - kinks_.count - layout_.dimension) * tile >
                                            2 * layout_.rows(0) * layout_.width;
    if (!is_reduced_) {
      for (int unit = 0; unit < layout_.width; ++unit) {
        scale_row(h + unit * tile, signs[unit], sweep.leak, h + unit * tile);
      }
      return;
    }
    keep_excesses(h, signs);
    add_coordinates(x, h, signs);
    merge_linear_parts(identity);
  }

  bool is_reduced() const { return is_reduced_; }
  int width() const { return is_reduced_ ? kinks_.count + layout_.dimension : layout_.width; }
  Kinks<Real> const& kinks() const { return kinks_; }
  // In the places of Layout::reverse(0) and Layout::forward(1).
  Real const* inner_weights() const { return is_reduced_ ? inner_ : weights_ + layout_.reverse(0); }
  Real const* outer_weights() const { return is_reduced_ ? outer_ : weights_ + layout_.forward(1); }

  // The gradients go to `accumulators`, from `first_half` on, and are complete after end_sums().
  void begin_sums(Real* accumulators, int first_half) {
    accumulators_ = accumulators;
    first_half_ = first_half;
    std::fill_n(moments_, moment_count(), Real{0});
  }

  // Layer 1 and the linear parts of layer 0. `inputs` are the rows of s and h of the reduced layer.
  void add_gradients(Real const* inputs, Real const* delta, int const* identity) {
    linear_parts_.move_to(kinks_.slopes, [&](int unit, Real slope) { spread(unit, slope); });
    int const input_half = (width() + 1) * tile;
    for (int first = 0; first < layout_.width; first += Panel<Real>::most_columns) {
      Panel<Real> const panel(delta, first, layout_.width);
      for (int k = 0; k < kinks_.count; ++k) {
        auto const& minority = kinks_.minorities[k];
        Real const* const from = inputs + k * tile;
        int const unit = kinks_.units[k];
        if (first_half_ == 1) {
          panel.add_sparse_products(minority.points, {from}, minority.jump, {sums(1, unit)});
        } else {
          panel.add_sparse_products(minority.points, {from, from + input_half}, minority.jump,
                                    {sums(0, unit), sums(1, unit)});
        }
      }
      for (int half = first_half_; half < 2; ++half) {
        panel.add_products(inputs + (half - first_half_) * input_half + kinks_.count * tile,
                           layout_.rows(0), {moments(half, 0), layout_.stride(), identity});
      }
    }
  }

  void end_sums() const {
    if (layout_.depth < 3) return;
    linear_parts_.finish([&](int unit, Real slope) { spread(unit, slope); });
    for (int half = first_half_; half < 2; ++half) {
      add_packs(moments(half, layout_.dimension), Real{1}, layout_.stride(),
                sums(half, layout_.width));
    }
  }

 private:
  // The gradients in the weights of an input of layer 1, and in those of the affine function.
  Real* sums(int half, int input) const {
    return accumulators_ + layout_.accumulator(1) +
           (half * layout_.rows(1) + input) * layout_.stride();
  }
  Real* moments(int half, int a) const {
    return moments_ + (half * layout_.rows(0) + a) * layout_.stride();
  }
  int moment_count() const { return 2 * layout_.rows(0) * layout_.stride(); }

  void keep_excesses(Real* h, RowSigns<Real>* signs) const {
    int const stride = layout_.stride();
    int const inner_stride = layout_.reverse_stride(0);
    Real const* const inner = weights_ + layout_.reverse(0);
    Real const* const outer = weights_ + layout_.forward(1);
    for (int k = 0; k < kinks_.count; ++k) {
      int const unit = kinks_.units[k];
      auto const& minority = kinks_.minorities[k];
      signs[k] = minority.others;
      scale_row(h + unit * tile, minority.others, Real{0}, h + k * tile);
      copy_packs(inner + unit * inner_stride, inner_stride, inner_ + k * inner_stride);
      for (int i = 0; i < stride; i += simd::lanes<Real>) {
        pack_at(outer_ + k * stride + i) = minority.jump * pack_at(outer + unit * stride + i);
      }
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
  void merge_linear_parts(int const* identity) const {
    int const stride = layout_.stride();
    int const affine_stride = layout_.reverse_stride(1);
    for (int a = 0; a < layout_.rows(0); ++a) {
      Real* const to = affine_ + a * affine_stride;
      for (int i = 0; i < stride; i += simd::lanes<Real>) {
        pack_at(to + i) = pack_at(kinks_.slopes + i) * pack_at(weights_ + a * stride + i);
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

  // The chain rule through merge_linear_parts(), for one unit.
  void spread(int unit, Real slope) const {
    int const stride = layout_.stride();
    int const rows = layout_.rows(0);
    Real const* const inner = weights_ + unit;
    Real const* const outer = weights_ + layout_.forward(1) + unit * stride;
    for (int half = first_half_; half < 2; ++half) {
      Real const* const from = moments(half, 0);
      Real* const to_outer = sums(half, unit);
      Real* const to_inner = accumulators_ + half * rows * stride + unit;
      for (int i = 0; i < stride; i += simd::lanes<Real>) {
        Pack<Real> sum{};
        for (int a = 0; a < rows; ++a) sum += inner[a * stride] * pack_at(from + a * stride + i);
        pack_at(to_outer + i) += slope * sum;
      }
      for (int a = 0; a < rows; ++a) {
        Pack<Real> sum{};
        for (int i = 0; i < stride; i += simd::lanes<Real>) {
          sum += pack_at(outer + i) * pack_at(from + a * stride + i);
        }
        to_inner[a * stride] += slope * simd::sum_of_lanes<Real>(sum);
      }
    }
  }

  Layout layout_;
  Kinks<Real> kinks_;
  Real* inner_;
  Real* outer_;
  Real* affine_;
  Real* moments_;
  SumByParts<Real> linear_parts_;
  Real* accumulators_ = nullptr;
  int first_half_ = 0;
  Real const* weights_ = nullptr;
  bool is_reduced_ = false;
};

}  // namespace ekeland::leaky
