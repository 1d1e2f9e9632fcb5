#pragma once

#include <cmath>
#include <functional>
#include <optional>

#include "method/majorant/training/family.hpp"
#include "method/majorant/training/tensor/mesh_planner.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"

namespace ekeland::majorant {

// Sets the knots, degrees, ramps and accuracy of a Tensor network, from its indicators, its
// certificates and the time budget.
class ResolutionControl {
 public:
  ResolutionControl(OrderedProblem const& problem, double tolerance);

  MeshPlanner const& planner() const { return planner_; }
  Resolution const& resolution() const { return resolution_; }
  Resolution coarsest(SlabProblem const& slab_problem) const;
  int regular_degree() const { return regular_degree_; }

  // Unless this slab is in hand already.
  void begin(SlabProblem const& slab_problem, SlabSupervisor const& supervisor);
  // Whether there is no way, or no time, to do better than this.
  bool is_exhausted(TrialSolution const& trial) const;
  // The share of its length that a slab should have, if it is too long: by the indicators, or by a
  // certificate.
  std::optional<double> shortening(TrialSolution const& trial) const;
  std::optional<double> shortening(TrialSolution const& trial, Verdict const& verdict) const;
  // The least such share for which the budget still allows all later slabs. It is 1 if there is no
  // time for another try, and more if a singular slab must grow so that fewer follow it.
  double least_share(TrialSolution const& trial, SlabSupervisor const& supervisor) const;
  // By the indicators alone. False if they see no need, or no way.
  bool refine(TrialSolution const& trial);
  // After a certificate has failed.
  void tighten(TrialSolution const& trial, Verdict const& verdict);
  // The certificate tells what the indicators are worth, and the next slab starts from that.
  void finish(TrialSolution const& trial, Verdict const& verdict, SlabSupervisor& supervisor);
  void abandon_slab() { progress_ = {}; }
  void set_last_round(double seconds) { last_round_seconds_ = seconds; }

  static bool is_stored(Archive const& checkpoint);
  void store(Archive& checkpoint) const;
  void restore(Archive const& checkpoint, int degree, int dimension);

 private:
  // How far the training of one slab has come.
  struct Progress {
    double start = -1;
    double end = -1;
    double least_excess = HUGE_VAL;
    double idle_certificates = 0;
    double rounds_uncertified = 0;
    double rounds = 0;
  };

  void set_accuracy(double accuracy, SlabProblem const& slab_problem);
  // A slab like the last one may be too dear. It is then solved coarsely, so that time is left for
  // the rest.
  void fit_to_budget(SlabProblem const& slab_problem, double affordable);
  bool can_raise_degree(TrialSolution const& trial) const;
  // Only more cells would help, and there can be none.
  bool is_stuck(TrialSolution const& trial) const;
  static bool is_stiff(TrialSolution const& trial);
  // Later in a period, stiff modes come from a change of the knots, and any slab would have them.
  bool shortening_helps(TrialSolution const& trial) const;
  bool narrow_ramps(TrialSolution const& trial, double mismatch);

  MeshPlanner planner_;
  double shortest_side_;
  Resolution resolution_;
  Progress progress_;
  // Of the error that a slab may add.
  double accuracy_share_ = tensor_thresholds::first_accuracy;
  // In time, for slabs that are not singular.
  int regular_degree_ = tensor_thresholds::first_degree;
  // With its certificate.
  double last_round_seconds_ = 0;
  // The factor by which the time budget has loosened the accuracy.
  double haste_ = 1;
  bool has_complained_ = false;
};

}  // namespace ekeland::majorant
