// The first layer grows by matching pursuit: of many random units, those that best explain the
// target are kept. Levenberg-Marquardt tunes a wavenumber well, but cannot find a distant one.

#include <algorithm>
#include <cmath>
#include <utility>

#include "ekeland/geometry/uniform_points.hpp"
#include "geometry/composite/composite.hpp"
#include "geometry/shapes/geometry.hpp"
#include "network/smooth/growth_tools.hpp"
#include "network/smooth/pursuit.hpp"

namespace ekeland::smooth {
namespace {

constexpr int least_candidates = 192;
constexpr int candidates_for_a_unit = 8;

struct Candidate {
  Numbers weights;
  bool shifts_phase = false;
};

Numbers depths_at(GrowthTarget const& target, double const* x) {
  Numbers depths{target.depth ? target.depth(x) : geometry_of(target.domain).depth(x)};
  for (int hole = 1; hole < depth_count(target.domain); ++hole)
    depths.push_back(depth_of_hole(target.domain, hole, x));
  return depths;
}

// Draws random units that could suit a target.
class Proposer {
 public:
  // `rest` has what is left of the target at each of its points.
  Proposer(SmoothWeights const& network, GrowthTarget const& target, Numbers rest, Draws& draws)
      : network_(network),
        target_(target),
        domain_(target.domain),
        draws_(draws),
        slopes_(slopes_of(target)),
        rest_(std::move(rest)) {}

  // The unit passes through zero at a point where the target is large; a sine then shifts its
  // phase.
  Candidate propose() {
    Candidate candidate{propose_weights()};
    std::size_t center = draws_.below(static_cast<int>(rest_.size()));
    int const rival = draws_.below(static_cast<int>(rest_.size()));
    if (std::abs(rest_[rival]) > std::abs(rest_[center])) center = rival;
    double const* const x = &target_.points[center * domain_.dimension()];
    auto const inputs =
        input_values(network_.inputs, domain_.dimension(), x, depths_at(target_, x));
    for (std::size_t k = 0; k < network_.inputs.size(); ++k) {
      candidate.weights.back() -= candidate.weights[k] * inputs[k];
    }

    // A unit of inputs that vanish away from the faces stays local only without a bias.
    bool is_local = true;
    for (std::size_t k = 0; k < network_.inputs.size(); ++k) {
      is_local =
          is_local && (candidate.weights[k] == 0 || network_.inputs[k].kind == Input::Kind::skin);
    }
    if (is_local) candidate.weights.back() = 0;

    // In a deeper network the next layer needs the first one where it is still nearly linear.
    candidate.shifts_phase = network_.activation == Activation::sine && !is_local &&
                             draws_.uniform() < (network_.layers.size() == 1 ? 0.7 : 0.3);
    return candidate;
  }

 private:
  // Along the gradient of the target somewhere, along one axis, or in any direction.
  Numbers propose_wave_vector() {
    int const d = domain_.dimension();
    Numbers wave(d);
    double const style = draws_.uniform();
    auto const typical = [&](int axis) {
      return slopes_.wavenumbers[axis] + 0.5 / (domain_.half_width(axis) * std::sqrt(d));
    };
    if (style < 0.2) {
      wave = slopes_.gradients[draws_.below(static_cast<int>(slopes_.gradients.size()))];
      double const ratio = dot(slopes_.wavenumbers, slopes_.wavenumbers) / dot(wave, wave);
      for (double& entry : wave) entry *= std::isfinite(ratio) ? std::sqrt(ratio) : 0;
    } else if (style < 0.35) {
      int const axis = draws_.below(d);
      wave[axis] = std::hypot(slopes_.wavenumbers[axis], 1 / domain_.half_width(axis));
    } else {
      for (int axis = 0; axis < d; ++axis) {
        double const normal = draws_.normal();
        wave[axis] = typical(axis) * (style < 0.55 ? std::copysign(1.0, normal) : normal);
      }
    }
    // Half of the candidates try every scale down to the size of the domain.
    double largest = 2;
    for (int axis = 0; axis < d; ++axis)
      largest = std::max(largest, std::abs(wave[axis]) * domain_.half_width(axis));
    double const factor = draws_.uniform() < 0.5 ? 0.4 + 1.4 * draws_.uniform()
                                                 : std::pow(largest, -draws_.uniform());
    for (double& entry : wave) entry *= factor;
    return wave;
  }

  Numbers propose_weights() {
    auto const& inputs = network_.inputs;
    auto const is_plain = [&](Input const& input) {
      return input.axis < domain_.dimension() &&
             (input.kind == Input::Kind::linear || input.kind == Input::Kind::sine);
    };
    auto const special_count =
        inputs.size() - std::count_if(inputs.begin(), inputs.end(), is_plain);
    double const style = special_count == 0 ? 1 : draws_.uniform();
    Numbers const wave = propose_wave_vector();
    Numbers weights(inputs.size() + 1);
    // A layer at one face mostly needs units that know of no other.
    double const density = draws_.uniform() < 0.5 ? 1 : 1.5 / special_count;
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      if (!is_plain(inputs[k])) {
        if (style < 0.7 && draws_.uniform() < density)
          weights[k] = 2 * draws_.normal() / std::sqrt(std::max(density * special_count, 1.0));
      } else if (style > 0.3) {
        bool const is_periodic = inputs[k].kind == Input::Kind::sine;
        weights[k] = wave[inputs[k].axis] * inputs[k].width * (is_periodic ? draws_.normal() : 1);
      }
    }
    return weights;
  }

  SmoothWeights const& network_;
  GrowthTarget const& target_;
  Domain const& domain_;
  Draws& draws_;
  Slopes slopes_;
  Numbers rest_;
};

tensor::Table inputs_at_points(SmoothWeights const& network, GrowthTarget const& target) {
  int const d = target.domain.dimension();
  bool const needs_depths = std::any_of(network.inputs.begin(), network.inputs.end(),
                                        [&](Input const& input) { return input.axis >= d; });
  std::size_t const count = needs_depths ? target.weights.size() : 0;
  Numbers depths(count * depth_count(target.domain));
  for (std::size_t p = 0; p < count; ++p) {
    Numbers const own = depths_at(target, &target.points[p * d]);
    for (std::size_t k = 0; k < own.size(); ++k) depths[k * count + p] = own[k];
  }
  return input_table(network.inputs, points_to_device(target.points, d),
                     to_device<double>("ekeland::network::depths", depths));
}

std::vector<Numbers> best_units(SmoothWeights const& network, GrowthTarget const& target,
                                Draws& draws, int count) {
  auto [values, envelope] = target.evaluate(target.points);
  for (std::size_t p = 0; p < values.size(); ++p) {
    values[p] *= std::sqrt(target.weights[p]);
    envelope[p] *= std::sqrt(target.weights[p]);
  }
  Pursuit pursuit(tensor::column_of(envelope), tensor::column_of(values));
  Proposer proposer(network, target, to_host(pursuit.rest().entries), draws);
  Affine candidates(std::max(least_candidates, candidates_for_a_unit * count),
                    static_cast<int>(network.inputs.size()));
  Numbers shifts_phase;
  for (int c = 0; c < candidates.rows; ++c) {
    Candidate const candidate = proposer.propose();
    std::copy(candidate.weights.begin(), candidate.weights.end(), candidates.row(c));
    shifts_phase.push_back(candidate.shifts_phase ? 1 : 0);
  }
  std::vector<Numbers> units;
  for (auto const [c, phase] : pursuit.best_units(
           network.activation, applied(candidates, inputs_at_points(network, target)),
           tensor::column_of(shifts_phase), count)) {
    units.emplace_back(candidates.row(c), candidates.row(c) + candidates.columns + 1).back() +=
        phase;
  }
  return units;
}

int next_width(SmoothWeights const& weights, int width) {
  bool const is_shallow = weights.layers.size() == 1;
  int const inputs = static_cast<int>(weights.inputs.size());
  if (width == 0) return std::clamp(250 / inputs, 2, is_shallow ? 16 : 10);
  return width + std::max(2, is_shallow ? width / 2 : width / 3);
}

}  // namespace

void grow_mlp(SmoothWeights& weights, GrowthTarget const& target, Draws& draws) {
  Affine& first = weights.layers[0];
  int const old_width = first.rows;
  int const width = next_width(weights, old_width);
  auto const units = best_units(weights, target, draws, width - old_width);
  first.resize(width, first.columns);
  for (int i = old_width; i < width; ++i) {
    std::copy(units[i - old_width].begin(), units[i - old_width].end(), first.row(i));
  }
  for (std::size_t l = 1; l < weights.layers.size(); ++l) {
    weights.layers[l].resize(width, width);
    for (int i = old_width; i < width; ++i) {
      double* const row = weights.layers[l].row(i);
      for (int j = 0; j < width; ++j) row[j] = draws.normal() / std::sqrt(width);
      row[width] = 0.5 * draws.normal();
    }
  }
  weights.output.resize(weights.output.rows, width);
}

}  // namespace ekeland::smooth
