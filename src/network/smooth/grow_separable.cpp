// From random factors, training stalls in high dimension, because their product resembles nothing.
// So each factor starts on the fibre of the target through a point where the target is large.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/tensor/factorizations.hpp"
#include "ekeland/core/dense.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "network/smooth/growth_tools.hpp"
#include "network/smooth/layer_tables.hpp"

namespace ekeland::smooth {
namespace {

constexpr int fibre_points = 96;
// A term is split if a change of its factors explains this share of the squared target.
constexpr double least_explained = 0.1;
// Between the two halves of a split, relative to their size.
constexpr double split_distance = 0.3;
// Relative to the trace of the normal equations.
constexpr double ridge = 1e-6;

using tensor::Table;

// The factors of one term, indexed (point, axis). The hidden units of all axes lie side by side.
Table factor_values(Table const& hidden, Table const& weights) {
  return tensor::tabulated(
      hidden.rows, weights.columns, KOKKOS_LAMBDA(int p, int axis) {
        double sum = 0;
        for (int unit = 0; unit < weights.rows; ++unit)
          sum += weights(unit, axis) * hidden(p, axis * weights.rows + unit);
        return sum;
      });
}

// `first` times all the columns, each with its own factor.
Table product_of_columns(Table const& first, Table const& columns, Table const& factors) {
  return tensor::tabulated(
      first.rows, 1, KOKKOS_LAMBDA(int p, int) {
        double product = first(p);
        for (int axis = 0; axis < columns.columns; ++axis)
          product *= factors(axis) * columns(p, axis);
        return product;
      });
}

// The derivatives of `first` times a term in the weights of its factors, a row for each point.
Table tangents(Table const& first, Table const& hidden, Table const& values) {
  int const d = values.columns;
  int const units = hidden.columns / d;
  Table const others = tensor::unset_table(values.rows, d);
  Kokkos::parallel_for(
      "ekeland::network::other_factors", Range(0, values.rows), KOKKOS_LAMBDA(int p) {
        double after = first(p);
        for (int axis = d - 1; axis >= 0; after *= values(p, axis--)) others(p, axis) = after;
        double before = 1;
        for (int axis = 0; axis < d; before *= values(p, axis++)) others(p, axis) *= before;
      });
  return tensor::tabulated(
      hidden.rows, hidden.columns,
      KOKKOS_LAMBDA(int p, int k) { return others(p, k / units) * hidden(p, k); });
}

// As dense::ridge_regression.
Table regression(Table const& design, Table const& target) {
  double const square = dot(design, design);
  if (!(ridge * square > 0 && std::isfinite(square))) return tensor::filled(design.columns, 1, 0);
  return solved(inner(design, design) + ridge * square * tensor::identity(design.columns),
                inner(design, target));
}

class SeparableGrowth {
 public:
  SeparableGrowth(SmoothWeights& network, GrowthTarget const& target, Draws& draws)
      : network_(network),
        target_(target),
        draws_(draws),
        d_(target.domain.dimension()),
        count_(static_cast<int>(target.weights.size())) {
    auto const sampled = target.evaluate(target.points);
    Numbers roots = target.weights;
    for (double& root : roots) root = std::sqrt(root);
    roots_ = tensor::column_of(roots);
    envelope_ = scaled_rows(roots_, tensor::column_of(sampled.envelope));
    rest_ = scaled_rows(roots_, tensor::column_of(sampled.values));
  }

  void widen(int width) {
    auto const wavenumbers = slopes_of(target_).wavenumbers;
    auto input = network_.inputs.begin();
    auto const points = points_to_device(target_.points, d_);
    hidden_ = tensor::unset_table(count_, d_ * (width + 1));
    for (int axis = 0; axis < d_; ++axis) {
      Affine& hidden = network_.layers[2 * axis];
      int const old_width = hidden.rows;
      inputs_.emplace_back(input, input + hidden.columns);
      input += hidden.columns;
      hidden.resize(width, hidden.columns);
      for (int unit = old_width; unit < width; ++unit) {
        double const share =
            old_width == 0 ? (unit - unit % 2 + 2.0) / width : 0.3 + draws_.uniform();
        start_unit(axis, unit, share, wavenumbers[axis]);
      }
      factors(axis).resize(factors(axis).rows, width);
      copy_on_device(hidden_.some_columns(axis * (width + 1), width + 1).entries,
                     activated_input(network_.activation,
                                     applied(hidden, input_table(inputs_[axis], points, {})))
                         .entries);
    }
  }

  void add_features(int rank) {
    int const old_rank = network_.feature_count();
    network_.output.resize(network_.output.rows, rank);
    for (int axis = 0; axis < d_; ++axis) factors(axis).resize(rank, factors(axis).columns);
    std::vector<int> unsplit(old_rank);
    std::iota(unsplit.begin(), unsplit.end(), 0);
    for (int r = old_rank; r < rank; ++r) {
      if (!split_best(unsplit, r)) fit_fibres(r);
      normalize_and_deflate(r);
    }
  }

 private:
  Affine& factors(int axis) const { return network_.layers[2 * axis + 1]; }
  double const* point(int p) const { return &target_.points[static_cast<std::size_t>(p) * d_]; }

  // Units come in pairs, a quarter wave apart, on a ladder of wavenumbers.
  void start_unit(int axis, int unit, double share, double wavenumber) {
    auto const& inputs = inputs_[axis];
    double* const row = network_.layers[2 * axis].row(unit);
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      bool const is_alone = inputs.size() == 1;
      double const reach = 2 * std::min(wavenumber * inputs[k].width, is_alone ? 300.0 : 3.0) + 2;
      row[k] = share * (is_alone ? reach : reach * draws_.normal() / std::sqrt(inputs.size()));
    }
    row[inputs.size()] = unit % 2 * M_PI_2 + 0.1 * draws_.normal();
    // Every other unit serves the layers at the faces alone, if there are any.
    auto const is_skin = [](Input const& input) { return input.kind == Input::Kind::skin; };
    if (unit % 2 == 1 || std::none_of(inputs.begin(), inputs.end(), is_skin)) return;
    for (std::size_t k = 0; k <= inputs.size(); ++k)
      row[k] *= k < inputs.size() && is_skin(inputs[k]) ? 1 : 0;
  }

  // Followed by 1.
  Numbers hidden_values(int axis, double const* x) const {
    Affine const& hidden = network_.layers[2 * axis];
    auto const inputs = input_values(inputs_[axis], target_.domain.dimension(), x, {});
    return activated_input(network_.activation, applied(hidden, inputs));
  }

  double factor(int axis, int r, Numbers const& hidden) const {
    return std::inner_product(hidden.begin(), hidden.end(), factors(axis).row(r), 0.0);
  }
  Table values_of(int r) const {
    Numbers weights;
    for (int axis = 0; axis < d_; ++axis)
      weights.insert(weights.end(), factors(axis).row(r),
                     factors(axis).row(r) + factors(axis).columns + 1);
    return factor_values(hidden_, tensor::table_of(hidden_.columns / d_, d_, weights));
  }

  void fit_fibres(int r) {
    auto const by_size = [](double a, double b) { return std::abs(a) < std::abs(b); };
    auto rest = to_host(rest_.entries);
    for (int p = 0; p < count_; ++p)
      rest[p] = target_.weights[p] > 0 ? rest[p] / std::sqrt(target_.weights[p]) : 0;
    auto const pivot =
        static_cast<int>(std::max_element(rest.begin(), rest.end(), by_size) - rest.begin());
    Numbers points;
    for (int axis = 0; axis < d_; ++axis) {
      for (int i = 0; i < fibre_points; ++i) {
        points.insert(points.end(), point(pivot), point(pivot) + d_);
        points[points.size() - d_ + axis] = point(i * 611 % count_)[axis];
      }
    }
    auto const fibres = target_.evaluate(points);
    std::vector<Numbers> at_pivot(d_);
    for (int axis = 0; axis < d_; ++axis) at_pivot[axis] = hidden_values(axis, point(pivot));
    for (int axis = 0; axis < d_; ++axis) fit_fibre(r, axis, at_pivot, points, fibres);
  }

  void fit_fibre(int r, int axis, std::vector<Numbers> const& at_pivot, Numbers const& points,
                 TargetValues const& fibres) {
    Numbers others;
    for (auto const& [earlier, coefficient] : deflated_) {
      others.push_back(coefficient);
      for (int a = 0; a < d_; ++a) others.back() *= a == axis ? 1 : factor(a, earlier, at_pivot[a]);
    }
    Numbers design;
    Numbers rest;
    for (int i = axis * fibre_points; i < (axis + 1) * fibre_points; ++i) {
      auto const hidden = hidden_values(axis, &points[static_cast<std::size_t>(i) * d_]);
      for (double const value : hidden) design.push_back(fibres.envelope[i] * value);
      rest.push_back(fibres.values[i]);
      for (std::size_t k = 0; k < others.size(); ++k) {
        rest.back() -= fibres.envelope[i] * others[k] * factor(axis, deflated_[k].first, hidden);
      }
    }
    auto weights = dense::ridge_regression(design, rest, ridge);
    double const length = std::sqrt(dot(weights, weights));
    bool const is_usable = length > 0 && std::isfinite(length);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      bool const is_bias = i + 1 == weights.size();
      factors(axis).row(r)[i] = is_usable
                                    ? weights[i] / length
                                    : is_bias + draws_.normal() / std::sqrt(d_ * weights.size());
    }
  }

  // What a term lacks is mostly a small change of each factor, a sum of d products. One copy with
  // all the factors changed provides that, as its difference from the term.
  bool split_best(std::vector<int>& unsplit, int to) {
    double best_square = least_explained * dot(rest_, rest_);
    auto best = unsplit.end();
    Table best_change;
    Table best_image;
    for (auto r = unsplit.begin(); r != unsplit.end(); ++r) {
      Table const design = tangents(envelope_, hidden_, values_of(*r));
      Table const change = regression(design, rest_);
      Table const image = design * change;
      double const square = dot(image, image);
      if (!(square > best_square)) continue;
      best_square = square;
      best = r;
      best_change = change;
      best_image = image;
    }
    if (best == unsplit.end()) return false;
    Table const term = product_of_columns(envelope_, values_of(*best), tensor::filled(d_, 1, 1));
    double const step = split_distance * std::sqrt(dot(term, term) / best_square);
    auto const changes = to_host(best_change.entries);
    auto change = changes.begin();
    for (int axis = 0; axis < d_; ++axis) {
      for (int i = 0; i <= factors(axis).columns; ++i) {
        factors(axis).row(to)[i] = factors(axis).row(*best)[i] + step * *change++;
      }
    }
    rest_ = rest_ - best_image;
    unsplit.erase(best);
    return true;
  }

  // Features of size 1, with factors of like size, let one damping suit all weights.
  void normalize_and_deflate(int r) {
    Table const values = values_of(r);
    auto inverses = column_sizes(scaled_rows(roots_, values));
    for (int axis = 0; axis < d_; ++axis) {
      if (!(inverses[axis] > 0)) return;
      inverses[axis] = 1 / (inverses[axis] * std::sqrt(count_));
      scale(axis, r, inverses[axis]);
    }
    Table const term = product_of_columns(envelope_, values, tensor::column_of(inverses));
    double const square = dot(term, term);
    if (!(square > 0)) return;
    double const overlap = dot(term, rest_);
    for (int axis = 0; axis < d_; ++axis) scale(axis, r, std::pow(square, -0.5 / d_));
    rest_ = rest_ - overlap / square * term;
    deflated_.emplace_back(r, overlap / std::sqrt(square));
  }

  void scale(int axis, int r, double by) {
    for (int i = 0; i <= factors(axis).columns; ++i) factors(axis).row(r)[i] *= by;
  }

  SmoothWeights& network_;
  GrowthTarget const& target_;
  Draws& draws_;
  int d_;
  int count_;
  // With a row for each point: the root of its weight; that times the envelope, and times the
  // target less the new features; and hidden_values() for each axis.
  Table roots_;
  Table envelope_;
  Table rest_;
  Table hidden_;
  std::vector<std::vector<Input>> inputs_;
  std::vector<std::pair<int, double>> deflated_;
};

}  // namespace

void grow_separable(SmoothWeights& weights, GrowthTarget const& target, Draws& draws) {
  int const rank = weights.feature_count();
  SeparableGrowth growth(weights, target, draws);
  growth.widen(rank == 0 ? 6 : weights.layers[0].rows + 2);
  growth.add_features(rank + std::max(2, rank / 2));
}

}  // namespace ekeland::smooth
