#pragma once

// A family of networks trains a slab by its own means. All that it can hand the certificate is the
// slab, and further points.

#include <functional>
#include <memory>
#include <string>

#include "ekeland/method/options.hpp"
#include "method/majorant/training/slab_problem.hpp"

namespace ekeland::majorant {

// What a certificate says of a slab.
struct Verdict {
  bool passes;
  // What the slab adds to the bound, over what it may add.
  double excess;
  // The same without the mismatch of the Dirichlet data.
  double excess_inside;
  // The share of the whole tolerance that this mismatch would take, if it stayed to the end.
  double lasting_mismatch;
};

// The run, as the training of one slab sees it.
class SlabSupervisor {
 public:
  virtual ~SlabSupervisor() = default;

  // The error that the slab may add, before its own size is known.
  virtual double rough_allowance() const = 0;
  // Of this slab's share of the time budget; not positive once that is spent.
  virtual double seconds_left() const = 0;
  // Of the whole run. All ranks read the same.
  virtual double seconds_spent() const = 0;
  // What the slab may take even so. A limit on iterations does not lower it.
  virtual double affordable_seconds() const = 0;
  // How many more slabs than planned the budget allows, if each takes so long. It may be negative.
  virtual double spare_slabs(double seconds_each) const = 0;

  // The run takes a slab that passes. A final one passes whatever its bound.
  virtual Verdict certify(Slab const& slab, bool is_final) = 0;
  // Before giving up: the slab should have at most this share of its length. A share above 1
  // lengthens a singular slab.
  virtual void ask_for_length(double share) = 0;

  virtual void count_iteration() = 0;
  // The best slab so far. With degree 0 it stands for the start alone.
  virtual void report(Slab const& best, Defects const& loss) = 0;
  virtual void note(std::string const& text) = 0;
  // May store the family, and throw to stop the run. It comes after all that an iteration led to,
  // so a run that is stopped at every chance still gets on.
  virtual void offer_pause() = 0;
  // In the midst of an iteration, where it pauses only if the last pause is long ago. False once
  // the whole run is over its time, and the iteration should end as it stands.
  virtual bool may_go_on() = 0;
};

// It lives for a whole run, and carries what it has learnt from one slab to the next.
class NetworkFamily {
 public:
  virtual ~NetworkFamily() = default;

  virtual SlabHabits habits() const = 0;
  // Where the data live, if the family knows that before it has solved anything.
  virtual TrainDensities densities_of_data() const { return {}; }
  // A quick and coarse solution, which is never certified.
  virtual Slab pilot(SlabProblem& slab_problem, std::function<bool()> const& has_time) = 0;
  // Until a slab passes. If `may_shorten`, it may give up instead, and gets a shorter slab.
  virtual void train(SlabProblem& slab_problem, SlabSupervisor& supervisor, bool may_shorten) = 0;

  // The degree in time with which training would go on.
  virtual int degree() const = 0;
  // Also in the midst of training.
  virtual void store(Archive& checkpoint) const = 0;
  virtual void restore(Archive const& checkpoint, int degree, Problem const& problem,
                       DeviceProblem const& on_device) = 0;
};

// Throws InputError if the network that the options ask for cannot solve the problem here.
void check_family(Problem const& problem, MajorantOptions const& options);
// Where the capacity is concentrated. Empty unless it is steep, and the domain a box.
TrainDensities densities_of_capacity(Problem const& problem);
// A checkpoint keeps its family. The analysis gets the terms that the family cannot build in.
std::unique_ptr<NetworkFamily> choose_family(ProblemAnalysis& analysis,
                                             MajorantOptions const& options,
                                             Archive const& checkpoint);

}  // namespace ekeland::majorant
