// The first layer grows by matching pursuit: of many random units, those that best explain the
// target are kept. Levenberg-Marquardt tunes a wavenumber well, but cannot find a distant one.

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/tile_lanes.hpp"
#include "geometry/shapes/geometry.hpp"
#include "network/smooth/activation.hpp"
#include "network/smooth/growth_tools.hpp"

namespace ekeland::smooth {
namespace {

#if EKELAND_GPU
using HostValue = double;
#else
using HostValue = SimdLanes::Value;
#endif
constexpr int host_lanes = sizeof(HostValue) / sizeof(double);

void add_multiple(Numbers& to, double factor, Numbers const& from) {
  for (std::size_t i = 0; i < to.size(); ++i) to[i] += factor * from[i];
}

// Replaces the values by their activations, and returns the derivatives; both times the factors.
Numbers activate(Activation activation, Numbers const& factors, Numbers& values) {
  Numbers slopes(values.size());
  for (std::size_t p = 0; p < values.size(); p += host_lanes) {
    HostValue z;
    std::memcpy(&z, &values[p], sizeof z);
    auto const unit = activated(activation, z);
    std::memcpy(&values[p], &unit.value, sizeof z);
    std::memcpy(&slopes[p], &unit.first, sizeof z);
  }
  for (std::size_t p = 0; p < values.size(); ++p) {
    values[p] *= factors[p];
    slopes[p] *= factors[p];
  }
  return slopes;
}

struct Candidate {
  Numbers weights;
  bool shifts_phase = false;
  // At the points.
  Numbers response{};
  double full_square = 0;
  // Of the response less its components along the units already chosen.
  double square = 0;
  double overlap = 0;

  // The floor passes over units that would be useful only with huge, cancelling coefficients.
  double score() const {
    double const size = square + 1e-3 * full_square;
    return size > 0 ? overlap * overlap / size : 0;
  }
};

class Pursuit {
 public:
  Pursuit(SmoothWeights const& network, GrowthTarget const& target, Draws& draws)
      : network_(network),
        domain_(target.domain),
        draws_(draws),
        slopes_(slopes_of(target)),
        count_(static_cast<int>(target.weights.size())),
        factors_(round_up(count_, host_lanes)),
        rest_(factors_),
        inputs_(network.inputs.size() + 1, factors_) {
    auto const [values, envelope] = target.evaluate(target.points);
    for (std::size_t p = 0; p < values.size(); ++p) {
      double const root = std::sqrt(target.weights[p]);
      double const* const x = &target.points[p * domain_.dimension()];
      auto const inputs =
          input_values(network.inputs, domain_.dimension(), x,
                       target.depth ? target.depth(x) : geometry_of(domain_).depth(x));
      for (std::size_t k = 0; k < inputs.size(); ++k) inputs_[k][p] = inputs[k];
      factors_[p] = root * envelope[p];
      rest_[p] = root * values[p];
    }
    // The output has a bias.
    choose(factors_);
  }

  std::vector<Numbers> best_units(int count) {
    for (int i = 0; i < std::max(192, 8 * count); ++i) candidates_.push_back(propose());
    for_each_candidate([&](Candidate& candidate) { measure(candidate); });
    std::vector<Numbers> units;
    for (int i = 0; i < count; ++i) {
      auto const best = std::max_element(
          candidates_.begin(), candidates_.end(),
          [](Candidate const& a, Candidate const& b) { return a.score() < b.score(); });
      Candidate chosen = std::move(*best);
      candidates_.erase(best);
      units.push_back(chosen.weights);
      choose(std::move(chosen.response));
    }
    return units;
  }

 private:
  template <class Work>
  void for_each_candidate(Work const& work) {
    Kokkos::parallel_for(
        "ekeland::network::candidates",
        Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace>(0, candidates_.size()),
        [&](std::size_t i) { work(candidates_[i]); });
  }

  void choose(Numbers response) {
    double const full_length = std::sqrt(dot(response, response));
    // A second round removes what rounding has left of the first.
    for (int round = 0; round < 2; ++round) {
      for (auto const& earlier : basis_) add_multiple(response, -dot(response, earlier), earlier);
    }
    double const length = std::sqrt(dot(response, response));
    if (!(length > 1e-12 * full_length)) return;
    for (double& entry : response) entry /= length;
    double const explained = dot(rest_, response);
    add_multiple(rest_, -explained, response);
    for_each_candidate([&](Candidate& candidate) {
      double const component = dot(candidate.response, response);
      candidate.square -= component * component;
      candidate.overlap -= component * explained;
    });
    basis_.push_back(std::move(response));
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
    Candidate candidate{propose_weights()};
    int center = draws_.below(count_);
    int const rival = draws_.below(count_);
    if (std::abs(rest_[rival]) > std::abs(rest_[center])) center = rival;
    for (std::size_t k = 0; k < network_.inputs.size(); ++k) {
      candidate.weights.back() -= candidate.weights[k] * inputs_[k][center];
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

  void measure(Candidate& candidate) const {
    candidate.response.resize(rest_.size());
    for (std::size_t k = 0; k < inputs_.size(); ++k) {
      add_multiple(candidate.response, candidate.weights[k], inputs_[k]);
    }
    Numbers const cosine = activate(network_.activation, factors_, candidate.response);
    if (candidate.shifts_phase) {
      double const phase = std::atan2(dot(cosine, rest_), dot(candidate.response, rest_));
      candidate.weights.back() += phase;
      double const keep = std::cos(phase);
      double const turn = std::sin(phase);
      for (int p = 0; p < count_; ++p)
        candidate.response[p] = keep * candidate.response[p] + turn * cosine[p];
    }
    candidate.square = candidate.full_square = dot(candidate.response, candidate.response);
    for (auto const& chosen : basis_)
      candidate.square -= std::pow(dot(candidate.response, chosen), 2);
    candidate.overlap = dot(candidate.response, rest_);
  }

  SmoothWeights const& network_;
  Domain const& domain_;
  Draws& draws_;
  Slopes slopes_;
  int count_;
  // These have an entry for each point, and zeros up to a whole number of vectors.
  Numbers factors_;
  Numbers rest_;
  std::vector<Numbers> inputs_;
  // Orthonormal; it spans the responses of the units already chosen.
  std::vector<Numbers> basis_;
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
