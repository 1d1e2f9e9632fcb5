#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "ekeland/geometry/sampler.hpp"
#include "method/majorant/ansatz/slab.hpp"
#include "method/majorant/bound/problem_analysis.hpp"
#include "method/majorant/training/shared_sample.hpp"

namespace ekeland::majorant {

// Decides where the points of training go: to thin layers, to narrow spots in the data, and to
// wherever the solution and its defects are concentrated.
class AdaptiveSampler {
 public:
  // Each is a non-negative function, times the weight, at the points of a sample.
  using Masses = std::vector<std::vector<double>>;

  explicit AdaptiveSampler(ProblemAnalysis const& analysis);

  Sampler const& sampler() const { return sampler_; }
  // Its weights include the capacity factor. Those of a shared sample do not.
  Sample draw(int count, RandomStream random) const;
  SharedSample draw_shared(int count, RandomStream random) const;

  // Crowds points where these inputs of a network bend.
  void set_layers(std::vector<Input> const& inputs, bool is_singular);
  // Follows the sum of the masses, each scaled to a total of 1. False if they are so concentrated
  // that it went only part of the way. A thorough round takes more points.
  bool follow(std::function<Masses(Sample const&)> const& masses_at, RandomStream random,
              bool is_thorough = false);
  int rounds_followed() const { return rounds_followed_; }
  // These follow a solution exactly, so no rounds are needed. False if there are none.
  bool follow_trains(TrainDensities trains);
  bool follows_trains() const { return !trains_.empty(); }
  // Covers the tails of the directions along which the slab varies.
  void follow_ridges(Slab const& slab, RandomStream random);

 private:
  void rebuild();

  ProblemAnalysis const* analysis_;
  Sampler sampler_;
  // For each factor of the main density.
  std::vector<std::vector<double>> profiles_;
  std::vector<std::vector<Crowd>> crowds_;
  // Where the main density is radial, plane layers need one of their own.
  std::optional<ProductDensity> plane_layers_;
  std::vector<ProductDensity> spots_;
  std::vector<ProductDensity> tails_;
  TrainDensities trains_;
  int rounds_followed_ = 0;
};

}  // namespace ekeland::majorant
