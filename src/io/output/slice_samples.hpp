#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "ekeland/io/deck.hpp"
#include "ekeland/method/solution.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland {

// A slice's grid over the bounding box of the domain, padded to three axes. The first axis runs
// fastest.
struct SliceGrid {
  std::array<int, 3> shape{1, 1, 1};
  std::array<double, 3> origin{0, 0, 0};
  std::array<double, 3> spacing{1, 1, 1};

  std::size_t size() const { return static_cast<std::size_t>(shape[0]) * shape[1] * shape[2]; }
};

// The fields hold NaN outside the domain. One that does not exist is empty.
struct SliceSamples {
  SliceGrid grid;
  std::vector<bool> inside;
  Fields fields;
  std::vector<double> exact;
};

// For each of some increasing times.
std::vector<SliceSamples> sample_slice(Slice const& slice, Problem const& problem,
                                       Solution const& solution, std::vector<double> const& times);
// The same at points of the domain, which the grid then merely counts.
std::vector<SliceSamples> sample_points(std::vector<double> const& points, Problem const& problem,
                                        Solution const& solution, std::vector<double> const& times);

// The memory that the samples of one time may need.
std::size_t bytes_of_samples(Slice const& slice);

}  // namespace ekeland
