#pragma once

#include <optional>
#include <vector>

#include "ekeland/optimize/levenberg_marquardt.hpp"
#include "method/majorant/draft.hpp"
#include "method/majorant/objective.hpp"
#include "method/majorant/stage.hpp"

namespace ekeland::majorant {

// The work space of training, which the contenders take in turns.
struct Workshop {
  Stage& stage;
  Objective objective;
  LevenbergMarquardt& optimizer;
};

// One network in training for one slab. A new one first fits the starting state alone, which is
// several times cheaper and finds the units that the solution needs.
class Contender {
 public:
  Contender(Workshop& workshop, Design const& design, int degree);
  // Takes over the hidden layers of an earlier slab.
  void continue_from(Draft const& earlier);
  // Goes on with an interrupted training for this slab.
  void take_up(Draft const& interrupted);

  Design const& design() const { return design_; }
  bool has_started() const { return slab_.has_value(); }
  bool is_fitting_start() const { return !slab_ || slab_->ansatz().degree == 0; }
  Slab const& slab() const { return *slab_; }
  int degree() const { return degree_; }
  Draft draft() const { return {design_, *slab_, damping_, rows_per_parameter_, recent_losses_}; }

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
  // Solves for the output layer, and returns the loss on other points.
  double fit_outputs(Slab const& slab, RandomStream random);
  void restart_history();

  Workshop* workshop_;
  Design design_;
  int degree_;
  std::optional<Slab> slab_;
  double damping_ = 1e-3;
  double rows_per_parameter_ = 4;
  // Of the loss on new points to that on the points just trained on.
  double overfit_ = 1.3;
  double trained_loss_ = 0;
  double loss_ = HUGE_VAL;
  Defects defects_;
  double work_ = 0;
  std::vector<double> recent_losses_;
  std::vector<double> losses_at_growth_;
  std::vector<std::pair<double, double>> loss_by_work_;
};

}  // namespace ekeland::majorant
