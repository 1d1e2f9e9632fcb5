#pragma once

#include <algorithm>
#include <vector>

#include "ekeland/core/ranks.hpp"
#include "ekeland/core/tiled.hpp"
#include "ekeland/geometry/sampler.hpp"

namespace ekeland::majorant {

// A sample of the interior, of which each rank holds a part.
class SharedSample {
 public:
  SharedSample(Sampler const& sampler, int dimension, int count, RandomStream random)
      : count_(count), share_(ranks::share_of(count, tile_points)) {
    own_.resize(dimension, share_.size);
    sampler.draw_part(own_, share_.begin, count, random, {});
  }

  Sample const& own() const { return own_; }

  // From numbers for this rank's points to those for all. Every rank gets the same bits.
  std::vector<double> joined(std::vector<double> const& own) const {
    std::vector<double> all(count_);
    std::copy(own.begin(), own.end(), all.begin() + share_.begin);
    ranks::sum(all.data(), all.size());
    return all;
  }

 private:
  int count_;
  ranks::Share share_;
  Sample own_;
};

}  // namespace ekeland::majorant
