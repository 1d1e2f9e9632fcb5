#pragma once

#include <algorithm>
#include <vector>

#include "ekeland/core/ranks.hpp"
#include "ekeland/core/tiled.hpp"
#include "ekeland/geometry/sampler.hpp"

namespace ekeland::majorant {

// From the numbers of each rank's share to all `count`. Every rank gets the same bits.
inline std::vector<double> joined(std::vector<double> const& own, ranks::Share share, int count) {
  std::vector<double> all(count);
  std::copy(own.begin(), own.end(), all.begin() + share.begin);
  ranks::sum(all.data(), all.size());
  return all;
}

// A sample of the interior, of which each rank holds a part.
class SharedSample {
 public:
  SharedSample(Sampler const& sampler, int dimension, int count, RandomStream random)
      : count_(count), share_(ranks::share_of(count, tile_points)) {
    own_.resize(dimension, share_.size);
    sampler.draw_part(own_, share_.begin, count, random, {});
  }

  Sample const& own() const { return own_; }

  std::vector<double> joined(std::vector<double> const& own) const {
    return majorant::joined(own, share_, count_);
  }

 private:
  int count_;
  ranks::Share share_;
  Sample own_;
};

}  // namespace ekeland::majorant
