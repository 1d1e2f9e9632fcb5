#pragma once

#include <vector>
#include "method/majorant/bound/problem_analysis.hpp"
#include "method/majorant/training/slab_plan.hpp"
#include "method/majorant/training/tensor/mesh.hpp"

namespace ekeland::majorant {

// What the data ask of the knots of one axis, whatever the solution does.
struct AxisFeatures {
  // The ends and the breaks of the data, increasing.
  std::vector<double> fixed_edges;
  // Those across which the solution has less smoothness, always or at time 0 alone.
  std::vector<double> rough_edges;
  std::vector<double> rough_at_start;
  // Where Dirichlet data jump along this axis.
  std::vector<double> jumps;
};

std::vector<AxisFeatures> features_of(ProblemAnalysis const& analysis);

// Cells can follow such a jump only as a staircase, whose error falls like the root of their size.
bool has_curved_jumps(Problem const& problem, bool is_first_slab);

// Whether the flux through a Flux or Robin face may jump: along it, or at its edge with a Dirichlet
// face. The gradient of a spline cannot follow that.
bool flux_may_jump(ProblemAnalysis const& analysis);

// For each axis, the places that need cells as fine as a ramp: the jumps of Dirichlet data, their
// faces, and faces whose data differ from a neighbour's by more than `harmless` on their edge.
std::vector<std::vector<double>> ramp_places(ProblemAnalysis const& analysis,
                                             std::vector<AxisFeatures> const& features,
                                             SlabPlan const& plan, double harmless);

// Cells for the thin layers, which the inputs describe, and for the peaks of the data.
CellDemands demands_of_layers(ProblemAnalysis const& analysis, std::vector<Input> const& inputs,
                              AxisFeatures const& features, int axis, bool is_first_slab);
CellDemand demand_of_layer(double position, double width);

}  // namespace ekeland::majorant
