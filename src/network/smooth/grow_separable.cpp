// From random factors, training stalls in high dimension, because their product resembles nothing.
// So each factor starts on the fibre of the target through a point where the target is large.

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "ekeland/core/dense.hpp"
#include "network/smooth/growth_tools.hpp"

namespace ekeland::smooth {
namespace {

constexpr int fibre_points = 96;
// A term is split if a change of its factors explains this share of the squared target.
constexpr double least_explained = 0.1;
// Between the two halves of a split, relative to their size.
constexpr double split_distance = 0.3;

class SeparableGrowth {
 public:
  SeparableGrowth(SmoothWeights& network, GrowthTarget const& target, Draws& draws)
      : network_(network),
        target_(target),
        draws_(draws),
        d_(target.domain.dimension()),
        count_(static_cast<int>(target.weights.size())),
        sampled_(target.evaluate(target.points)) {}

  void widen(int width) {
    auto const wavenumbers = slopes_of(target_).wavenumbers;
    auto input = network_.inputs.begin();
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
      auto& sampled = sampled_hidden_.emplace_back();
      for (int p = 0; p < count_; ++p) sampled.push_back(hidden_values(axis, point(p)));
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
    auto const inputs = input_values(inputs_[axis], target_.domain.dimension(), x, 0);
    Numbers values(hidden.rows + 1, 1.0);
    for (int unit = 0; unit < hidden.rows; ++unit) {
      double const z = std::inner_product(inputs.begin(), inputs.end(), hidden.row(unit), 0.0);
      values[unit] = network_.activation == Activation::sine ? std::sin(z) : std::tanh(z);
    }
    return values;
  }

  double factor(int axis, int r, Numbers const& hidden) const {
    return std::inner_product(hidden.begin(), hidden.end(), factors(axis).row(r), 0.0);
  }
  double factor(int axis, int r, int p) const { return factor(axis, r, sampled_hidden_[axis][p]); }

  void fit_fibres(int r) {
    auto const by_size = [](double a, double b) { return std::abs(a) < std::abs(b); };
    auto const& rest = sampled_.values;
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
    for (int axis = 0; axis < d_; ++axis) fit_fibre(r, axis, pivot, points, fibres);
  }

  void fit_fibre(int r, int axis, int pivot, Numbers const& points, TargetValues const& fibres) {
    Numbers others;
    for (auto const& [earlier, coefficient] : deflated_) {
      others.push_back(coefficient);
      for (int a = 0; a < d_; ++a) others.back() *= a == axis ? 1 : factor(a, earlier, pivot);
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
    auto weights = dense::ridge_regression(design, rest, 1e-6);
    double const length = std::sqrt(dot(weights, weights));
    bool const is_usable = length > 0 && std::isfinite(length);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      bool const is_bias = i + 1 == weights.size();
      factors(axis).row(r)[i] = is_usable
                                    ? weights[i] / length
                                    : is_bias + draws_.normal() / std::sqrt(d_ * weights.size());
    }
  }

  // The derivatives of term r in the weights of its factors, a row for each weighted point.
  Numbers tangents(int r) const {
    Numbers rows;
    rows.reserve(sampled_hidden_[0][0].size() * d_ * count_);
    Numbers own(d_);
    Numbers after(d_ + 1, 1.0);
    for (int p = 0; p < count_; ++p) {
      for (int axis = 0; axis < d_; ++axis) own[axis] = factor(axis, r, p);
      std::partial_sum(own.rbegin(), own.rend(), after.rbegin() + 1, std::multiplies<>());
      double before = std::sqrt(target_.weights[p]) * sampled_.envelope[p];
      for (int axis = 0; axis < d_; ++axis) {
        for (double const value : sampled_hidden_[axis][p])
          rows.push_back(before * value * after[axis + 1]);
        before *= own[axis];
      }
    }
    return rows;
  }

  // What a term lacks is mostly a small change of each factor, a sum of d products. One copy with
  // all the factors changed provides that, as its difference from the term.
  bool split_best(std::vector<int>& unsplit, int to) {
    Numbers rest(count_);
    for (int p = 0; p < count_; ++p) rest[p] = std::sqrt(target_.weights[p]) * sampled_.values[p];
    double best_square = least_explained * dot(rest, rest);
    auto best = unsplit.end();
    Numbers best_change;
    Numbers best_image;
    for (auto r = unsplit.begin(); r != unsplit.end(); ++r) {
      Numbers const design = tangents(*r);
      Numbers const change = dense::ridge_regression(design, rest, 1e-6);
      Numbers image(count_);
      for (int p = 0; p < count_; ++p) {
        image[p] =
            std::inner_product(change.begin(), change.end(), &design[p * change.size()], 0.0);
      }
      if (!(dot(image, image) > best_square)) continue;
      best_square = dot(image, image);
      best = r;
      best_change = change;
      best_image = image;
    }
    if (best == unsplit.end()) return false;
    double const step = split_distance * size_of(*best) / std::sqrt(best_square);
    auto change = best_change.begin();
    for (int axis = 0; axis < d_; ++axis) {
      for (int i = 0; i <= factors(axis).columns; ++i) {
        factors(axis).row(to)[i] = factors(axis).row(*best)[i] + step * *change++;
      }
    }
    for (int p = 0; p < count_; ++p) {
      if (rest[p] != 0) sampled_.values[p] *= 1 - best_image[p] / rest[p];
    }
    unsplit.erase(best);
    return true;
  }

  double size_of(int r) const {
    double square = 0;
    for (int p = 0; p < count_; ++p) {
      double value = sampled_.envelope[p];
      for (int axis = 0; axis < d_; ++axis) value *= factor(axis, r, p);
      square += target_.weights[p] * value * value;
    }
    return std::sqrt(square);
  }

  // Features of size 1, with factors of like size, let one damping suit all weights.
  void normalize_and_deflate(int r) {
    Numbers values = sampled_.envelope;
    for (int axis = 0; axis < d_; ++axis) {
      double square = 0;
      Numbers own(count_);
      for (int p = 0; p < count_; ++p) {
        own[p] = factor(axis, r, p);
        square += target_.weights[p] * own[p] * own[p];
      }
      if (!(square > 0)) return;
      scale(axis, r, 1 / std::sqrt(square));
      for (int p = 0; p < count_; ++p) values[p] *= own[p] / std::sqrt(square);
    }
    double square = 0;
    double overlap = 0;
    for (int p = 0; p < count_; ++p) {
      square += target_.weights[p] * values[p] * values[p];
      overlap += target_.weights[p] * values[p] * sampled_.values[p];
    }
    if (!(square > 0)) return;
    for (int axis = 0; axis < d_; ++axis) scale(axis, r, std::pow(square, -0.5 / d_));
    for (int p = 0; p < count_; ++p) sampled_.values[p] -= overlap / square * values[p];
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
  // The target at its points, less the new features.
  TargetValues sampled_;
  // hidden_values() for each axis and point.
  std::vector<std::vector<Numbers>> sampled_hidden_;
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
