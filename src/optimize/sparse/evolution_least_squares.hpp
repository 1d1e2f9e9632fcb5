#pragma once

#include <array>
#include <functional>
#include <vector>

#include "optimize/sparse/dissection.hpp"

namespace ekeland::sparse {

// Linear least squares for x(t) = sum_k P_k(t) x_k, whose rows do not change with the time. It runs
// on the host.

constexpr int most_modes = 8;
// One number for each mode. They fill a SIMD register.
using Modes = std::array<double, most_modes>;

// The P_k and their rates at some times, multiplied by the roots of the weights of those times.
struct TimeNodes {
  int modes;
  std::vector<Modes> values;
  std::vector<Modes> rates;
  // At the start, with the weight 1.
  Modes start;
};

// The rows of one element, each with an entry for each of its unknowns.
struct ElementRows {
  // A row s stands for s . x(t), at each time.
  std::vector<double> plain;
  // A pair of rows a and v stands for a . x(t) + rate v . x'(t), and for start v . x(0).
  std::vector<double> pairs;
  std::vector<double> rates;
  std::vector<double> starts;
  // What the rows should equal: the plain ones at each time, and then each pair at each time and at
  // the start.
  std::vector<double> targets;
  // For each unknown. Those of one group have columns of about the same size, unless the domain
  // cuts most of one away.
  std::vector<int> groups;
};

struct EvolutionProblem {
  TimeNodes times;
  int unknown_count;
  std::vector<ElementPattern> patterns;
  std::vector<ElementRows> rows;
};

struct EvolutionSolution {
  // Indexed (unknown, mode).
  std::vector<double> coefficients;
  // The sum of the squares for x = 0, and for the solution.
  double first_loss;
  double loss;
};

// By conjugate gradients. In a basis in time that nearly decouples the modes, each has a Cholesky
// factorisation of its own as the preconditioner. It ends at a loss of `enough`, or if `may_go_on`
// says so.
EvolutionSolution solve(EvolutionProblem const& problem, Dissection const& dissection,
                        double enough, std::function<bool()> const& may_go_on);

}  // namespace ekeland::sparse
