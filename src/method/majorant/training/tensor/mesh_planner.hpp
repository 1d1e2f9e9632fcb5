#pragma once

#include <vector>
#include "method/majorant/training/tensor/trial_solution.hpp"

namespace ekeland::majorant {

// Chooses the knots of the slabs of a run.
class MeshPlanner {
 public:
  explicit MeshPlanner(OrderedProblem const& problem)
      : problem_(problem), analysis_(problem.analysis()), features_(problem.features()) {}

  std::vector<AxisFeatures> const& features() const { return features_; }
  bool has_ramps(SlabProblem const& slab_problem, Resolution const& resolution) const;

  // Whether an axis has as many cells as it may.
  bool is_full(SlabProblem const& slab_problem, Resolution const& resolution) const;

  // From the data, and from the state at which the slab starts. The resolution's own mesh is not
  // read.
  Mesh first_mesh(SlabProblem const& slab_problem, Resolution const& resolution) const;
  // For a resolution that may differ from the trial's. With `may_coarsen`, cells widen where they
  // can.
  Mesh next_mesh(TrialSolution const& trial, Resolution const& resolution, double accuracy,
                 bool may_coarsen) const;

 private:
  int most_cells(SlabProblem const& slab_problem, Resolution const& resolution) const;
  std::vector<std::vector<double>> ramps(SlabProblem const& slab_problem,
                                         Resolution const& resolution) const;
  CellDemands demands_of_errors(SlabGrid const& grid, CellErrors const& errors, int axis,
                                double accuracy, bool may_coarsen) const;
  Mesh mesh_meeting(std::vector<CellDemands> demands, SlabProblem const& slab_problem,
                    Resolution const& resolution) const;

  OrderedProblem const& problem_;
  ProblemAnalysis const& analysis_;
  std::vector<AxisFeatures> const& features_;
};

}  // namespace ekeland::majorant
