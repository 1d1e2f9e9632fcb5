// The sweep on a GPU: a team carries a tile through the layers in its scratch memory.

#include "core/team_launch.hpp"
#include "core/team_product.hpp"
#include "network/leaky/sweep.hpp"

namespace ekeland::leaky {
namespace {

template <class Real>
class Tile {
 public:
  KOKKOS_FUNCTION Tile(Team const& team, Sweep<Real> const& sweep, Real* memory, int capacity)
      : team_(team), sweep_(sweep), layout_(sweep.layout), memory_(memory), capacity_(capacity) {}

  // The integrands of a point wait in two more rows, for one thread to add them in order.
  static std::size_t bytes(Layout const& layout, int capacity) {
    return sizeof(Real) * (layout.tile_rows() + 2) * (capacity + 1);
  }

  KOKKOS_FUNCTION void run() {
    int const id = team_.league_rank();
    if (sweep_.differentiates()) {
      team_for(team_, total_count, [&](int total) { sweep_.partial_sums(id, total) = 0; });
      team_for(team_, layout_.accumulator(layout_.depth),
               [&](int i) { sweep_.partial_gradients(id, i) = 0; });
    }
    int const step = team_.league_size() * capacity_;
    for (first_ = id * capacity_; first_ < sweep_.point_count(); first_ += step) {
      count_ = lesser(capacity_, sweep_.point_count() - first_);
      forward();
      if (sweep_.pass != Pass::values) reverse();
      if (sweep_.differentiates()) {
        seed();
        add_totals();
        accumulate();
      } else {
        write_values();
      }
    }
  }

 private:
  // The odd row length keeps the entries of a column in different banks.
  KOKKOS_FUNCTION Real& at(int row, int point) const {
    return memory_[row * (capacity_ + 1) + point];
  }
  KOKKOS_FUNCTION Real slope(Real activation) const {
    return activation > 0 ? Real{1} : sweep_.leak;
  }
  KOKKOS_FUNCTION int alpha() const { return layout_.s(0) + layout_.dimension; }

  template <class Body>
  KOKKOS_FUNCTION void for_entries(int rows, Body const& body) const {
    team_for(team_, rows * count_, [&](int i) { body(i / count_, i % count_); });
  }

  template <class Store>
  KOKKOS_FUNCTION void multiply(int weights, int step, int rows, int depth, int from,
                                Store const& store) const {
    team_product<Real>(
        team_, rows, count_, depth,
        [&](int row, int k) { return sweep_.weights[weights + k * step + row]; },
        [&](int k, int point) { return at(from + k, point); }, store);
  }

  KOKKOS_FUNCTION void forward() const {
    for_entries(layout_.dimension, [&](int axis, int p) {
      at(layout_.h(0) + axis, p) = sweep_.points(axis, first_ + p);
    });
    for_entries(layout_.depth,
                [&](int layer, int p) { at(layout_.h(layer) + layout_.inputs(layer), p) = 1; });
    int const last = layout_.delta(layout_.depth - 1);
    for (int layer = 0; layer < layout_.depth; ++layer) {
      int const to = layer + 1 < layout_.depth ? layout_.h(layer + 1) : last;
      multiply(layout_.forward(layer), layout_.stride(), layout_.width, layout_.rows(layer),
               layout_.h(layer), [&](int i, int p, Real z) { at(to + i, p) = slope(z) * z; });
    }
    multiply(layout_.output(), 1, 1, layout_.width, last, [&](int /*row*/, int p, Real sum) {
      at(layout_.value(), p) = sum + sweep_.weights[layout_.output() + layout_.width];
    });
  }

  // Leaves grad w in the rows of s(0).
  KOKKOS_FUNCTION void reverse() const {
    int const last = layout_.delta(layout_.depth - 1);
    for_entries(layout_.width, [&](int i, int p) { at(last + i, p) = slope(at(last + i, p)); });
    for (int layer = layout_.depth - 1; layer > 0; --layer) {
      multiply(layout_.reverse(layer), layout_.reverse_stride(layer), layout_.width, layout_.width,
               layout_.delta(layer), [&](int i, int p, Real sum) {
                 at(layout_.delta(layer - 1) + i, p) = slope(at(layout_.h(layer) + i, p)) * sum;
               });
    }
    if (!sweep_.needs_gradient()) return;
    multiply(layout_.reverse(0), layout_.reverse_stride(0), layout_.dimension, layout_.width,
             layout_.delta(0),
             [&](int axis, int p, Real sum) { at(layout_.s(0) + axis, p) = sum; });
  }

  KOKKOS_FUNCTION void write_values() const {
    team_for(team_, count_, [&](int p) { sweep_.values(first_ + p) = at(layout_.value(), p); });
    if (!sweep_.needs_gradient()) return;
    for_entries(layout_.dimension, [&](int axis, int p) {
      sweep_.gradients(axis, first_ + p) = at(layout_.s(0) + axis, p);
    });
  }

  KOKKOS_FUNCTION void seed() const {
    bool const full = sweep_.pass == Pass::full;
    auto const& c = sweep_.coefficients;
    team_for(team_, count_, [&](int p) {
      int const point = first_ + p;
      Real const e = at(layout_.value(), p) - c.reference[point];
      Real const alpha = 2 * c.mass[point] * e + c.slope[point];
      Real quadratic = (c.mass[point] * e + c.slope[point]) * e;
      for (int axis = 0; full && axis < layout_.dimension; ++axis) {
        Real& s = at(layout_.s(0) + axis, p);
        Real const flux = c.stiffness[point] * s;
        quadratic += flux * s;
        s = alpha * at(layout_.h(0) + axis, p) + 2 * flux;
      }
      for (int layer = 0; layer < layout_.depth; ++layer) {
        at(layout_.s(layer) + layout_.inputs(layer), p) = alpha;
      }
      at(layout_.gamma(), p) = full ? c.load[point] : alpha;
      at(layout_.tile_rows() + quadratic_total, p) = quadratic;
      at(layout_.tile_rows() + linear_total, p) = c.load[point] * e;
    });
  }

  KOKKOS_FUNCTION void add_totals() const {
    team_for(team_, total_count, [&](int total) {
      int row = layout_.tile_rows() + total;
      if (total == alpha_total) row = alpha();
      if (total == gamma_total) row = layout_.gamma();
      double sum = 0;
      for (int p = 0; p < count_; ++p) sum += at(row, p);
      sweep_.partial_sums(team_.league_rank(), total) += sum;
    });
  }

  KOKKOS_FUNCTION void accumulate() const {
    bool const full = sweep_.pass == Pass::full;
    for (int layer = 0; layer < layout_.depth; ++layer) {
      int const s = layout_.s(layer);
      int const h = layout_.h(layer);
      if (full && layer > 0) {
        multiply(layout_.forward(layer - 1), layout_.stride(), layout_.width,
                 layout_.rows(layer - 1), layout_.s(layer - 1),
                 [&](int i, int p, Real sum) { at(s + i, p) = slope(at(h + i, p)) * sum; });
      }
      for_entries(layout_.rows(layer),
                  [&](int i, int p) { at(h + i, p) *= at(layout_.gamma(), p); });
      int const skipped = full ? 0 : layout_.rows(layer);
      Real* const to = &sweep_.partial_gradients(
          team_.league_rank(), layout_.accumulator(layer) + skipped * layout_.stride());
      team_product<Real>(
          team_, 2 * layout_.rows(layer) - skipped, layout_.width, count_,
          [&](int input, int p) { return at(s + skipped + input, p); },
          [&](int p, int output) { return at(layout_.delta(layer) + output, p); },
          [&](int input, int output, Real sum) { to[input * layout_.stride() + output] += sum; });
    }
  }

  Team const& team_;
  Sweep<Real> const& sweep_;
  Layout layout_;
  Real* memory_;
  int capacity_;
  int first_ = 0;
  int count_ = 0;
};

}  // namespace

template <class Real>
void team_sweep(Sweep<Real> const& sweep) {
  int capacity = 64;
  while (capacity > 4 &&
         Tile<Real>::bytes(sweep.layout, capacity) > TeamScratch::most_shared_bytes()) {
    capacity /= 2;
  }
  TeamScratch const scratch(Tile<Real>::bytes(sweep.layout, capacity));
  launch_teams(
      "ekeland::network::team_sweep", sweep.workers, scratch, KOKKOS_LAMBDA(Team const& team) {
        Tile<Real>(team, sweep, scratch.claim<Real>(team), capacity).run();
      });
}

template void team_sweep(Sweep<float> const&);
template void team_sweep(Sweep<double> const&);

}  // namespace ekeland::leaky
