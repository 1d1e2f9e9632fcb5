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
    majorant/accounts.cpp
    majorant/allowance.cpp
    majorant/bound/certifier.cpp
    majorant/bound/climb.cpp
    majorant/bound/coverage.cpp
    majorant/bound/densities.cpp
    majorant/bound/estimator.cpp
    majorant/bound/landmarks.cpp
    majorant/bound/ledger.cpp
    majorant/boundary_term.cpp
    majorant/contender.cpp
    majorant/contest.cpp
    majorant/draft.cpp
    majorant/focus.cpp
    majorant/forecast.cpp
    majorant/gauge.cpp
    majorant/interior_term.cpp
    majorant/jump_term.cpp
    majorant/layers.cpp
    majorant/march.cpp
    majorant/model.cpp
    majorant/moments.cpp
    majorant/objective.cpp
    majorant/schedule.cpp
    majorant/settings.cpp
    majorant/sites.cpp
    majorant/slab.cpp
    majorant/slab_solution.cpp
    majorant/stage.cpp
    minimax/algorithm.cpp
    minimax/game.cpp
    minimax/landscape.cpp
    minimax/settings.cpp
    minimax/step_solution.cpp
  DEPENDS core expression geometry problem network optimize method_host
  PRIVATE fmt::fmt)
ekeland_forbid_spills(method)
