#pragma once

#include <vector>

#include "ekeland/core/archive.hpp"

namespace ekeland {

// One entry for each point; d for the gradient. A field that does not exist is empty.
struct Fields {
  std::vector<double> u;
  std::vector<double> gradient;
  std::vector<double> residual;
  std::vector<double> dual;
};

// The computed u(t, x), in the units of the problem.
class Solution {
 public:
  virtual ~Solution() = default;

  // The solution exists from time 0 to this time; negative if nothing has been computed yet.
  virtual double reached_time() const = 0;

  // The points lie in the domain, their d coordinates one point after another.
  virtual std::vector<double> values(double time, std::vector<double> const& points) const = 0;
  virtual Fields fields(double time, std::vector<double> const& points) const = 0;
  // The same for several increasing times. Those of one slab cost little more than one.
  virtual std::vector<Fields> fields_at_times(std::vector<double> const& times,
                                              std::vector<double> const& points) const {
    std::vector<Fields> all;
    all.reserve(times.size());
    for (double const time : times) all.push_back(fields(time, points));
    return all;
  }

  // Everything that restore_solution() needs besides the problem.
  virtual Archive archive() const = 0;
};

}  // namespace ekeland
