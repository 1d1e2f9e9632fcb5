#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "ekeland/bench/bench.hpp"

namespace ekeland::bench {

struct Case {
  int dimension;
  int width;
  int points;
  // For the repetitions.
  double seconds;
};

template <class Real>
Measurement fma_peak(double seconds);
template <class Real>
Measurement gemm(int size, double seconds);
Measurement uniform_sampling(Case const& size);
Measurement sobol_sampling(Case const& size);
template <class Real>
Measurement mlp_evaluation(Case const& size);
template <class Real>
Measurement loss_and_gradient(Case const& size);
// As in a run, the points follow from the parameters.
Measurement gauss_newton(Case const& size);

// The width is the number of splines of an axis.
struct TrainCase : Case {
  int rank;
};
Measurement tensor_contraction(TrainCase const& size);
Measurement tensor_rounding(TrainCase const& size);
Measurement tensor_evaluation(TrainCase const& size);
Measurement cross_approximation(TrainCase const& size);

Measurement mlp_solve(Sizes sizes);
Measurement tensor_solve(Sizes sizes);

template <class Real>
char const* precision_name() {
  return sizeof(Real) == sizeof(float) ? "single" : "double";
}

// Between two fences.
double seconds_of(std::function<void()> const& call);
// Repeats a trial, which returns its own seconds, unless the result was wrong.
Measurement timed(Measurement measurement, double seconds, std::function<double()> const& trial);

// The norm of the differences over that of the expected values. A NaN survives.
class Deviation {
 public:
  void add(double computed, double expected) {
    differences_ += (computed - expected) * (computed - expected);
    squares_ += expected * expected;
  }
  double relative() const { return std::sqrt(differences_ / squares_); }

 private:
  double differences_ = 0;
  double squares_ = 0;
};

inline double worst_of(std::initializer_list<double> deviations) {
  double worst = 0;
  for (double const deviation : deviations) {
    worst = std::isnan(deviation) ? HUGE_VAL : std::max(worst, deviation);
  }
  return worst;
}

}  // namespace ekeland::bench
