#pragma once

#include <vector>

#include "ekeland/method/solution.hpp"
#include "ekeland/network/leaky_mlp.hpp"

namespace ekeland::minimax {

// The networks at the end of a step. Step 0 is the initial fit, and has only `primal`.
struct Step {
  double time = 0;
  std::vector<double> primal;
  // The iterate before the last, against whose residual `dual` was trained.
  std::vector<double> previous_iterate;
  std::vector<double> dual;
};

// One network for each step, linear in time between them.
class StepSolution final : public Solution {
 public:
  StepSolution(LeakyShape const& primal, LeakyShape const& dual) : primal_(primal), dual_(dual) {}
  StepSolution(int dimension, Archive const& archive);

  void append(Step step) { steps_.push_back(std::move(step)); }
  std::vector<Step> const& steps() const { return steps_; }

  double reached_time() const override { return steps_.empty() ? -1 : steps_.back().time; }
  std::vector<double> values(double time, std::vector<double> const& points) const override;
  Fields fields(double time, std::vector<double> const& points) const override;
  Archive archive() const override;

 private:
  std::size_t step_at(double time) const;
  Fields interpolate(double time, Matrix<double> const& points, bool with_gradient) const;

  LeakyShape primal_;
  LeakyShape dual_;
  std::vector<Step> steps_;
};

}  // namespace ekeland::minimax
