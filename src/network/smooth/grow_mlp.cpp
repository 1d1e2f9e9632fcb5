// The first layer grows by matching pursuit: of many random units, those that best explain the
// target are kept. Levenberg-Marquardt tunes a wavenumber well, but cannot find a distant one.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "network/smooth/growth_tools.hpp"

namespace ekeland::smooth {
namespace {

using Numbers = std::vector<double>;

double dot(Numbers const& a, Numbers const& b) {
  // Four sums, because one would wait on the latency of each addition.
  double sums[4] = {};
  std::size_t const whole = a.size() / 4 * 4;
  for (std::size_t i = 0; i < whole; i += 4) {
    for (std::size_t j = 0; j < 4; ++j) sums[j] += a[i + j] * b[i + j];
  }
  return std::inner_product(a.begin() + whole, a.end(), b.begin() + whole,
                            sums[0] + sums[1] + sums[2] + sums[3]);
}

void remove_component(Numbers& from, Numbers const& unit_vector) {
  double const component = dot(from, unit_vector);
  for (std::size_t i = 0; i < from.size(); ++i) from[i] -= component * unit_vector[i];
}

struct Candidate {
  Numbers weights;
  // At the points, less the components along the units already chosen.
  Numbers response;
  double full_square = 0;
};

class Pursuit {
 public:
  Pursuit(SmoothWeights const& network, GrowthTarget const& target, Draws& draws)
      : network_(network), domain_(target.domain), draws_(draws), slopes_(slopes_of(target)) {
    auto const [values, envelope] = target.evaluate(target.points);
    for (std::size_t p = 0; p < values.size(); ++p) {
      double const root = std::sqrt(target.weights[p]);
      inputs_.push_back(
          input_values(network.inputs, domain_, &target.points[p * domain_.dimension()]));
      factors_.push_back(root * envelope[p]);
      rest_.push_back(root * values[p]);
    }
    // The output has a bias.
    Numbers constant = factors_;
    choose(constant);
  }

  std::vector<Numbers> best_units(int count) {
    for (int i = 0; i < std::max(192, 8 * count); ++i) candidates_.push_back(propose());
    std::vector<Numbers> units;
    for (int i = 0; i < count; ++i) {
      Numbers scores;
      for (auto const& candidate : candidates_) scores.push_back(score(candidate));
      auto const best =
          candidates_.begin() + (std::max_element(scores.begin(), scores.end()) - scores.begin());
      Candidate chosen = std::move(*best);
      candidates_.erase(best);
      units.push_back(chosen.weights);
      choose(chosen.response);
    }
    return units;
  }

 private:
  // The floor passes over units that would be useful only with huge, cancelling coefficients.
  double score(Candidate const& candidate) const {
    double const overlap = dot(candidate.response, rest_);
    double const square =
        dot(candidate.response, candidate.response) + 1e-3 * candidate.full_square;
    return square > 0 ? overlap * overlap / square : 0;
  }

  void choose(Numbers& response) {
    double const length = std::sqrt(dot(response, response));
    if (!(length > 0)) return;
    for (double& entry : response) entry /= length;
    remove_component(rest_, response);
    for (auto& candidate : candidates_) remove_component(candidate.response, response);
    if (constant_.empty()) constant_ = response;
  }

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

  // The unit passes through zero at a point where the target is large; a sine then shifts its
  // phase.
  Candidate propose() {
    Candidate candidate{propose_weights(), Numbers(rest_.size()), 0};
    int const count = static_cast<int>(rest_.size());
    int center = draws_.below(count);
    int const rival = draws_.below(count);
    if (std::abs(rest_[rival]) > std::abs(rest_[center])) center = rival;
    candidate.weights.back() = -dot(candidate.weights, inputs_[center]);

    // A unit of inputs that vanish away from the faces stays local only without a bias.
    bool is_local = true;
    for (std::size_t k = 0; k < network_.inputs.size(); ++k) {
      is_local =
          is_local && (candidate.weights[k] == 0 || network_.inputs[k].kind == Input::Kind::skin);
    }
    if (is_local) candidate.weights.back() = 0;

    bool const is_sine = network_.activation == Activation::sine;
    Numbers cosine(is_sine ? count : 0);
    for (int p = 0; p < count; ++p) {
      double const z = dot(candidate.weights, inputs_[p]);
      candidate.response[p] = factors_[p] * (is_sine ? std::sin(z) : std::tanh(z));
      if (is_sine) cosine[p] = factors_[p] * std::cos(z);
    }
    // In a deeper network the next layer needs the first one where it is still nearly linear.
    if (is_sine && !is_local && draws_.uniform() < (network_.layers.size() == 1 ? 0.7 : 0.3)) {
      double const phase = std::atan2(dot(cosine, rest_), dot(candidate.response, rest_));
      candidate.weights.back() += phase;
      double const keep = std::cos(phase);
      double const turn = std::sin(phase);
      for (int p = 0; p < count; ++p)
        candidate.response[p] = keep * candidate.response[p] + turn * cosine[p];
    }
    candidate.full_square = dot(candidate.response, candidate.response);
    if (!constant_.empty()) remove_component(candidate.response, constant_);
    return candidate;
  }

  SmoothWeights const& network_;
  Domain const& domain_;
  Draws& draws_;
  Slopes slopes_;
  std::vector<Numbers> inputs_;
  Numbers factors_;
  Numbers rest_;
  Numbers constant_;
  std::vector<Candidate> candidates_;
};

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
  auto const units = Pursuit(weights, target, draws).best_units(width - old_width);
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
