#pragma once

#include "method/majorant/bound/certifier.hpp"
#include "method/majorant/stage.hpp"

namespace ekeland::majorant {

// What the solver sets up for one slab.
struct Bench {
  Model model;
  DeviceProblem device;
  Schedule schedule{model};
  Focus focus{model};
  Ledger ledger{model};

  explicit Bench(Problem const& problem) : model(problem), device(problem) {
    schedule.fit_to(1e-3, 1e-3, {problem.final_time});
  }

  Stage stage(double start, double end, Slab const* previous = nullptr, Norms const& norms = {}) {
    Setting const setting{model,
                          device,
                          previous,
                          norms,
                          ledger.loss_weights({start, end, norms, {}, 0}),
                          to_device<double>("test::diffusivities", model.least_diffusivity)};
    return {setting, schedule, {start, end, false, false}, focus, {1, 1}};
  }

  // A constant, in place of a solution.
  static Slab constant(Stage const& stage, double value) {
    Slab const lift = stage.lift_alone();
    Ansatz ansatz = lift.ansatz();
    ansatz.offset = value;
    return {stage.setting().problem, ansatz, lift.weights()};
  }

  // With no help from training.
  Certificate certify(Stage const& stage, Slab const& slab) const {
    Confidence confidence;
    return Certifier(stage.setting(), stage.plan().start, stage.plan().end, confidence)
        .certify(slab, Sampler(model.domain()), {1, 1});
  }
};

}  // namespace ekeland::majorant
