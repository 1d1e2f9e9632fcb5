#pragma once

#include <functional>
#include <string>
#include <vector>
#include "method/majorant/training/tensor/galerkin.hpp"
#include "method/majorant/training/tensor/indicators.hpp"
#include "network/tensor/spline_train.hpp"

namespace ekeland::majorant {

// One solve of a slab at one resolution, with the indicators of its error.
class TrialSolution {
 public:
  TrialSolution(SlabProblem& slab_problem, OrderedProblem const& problem,
                Resolution const& resolution, std::function<bool()> const& may_go_on);

  SlabGrid const& grid() const { return grid_; }
  GalerkinSolution const& solution() const { return solution_; }
  CellErrors const& cell_errors() const { return cell_errors_; }
  double space_error() const { return total_of(cell_errors_); }
  // What a higher degree would lower, and all that comes from time.
  double curable_time_error() const { return time_error_; }
  double time_error() const { return std::max(time_error_, solution_.stiff_time_error); }

  // With 0 for a flux of its own, which is cheap and good for all but a certificate.
  Slab preview() const;
  Slab slab(std::function<bool()> const& may_go_on) const;
  // Of the reaction, if there is one, since the residual is large where that is.
  TrainDensities densities() const;
  std::string description() const;

 private:
  std::vector<tensor::Knots> knots() const;
  Slab slab_with(std::vector<tensor::SplineTrain> const& fluxes) const;

  SlabGrid grid_;
  SlabData data_;
  GalerkinSolution solution_;
  CellErrors cell_errors_;
  double time_error_;
};

}  // namespace ekeland::majorant
