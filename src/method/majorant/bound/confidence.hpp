#pragma once

#include <vector>

namespace ekeland::majorant {

// Shares out the 1e-4 chance that any upper limit of a run fails. The k-th limit gets a share
// 1 / k (k + 1), so rejected certificates count too, and their number need not be known.
class Confidence {
 public:
  explicit Confidence(int limits_given = 0) : limits_given_(limits_given) {}

  // For the mean of independent estimates, by Student's t.
  double upper_limit(std::vector<double> const& estimates);
  int limits_given() const { return limits_given_; }

 private:
  int limits_given_;
};

}  // namespace ekeland::majorant
