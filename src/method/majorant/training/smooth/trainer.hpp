#pragma once

#include <optional>
#include <vector>

#include "ekeland/optimize/levenberg_marquardt.hpp"
#include "method/majorant/training/slab_problem.hpp"
#include "method/majorant/training/smooth/objective.hpp"
#include "method/majorant/training/smooth/training_state.hpp"
#include "method/majorant/training/thresholds.hpp"

namespace ekeland::majorant {

// The work space of training, which the trainers take in turns.
struct Workspace {
  SlabProblem& slab_problem;
  Objective objective;
  LevenbergMarquardt& optimizer;
};

// One network in training for one slab. A new one first fits the starting state alone, which is
// several times cheaper and finds the units that the solution needs.
class Trainer {
 public:
  Trainer(Workspace& workspace, Design const& design, int degree);
  // Takes over the hidden layers of an earlier slab.
  void continue_from(TrainingState const& earlier);
  // Goes on with an interrupted training for this slab.
  void take_up(TrainingState const& interrupted);

  Design const& design() const { return design_; }
  bool has_started() const { return slab_.has_value(); }
  bool is_fitting_start() const {
    return !slab_ ||
           (slab_->ansatz().degree == 0 && !workspace_->slab_problem.analysis().problem.is_steady);
  }
  SmoothSlab const& slab() const { return *slab_; }
  int degree() const { return degree_; }
  TrainingState state() const {
    return {design_, *slab_, damping_, rows_per_parameter_, recent_losses_};
  }

  // What the loss would be on new points, and its parts before the last step.
  double loss() const { return loss_; }
  Defects const& defects() const { return defects_; }
  // A count of arithmetic, in seconds of a nominal machine. Unlike the clock, it is repeatable.
  double work() const { return work_; }
  double work_per_iteration() const;
  // The factor by which the loss fell over the second half of the work.
  double recent_gain() const;
  // The same over the last two rounds of growth; infinite if there were fewer.
  double gain_from_growth() const;

  void iterate();
  // Whether a larger network would reach the target sooner than more iterations.
  bool has_stalled(double target) const;
  void forgive_stall() { recent_losses_.clear(); }
  // Grows, or moves on to the equation if the fit of the starting state is good enough.
  void improve(bool may_grow);
  void begin_equation();
  // The share of the loss that two more Legendre modes would remove.
  double gain_from_higher_degree();
  void set_degree(int degree);

 private:
  void start();
  void add_units();
  int rows() const;
  double cost(int parameters, int attempts) const;
  struct Fit {
    SmoothSlab slab;
    // On other points.
    double loss;
  };
  // Solves for the output layer.
  Fit fit_outputs(SmoothSlab const& slab, RandomStream random);
  void adapt_to_overfit(double ratio);
  void restart_history();

  Workspace* workspace_;
  Design design_;
  int degree_;
  std::optional<SmoothSlab> slab_;
  double damping_ = thresholds::first_damping;
  double rows_per_parameter_ = thresholds::least_oversampling;
  // Of the loss on new points to that on the points just trained on.
  double overfit_ = thresholds::small_overfit;
  double trained_loss_ = 0;
  double loss_ = HUGE_VAL;
  Defects defects_;
  double work_ = 0;
  std::vector<double> recent_losses_;
  std::vector<double> losses_at_growth_;
  std::vector<std::pair<double, double>> loss_by_work_;
};

}  // namespace ekeland::majorant
