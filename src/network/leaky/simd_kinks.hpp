#pragma once

// Where the points of a tile lie close together, most units keep their sign over it, and the others
// at most of its points. Each unit is thus a linear part, with the slope of that majority, plus an
// excess at the minority. The linear parts are merged before the products over the points, so the
// tile sees a narrower network, with the same values and gradients.

#include "network/leaky/simd_tile.hpp"
#include "network/leaky/sweep.hpp"

namespace ekeland::leaky {

// The units of a layer that change sign within the tile.
template <class Real>
class Kinks {
 public:
  struct Minority {
    RowSigns<Real> others;
    std::uint64_t points;
    // Its slope less that of the majority.
    Real jump;
  };

  int count = 0;
  int* units;
  Minority* minorities;
  // Of the majority, for all units; zero in the padding.
  Real* slopes;

  Kinks(Layout const& layout, Arena& arena)
      : units(arena.take<int>(layout.width)),
        minorities(arena.take<Minority>(layout.width)),
        slopes(arena.take<Real>(layout.stride())) {}

  // Without branches, which could not be predicted.
  void find(RowSigns<Real> const* signs, Layout const& layout, Real leak) {
    constexpr std::uint64_t all = UINT64_MAX >> (64 - tile_points<Real>);
    Real const slope[] = {1, leak};
    Real const jump[] = {leak - 1, 1 - leak};
    int const width = layout.width;
    int found = 0;
    std::fill_n(slopes + layout.stride() - 16, 16, Real{0});
    for (int unit = 0; unit < width; ++unit) {
      std::uint64_t const bits = simd::bits_of(signs[unit].packs);
      slopes[unit] = slope[bits & 1];
      units[found] = unit;
      found += int{((bits + 1) & all) > 1};
    }
    count = found;
    for (int k = 0; k < found; ++k) {
      int const unit = units[k];
      std::uint64_t const bits = simd::bits_of(signs[unit].packs);
      int const side = int{2 * __builtin_popcountll(bits) > tile_points<Real>};
      slopes[unit] = slope[side];
      minorities[k] = {signs[unit].flipped_if(side == 0), bits ^ (all * side), jump[side]};
    }
  }
};

// The gradient of a linear part is a sum over the tiles of its slope times a term that all units
// share. Few slopes differ from one tile to the next, so the sum is taken by parts: the terms go
// into a running total, and a unit takes that total, times the fall in its slope, when it changes.
template <class Real>
class SumByParts {
 public:
  SumByParts(Layout const& layout, Arena& arena)
      : width_(layout.width),
        slopes_(arena.take<Real>(width_)),
        changed_(arena.take<int>(width_)) {}

  // Call it before adding the term of a tile with these slopes.
  template <class Take>
  void move_to(Real const* slopes, Take const& take) {
    int count = 0;
    for (int unit = 0, width = is_empty_ ? 0 : width_; unit < width; ++unit) {
      changed_[count] = unit;
      count += int{slopes[unit] < slopes_[unit]} | int{slopes[unit] > slopes_[unit]};
    }
    for (int k = 0; k < count; ++k) take(changed_[k], slopes_[changed_[k]] - slopes[changed_[k]]);
    std::copy_n(slopes, width_, slopes_);
    is_empty_ = false;
  }

  template <class Take>
  void finish(Take const& take) const {
    for (int unit = 0; !is_empty_ && unit < width_; ++unit) take(unit, slopes_[unit]);
  }

 private:
  int width_;
  Real* slopes_;
  int* changed_;
  bool is_empty_ = true;
};

}  // namespace ekeland::leaky
