#pragma once

#include <utility>
#include <vector>

#include "ekeland/network/growth.hpp"
#include "method/majorant/ansatz/smooth_slab.hpp"
#include "method/majorant/terms/term.hpp"
#include "method/majorant/training/adaptive_sampler.hpp"
#include "method/majorant/training/slab_plan.hpp"

namespace ekeland::majorant {

// Independent streams, in the order in which they are asked for.
class Streams {
 public:
  explicit Streams(RandomStream root) : root_(root) {}
  RandomStream next() { return root_.fork(count_++); }

 private:
  RandomStream root_;
  std::uint32_t count_ = 0;
};

// One slab to be solved: what all networks that try it have in common.
class SlabProblem {
 public:
  // Takes the scales of the ansatz from the data and from the previous slab, and adapts the
  // sampler.
  SlabProblem(TermContext context, SlabPlan const& plan, SlabLayers layers, AdaptiveSampler sampler,
              RandomStream random);

  TermContext const& context() const { return context_; }
  ProblemAnalysis const& analysis() const { return context_.analysis; }
  SlabPlan const& plan() const { return plan_; }
  Ansatz const& ansatz() const { return ansatz_; }
  std::vector<Input> const& inputs() const { return inputs_; }
  std::vector<double> const& thicknesses() const { return thicknesses_; }
  AdaptiveSampler const& points() const { return points_; }
  Sampler const& sampler() const { return points_.sampler(); }
  RandomStream next_stream() { return streams_.next(); }
  // To where the slab and its defects are concentrated, or to the tails of its ridges alone.
  void adapt_points_to(Slab const& slab);
  void adapt_points_to_ridges(Slab const& slab);
  // To the square of the slab, if its network has such a density.
  bool adapt_points_to_train(Slab const& slab);
  // They join that density from now on.
  void suggest(TrainDensities densities) { suggested_ = std::move(densities); }

  // The root mean square of the starting state less the lift.
  double start_size() const { return start_size_; }
  // Of the starting state, on a sample.
  Interval start_range() const { return start_range_; }
  // How fast diffusion changes the starting state.
  double start_rate() const { return start_rate_; }

  // What a slab gets wrong of its starting state, or else of the equation late in the slab.
  // The slab must outlive the result.
  GrowthTarget misfit_of(Slab const& slab);
  GrowthTarget residual_of(Slab const& slab);
  // The solution that is the lift alone.
  SmoothSlab lift_alone() const;

  // Roughly how far the source and the boundary data move the solution within the slab.
  double forcing_size(Sample const& sample) const;
  std::vector<double> start_values(Matrix<double> const& points);
  std::vector<double> values(Slab const& slab, double time, Matrix<double> const& points);

 private:
  // The weighted squares of what a slab adds to the lift, and of its defects inside the domain.
  std::vector<double> solution_masses(Slab const& slab, Sample const& sample);
  std::vector<double> interior_masses(Slab const& slab, Sample const& sample);
  void choose_lift(Sample const& sample);
  void choose_scales(Sample const& sample);
  GrowthTarget target(std::function<TargetValues(Matrix<double> const&)> evaluate);

  TermContext context_;
  SlabPlan plan_;
  AdaptiveSampler points_;
  Streams streams_;
  Ansatz ansatz_;
  std::vector<Input> inputs_;
  std::vector<double> thicknesses_;
  TrainDensities suggested_;
  double start_mean_ = 0;
  Interval start_range_{};
  double start_size_ = 0;
  double start_rate_ = 0;
  Sites sites_;
};

// The sum of weight times (value - offset)^2.
double mean_square(std::vector<double> const& values, std::vector<double> const& weights,
                   double offset = 0);

}  // namespace ekeland::majorant
