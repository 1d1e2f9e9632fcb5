#pragma once

#include <deque>
#include <memory>

#include "ekeland/method/solution.hpp"
#include "method/majorant/ansatz/slab.hpp"

namespace ekeland::majorant {

// Consecutive slabs. Where two meet, the earlier one counts, as it does in the bound.
class SlabSolution final : public Solution {
 public:
  // The slabs hold u / unit. The equation is in that unit, and was made with that mean.
  SlabSolution(Equation const& equation, double unit, double mean_factor);
  // The problem is in the user's unit.
  SlabSolution(Problem const& problem, Archive const& archive);
  void restore_slabs(Problem const& problem, Archive const& archive);
  // The slabs refer to the problem by address.
  SlabSolution(SlabSolution const&) = delete;
  SlabSolution& operator=(SlabSolution const&) = delete;
  ~SlabSolution() override = default;

  DeviceProblem const& problem() const { return problem_; }
  double unit() const { return unit_; }
  void append(Slab slab) { slabs_.push_back(std::move(slab)); }
  std::deque<Slab> const& slabs() const { return slabs_; }

  double reached_time() const override { return slabs_.empty() ? -1 : slabs_.back().ansatz().end; }
  std::vector<double> values(double time, std::vector<double> const& points) const override;
  Fields fields(double time, std::vector<double> const& points) const override;
  std::vector<Fields> fields_at_times(std::vector<double> const& times,
                                      std::vector<double> const& points) const override;
  Archive archive() const override;

 private:
  Slab const& slab_at(double time) const;
  std::vector<double> in_users_unit(std::vector<double> values) const;

  double unit_;
  double mean_factor_;
  DeviceProblem problem_;
  std::deque<Slab> slabs_;
};

}  // namespace ekeland::majorant
