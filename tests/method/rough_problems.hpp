#pragma once

// Problems whose data could hide a defect from sampling.

#include <functional>
#include <string>
#include <vector>

#include "ekeland/core/random.hpp"
#include "ekeland/problem/problem.hpp"

namespace ekeland::testing {

// Functions take a point y of the unit cube or unit ball, and a time in units of length^2 over
// diffusivity.
struct RoughProblem {
  using Point = std::vector<double>;

  // An eigenfunction with a root mean square of 1, and how much of it the solution has beyond
  // `known`. The constant one states the heat balance.
  struct Mode {
    std::function<double(Point const&)> shape;
    std::function<double(double)> coefficient;
  };

  // "patch", "ball step", "ring", "spike", "bump" or "heater".
  std::string kind;
  Problem problem;
  std::string description;

  // x = origin + length y
  Point origin;
  double length = 1;
  double fourier_number = 1;
  // The whole solution if there are no modes.
  std::function<double(double, Point const&)> known;
  std::vector<Mode> modes;
  // The leading coordinates of a narrow feature, and its width at time 0.
  Point center;
  double width = 0;
};

// In 1 to 20 dimensions, at a random scale of length, time and value.
RoughProblem rough_problem(RandomStream random);

}  // namespace ekeland::testing
