# nvcc cannot compile Boost.
ekeland_add_layer(method_host HOST_ONLY
  SOURCES majorant/bound/confidence.cpp
  PRIVATE ekeland::boost)

ekeland_add_layer(method
  SOURCES
    checkpoint.cpp
    energy_meter.cpp
    energy_of.cpp
    error_meter.cpp
    solve.cpp
    majorant/ansatz/sites.cpp
    majorant/ansatz/slab.cpp
    majorant/ansatz/slab_solution.cpp
    majorant/ansatz/smooth_slab.cpp
    majorant/ansatz/tensor_slab.cpp
    majorant/bound/ball_constants.cpp
    majorant/bound/box_constants.cpp
    majorant/bound/certifier.cpp
    majorant/bound/climb.cpp
    majorant/bound/coverage.cpp
    majorant/bound/densities.cpp
    majorant/bound/error_bound.cpp
    majorant/bound/estimator.cpp
    majorant/bound/landmarks.cpp
    majorant/bound/problem_analysis.cpp
    majorant/bound/run_bound.cpp
    majorant/settings.cpp
    majorant/terms/flux_term.cpp
    majorant/terms/hardy_weight.cpp
    majorant/terms/interior_term.cpp
    majorant/terms/jump_term.cpp
    majorant/terms/mismatch_term.cpp
    majorant/terms/square_sums.cpp
    majorant/terms/terms.cpp
    majorant/time/curved_layers.cpp
    majorant/time/forecast.cpp
    majorant/time/run_record.cpp
    majorant/time/schedule.cpp
    majorant/time/slab_attempt.cpp
    majorant/time/solution_meter.cpp
    majorant/time/thin_layers.cpp
    majorant/time/time_marcher.cpp
    majorant/time/tolerance_shares.cpp
    majorant/training/adaptive_sampler.cpp
    majorant/training/families.cpp
    majorant/training/slab_problem.cpp
    majorant/training/smooth/network_selector.cpp
    majorant/training/smooth/objective.cpp
    majorant/training/smooth/smooth_family.cpp
    majorant/training/smooth/trainer.cpp
    majorant/training/smooth/training_state.cpp
    majorant/training/tensor/data_features.cpp
    majorant/training/tensor/equilibrated_flux.cpp
    majorant/training/tensor/galerkin.cpp
    majorant/training/tensor/indicators.cpp
    majorant/training/tensor/mesh.cpp
    majorant/training/tensor/mesh_planner.cpp
    majorant/training/tensor/resolution_control.cpp
    majorant/training/tensor/slab_data.cpp
    majorant/training/tensor/slab_grid.cpp
    majorant/training/tensor/spline_space.cpp
    majorant/training/tensor/tensor_family.cpp
    majorant/training/tensor/time_basis.cpp
    majorant/training/tensor/trial_solution.cpp
    minimax/algorithm.cpp
    minimax/game.cpp
    minimax/landscape.cpp
    minimax/settings.cpp
    minimax/step_solution.cpp
  DEPENDS core expression geometry problem network optimize method_host
  PRIVATE fmt::fmt)
ekeland_forbid_spills(method)
