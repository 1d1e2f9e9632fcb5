#pragma once

#include <vector>

#include "ekeland/geometry/sampler.hpp"
#include "method/majorant/bound/climb.hpp"

namespace ekeland::majorant {

constexpr int scramblings = 16;

// Of the mean of one defect.
struct Estimate {
  // Independent of each other, and each unbiased.
  std::vector<double> by_scrambling;
  double effective_points;
  // For each scrambling, the point that weighs most, or whose defect is largest.
  FacePoints worst;
  std::vector<double> worst_values;
};

// The sums of one quantity over the points of each scrambling. They stay on the device until the
// estimates are asked for. Copies share them.
class PooledSums {
 public:
  // With several parts, each takes the points on the face of its number. Given a dimension, it has
  // room for the worst points.
  explicit PooledSums(int parts = 0, int dimension = 0);

  bool is_empty() const { return sums_.size() == 0; }
  // Each value counts times the factor.
  void add(int scrambling, Sample const& sample, Vector<double> const& values, double factor) const;
  // By the values times the factor, and if asked for, over the weights of their points.
  void seek_worst(int scrambling, Sample const& sample, Vector<double> const& values, double factor,
                  bool divides) const;
  // One for each part, with its sums divided by the blocks. Every rank must ask.
  std::vector<Estimate> estimates(double blocks) const;

 private:
  // For each part: the sums of the scramblings, and that of all squares.
  Matrix<double> sums_;
  // For each scrambling: the value, the face and the coordinates.
  Matrix<double> worst_;
};

}  // namespace ekeland::majorant
