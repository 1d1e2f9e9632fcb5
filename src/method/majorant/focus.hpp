#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "ekeland/geometry/sampler.hpp"
#include "method/majorant/schedule.hpp"
#include "method/majorant/shared_sample.hpp"
#include "method/majorant/slab.hpp"

namespace ekeland::majorant {

// Decides where the points of training go: to thin layers, to narrow spots in the data, and to
// wherever the solution and its defects are concentrated.
class Focus {
 public:
  // Each is a non-negative function, times the weight, at the points of a sample.
  using Masses = std::vector<std::vector<double>>;

  explicit Focus(Model const& model);

  Sampler const& sampler() const { return sampler_; }
  Sample draw(int count, RandomStream random) const;
  SharedSample draw_shared(int count, RandomStream random) const;
  // The share of the domain that the smallest known spot or layer occupies.
  double known_share() const;

  void set_layers(Schedule const& schedule, SlabPlan const& plan);
  // Follows the sum of the masses, each scaled to a total of 1. False if they are so concentrated
  // that it went only part of the way. A thorough round takes more points.
  bool follow(std::function<Masses(Sample const&)> const& masses_at, RandomStream random,
              bool is_thorough = false);
  int rounds_followed() const { return rounds_followed_; }
  // Covers the tails of the directions along which the slab varies.
  void follow_ridges(Slab const& slab, RandomStream random);

 private:
  void rebuild();

  Model const* model_;
  Sampler sampler_;
  // For each factor of the main density.
  std::vector<std::vector<double>> profiles_;
  std::vector<std::vector<Crowd>> crowds_;
  // The main density of a ball is radial, so its plane layers need one of their own.
  std::optional<ProductDensity> layers_in_ball_;
  std::vector<ProductDensity> spots_;
  std::vector<ProductDensity> tails_;
  int rounds_followed_ = 0;
};

}  // namespace ekeland::majorant
