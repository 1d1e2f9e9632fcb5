#pragma once

#include "core/tensor/axis_order.hpp"
#include "ekeland/geometry/sampler.hpp"
#include "method/majorant/bound/problem_analysis.hpp"

namespace ekeland::majorant {

// What a quick cross approximation of the data shows, before anything is solved.
struct DataRanks {
  // Whether every datum has a rank that sweeps can afford.
  bool are_low;
  // For the initial condition and the source.
  TrainDensities densities;
};

// Without `needs_low_ranks`, a high rank does not end the search for densities.
DataRanks probe_ranks(ProblemAnalysis const& analysis, tensor::AxisOrder const& order,
                      double tolerance, bool needs_low_ranks);

}  // namespace ekeland::majorant
