#pragma once

#include "method/majorant/bound/certifier.hpp"
#include "method/majorant/bound/error_bound.hpp"
#include "method/majorant/time/schedule.hpp"
#include "method/majorant/training/slab_problem.hpp"

namespace ekeland::majorant {

// What the solver sets up for one slab.
struct SlabBench {
  ProblemAnalysis analysis;
  DeviceProblem device;
  Schedule schedule{analysis};
  ErrorBound error_bound{analysis};

  explicit SlabBench(Problem const& problem) : analysis(problem), device(problem) {
    schedule.fit_to(1e-3, 1e-3, {problem.final_time});
  }

  SlabProblem slab_problem(double start, double end, Slab const* previous = nullptr,
                           Norms const& norms = {}) const {
    SlabPlan const plan{start, end, false, false};
    return {error_bound.context_for({start, end, norms, {}, 0}, device, previous),
            plan,
            schedule.layers_of(plan),
            AdaptiveSampler(analysis),
            {1, 1}};
  }

  // A constant, in place of a solution.
  static Slab constant(SlabProblem const& slab_problem, double value) {
    SmoothSlab const lift = slab_problem.lift_alone();
    Ansatz ansatz = lift.ansatz();
    ansatz.offset = value;
    return SmoothSlab(slab_problem.context().problem, ansatz, lift.weights());
  }

  // With no help from training.
  Certificate certify(SlabProblem const& slab_problem, Slab const& slab) const {
    Confidence confidence;
    return Certifier(slab_problem.context(), slab_problem.plan().start, slab_problem.plan().end,
                     confidence)
        .certify(slab, Sampler(analysis.domain()), {1, 1});
  }
};

}  // namespace ekeland::majorant
