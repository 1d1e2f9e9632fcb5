#include "geometry/train_density.hpp"

#include <algorithm>
#include <cmath>

#include "core/tensor/factorizations.hpp"

namespace ekeland {
namespace {

using tensor::Core;
using tensor::Table;
using tensor::Train;

// On average, so many coordinates of a point ignore the train, since the defects of a solution are
// not 0 where it is. In equal parts they are uniform, take each cell alike, and take the end cells.
constexpr double free_coordinates = 1;
// Of the train's norm: what a density that is not evened out may leave out, to be cheap.
constexpr double density_rounding = 0.03;
// The singular values are made equal at so many places of the train, down to this share of the
// largest.
constexpr int evened_places = 3;
constexpr double least_evened_value = 1e-10;

// The rows of S^-1 U^T A, for the singular values that count.
Table unit_rows(Table const& a, tensor::Svd const& svd) {
  std::vector<double> inverses;
  for (double const value : svd.values) {
    if (inverses.empty() || value > least_evened_value * svd.values[0])
      inverses.push_back(value > 0 ? 1 / value : 1);
  }
  return scaled_rows(tensor::column_of(inverses),
                     inner(svd.vectors.some_columns(0, static_cast<int>(inverses.size())), a));
}

// A first core with one leading entry and a norm of 1: the sum of its singular vectors, with their
// values or all alike.
Core merged_leading(Core const& first, bool evens_out) {
  auto const decomposition = svd(first.wide());
  Table const rows = evens_out ? unit_rows(first.wide(), decomposition)
                               : inner(decomposition.vectors, first.wide());
  // Unlike a division, this gives a unit vector even if the train is 0.
  return {qr(inner(rows, tensor::filled(rows.rows, 1, 1))).q, 1, first.size, first.right};
}

// Terms that live on separate parts of the box are separate singular vectors.
void even_out(Train& train) {
  int const d = static_cast<int>(train.size());
  for (int k = 0, place = 1; place <= evened_places && k + 1 < d; ++k) {
    Table const tall = train[k].tall();
    Table frame;
    Table rest;
    if ((k + 1) * (evened_places + 1) >= place * d) {
      auto const decomposition = svd(tall);
      rest = unit_rows(tall, decomposition);
      frame = 1.0 * decomposition.vectors.some_columns(0, rest.rows);
      ++place;
    } else {
      auto const factors = qr(tall);
      frame = factors.q;
      rest = factors.r;
    }
    train[k] = {frame, train[k].left, train[k].size, frame.columns};
    train[k + 1] = mapped_left(rest, train[k + 1]);
  }
}

Table running_squares(Core const& core) {
  Table sums = tensor::unset_table(core.left * core.left, core.size);
  Kokkos::parallel_for(
      "ekeland::geometry::running_squares", Range(0, core.left), KOKKOS_LAMBDA(int c) {
        for (int i = 0; i < core.size; ++i) {
          double* const to = &sums(c * core.left, i);
          for (int a = 0; a < core.left; ++a) to[a] = i == 0 ? 0 : sums(c * core.left + a, i - 1);
          for (int b = 0; b < core.right; ++b) {
            for (int a = 0; a < core.left; ++a) to[a] += core(a, i, b) * core(c, i, b);
          }
        }
      });
  return sums;
}

// The probability that a coordinate ignores the train and falls below each edge.
std::vector<double> free_masses(std::vector<double> const& edges, int dimension) {
  int const size = static_cast<int>(edges.size()) - 1;
  int const ends = std::min(TrainDensity::end_cells, size);
  std::vector<double> masses(edges.size());
  for (int edge = 0; edge <= size; ++edge) {
    int const ends_below = std::min(edge, ends) + std::max(edge - size + ends, 0);
    masses[edge] = free_coordinates / dimension / 3 *
                   ((edges[edge] - edges[0]) / (edges[size] - edges[0]) + edge / (1.0 * size) +
                    ends_below / (2.0 * ends));
  }
  return masses;
}

// One point's way through the train. Its state is a unit vector.
class Walk {
 public:
  KOKKOS_FUNCTION Walk(double* memory, int rank, int dimension)
      : state_(memory), next_(memory + rank), own_share_(1 - free_coordinates / dimension) {
    state_[0] = 1;
  }

  KOKKOS_FUNCTION double density() const { return density_; }

  // The probability of the cells up to this one.
  KOKKOS_FUNCTION double mass_to(TrainDensity::Axis const& axis, int cell) const {
    int const rank = axis.core.right;
    double const* const squares =
        axis.squares_below + static_cast<std::ptrdiff_t>(cell) * rank * rank;
    tensor::DeviceCore{squares, rank, 1, rank}.multiply(0, state_, next_);
    double total = 0;
    for (int a = 0; a < rank; ++a) total += state_[a] * next_[a];
    return own_share_ * total + axis.free_below[cell + 1];
  }

  KOKKOS_FUNCTION double quantile(TrainDensity::Axis const& axis, double unit, int& cell) const {
    double below = 0;
    double above = 1;
    cell = 0;
    for (int last = axis.core.size - 1; cell < last;) {
      int const middle = (cell + last) / 2;
      double const mass = mass_to(axis, middle);
      (unit < mass ? above : below) = mass;
      unit < mass ? last = middle : cell = middle + 1;
    }
    return axis.edges[cell] +
           (axis.edges[cell + 1] - axis.edges[cell]) * (unit - below) / (above - below);
  }

  KOKKOS_FUNCTION void enter(TrainDensity::Axis const& axis, int cell, bool is_on_face) {
    axis.core.multiply(cell, state_, next_);
    double square = 0;
    for (int b = 0; b < axis.core.left; ++b) square += next_[b] * next_[b];
    if (!is_on_face)
      density_ *= (own_share_ * square + (axis.free_below[cell + 1] - axis.free_below[cell])) *
                  (axis.edges[axis.core.size] - axis.edges[0]) /
                  (axis.edges[cell + 1] - axis.edges[cell]);
    // Where the train is 0, any state gives a density.
    constexpr double least_square = 1e-200;
    double const inverse = square > least_square ? 1 / sqrt(square) : 0;
    for (int b = 0; b < axis.core.left; ++b)
      state_[b] = inverse > 0 ? inverse * next_[b] : b == 0 ? 1 : 0;
  }

  KOKKOS_FUNCTION static int cell_of(TrainDensity::Axis const& axis, double x) {
    int cell = 0;
    for (int count = axis.core.size; count > 1; count -= count / 2)
      cell += axis.edges[cell + count / 2] <= x ? count / 2 : 0;
    return cell;
  }

 private:
  double* state_;
  double* next_;
  // Of the coordinates, those that follow the train.
  double own_share_;
  double density_ = 1;
};

// Faces 2 i and 2 i + 1 lie across the axis i.
KOKKOS_INLINE_FUNCTION bool lies_across(int face, TrainDensity::Axis const& axis) {
  return face >= 0 && face / 2 == axis.coordinate;
}

// The inverse of the geometric mean of the density at some of its own points.
double typical_share(Vector<TrainDensity::Axis> const& axes, int rank) {
  constexpr int points = 32;
  Table const memory = tensor::unset_table(2 * rank, points);
  Table const logarithms = tensor::tabulated(
      points, 1, KOKKOS_LAMBDA(int p, int) {
        Walk walk(&memory(0, p), rank, axes.extent_int(0));
        for (int k = 0; k < axes.extent_int(0); ++k) {
          int cell = 0;
          walk.quantile(axes(k), RandomStream().uniform(p, k), cell);
          walk.enter(axes(k), cell, false);
        }
        return log(walk.density());
      });
  return std::exp(-dot(logarithms, tensor::filled(points, 1, 1.0 / points)));
}

}  // namespace

TrainDensity::TrainDensity(tensor::AxisOrder const& order,
                           std::vector<std::vector<double>> const& edges, Train values,
                           bool evens_out) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    std::vector<double> roots(values[k].size);
    for (std::size_t cell = 0; cell < roots.size(); ++cell)
      roots[cell] =
          std::sqrt((edges[k][cell + 1] - edges[k][cell]) / (edges[k].back() - edges[k].front()));
    values[k] = scaled_axis(tensor::column_of(roots), values[k]);
  }
  orthogonalize_from_right(values);
  values[0] = merged_leading(values[0], evens_out);
  if (evens_out) {
    even_out(values);
  } else {
    values = rounded(values, density_rounding);
  }
  orthogonalize_from_right(values);
  values[0] = merged_leading(values[0], false);
  largest_rank_ = largest_rank(values);

  std::vector<Axis> axes;
  for (std::size_t k = 0; k < values.size(); ++k) {
    Core const core = reversed(values[k]);
    Table const squares = running_squares(values[k]);
    Table const own_edges = tensor::column_of(edges[k]);
    Table const free_below =
        tensor::column_of(free_masses(edges[k], static_cast<int>(values.size())));
    tables_.insert(tables_.end(), {core.tall(), squares, own_edges, free_below});
    axes.push_back({order[k],
                    {core.entries.data(), core.left, core.size, core.right},
                    squares.entries.data(),
                    own_edges.entries.data(),
                    free_below.entries.data()});
  }
  axes_ = to_device<Axis>("ekeland::geometry::train_axes", axes);
  share_ = typical_share(axes_, largest_rank_);
}

void TrainDensity::place(Sample const& sample, int begin, int end) const {
  auto const axes = axes_;
  Table const memory = tensor::unset_table(2 * largest_rank_, end - begin);
  Kokkos::parallel_for(
      "ekeland::geometry::draw_from_train", Range(begin, end), KOKKOS_LAMBDA(int p) {
        Walk walk(&memory(0, p - begin), memory.rows / 2, axes.extent_int(0));
        for (int k = 0; k < axes.extent_int(0); ++k) {
          Axis const axis = axes(k);
          double& x = sample.points(axis.coordinate, p);
          bool const is_on_face = lies_across(sample.faces(p), axis);
          int cell = is_on_face ? Walk::cell_of(axis, x) : 0;
          if (!is_on_face)
            x = walk.quantile(
                axis, (x - axis.edges[0]) / (axis.edges[axis.core.size] - axis.edges[0]), cell);
          walk.enter(axis, cell, is_on_face);
        }
        // Its weight would be 0, and all that lives here would go unseen.
        constexpr double largest_density = 1e290;
        if (!(walk.density() < largest_density)) sample.weights(p) = NAN;
      });
}

void TrainDensity::add_densities(Sample const& sample, double factor,
                                 Vector<double> const& sums) const {
  auto const axes = axes_;
  Table const memory = tensor::unset_table(2 * largest_rank_, sample.size());
  Kokkos::parallel_for(
      "ekeland::geometry::train_densities", Range(0, sample.size()), KOKKOS_LAMBDA(int p) {
        Walk walk(&memory(0, p), memory.rows / 2, axes.extent_int(0));
        for (int k = 0; k < axes.extent_int(0); ++k) {
          Axis const axis = axes(k);
          walk.enter(axis, Walk::cell_of(axis, sample.points(axis.coordinate, p)),
                     lies_across(sample.faces(p), axis));
        }
        sums(p) += factor * walk.density();
      });
}

}  // namespace ekeland
