#pragma once

#include <vector>

#include "method/majorant/training/family.hpp"
#include "method/majorant/training/smooth/trainer.hpp"

namespace ekeland::majorant {

// Trains networks of several designs for one slab until one is good enough. Each gets a short
// trial. From then on the best gets most of the work, and less of it when it stalls.
class NetworkSelector {
 public:
  NetworkSelector(SlabProblem& slab_problem, SlabSupervisor& supervisor,
                  LevenbergMarquardt& optimizer, std::vector<Design> const& designs, int degree);
  // The trainers refer to the work space.
  NetworkSelector(NetworkSelector const&) = delete;
  NetworkSelector& operator=(NetworkSelector const&) = delete;
  ~NetworkSelector() = default;

  // With the network of an earlier slab, or an interrupted one of this slab. The other designs then
  // start only if this one does not soon succeed.
  void seed(TrainingState const& state, bool is_interrupted);
  // Returns the network that passed, or the one that found the slab too long.
  TrainingState run(bool may_shorten);
  Trainer const& best() const { return candidates_[best_index()].trainer; }

 private:
  struct Candidate {
    // Built in place, since GCC 11 warns falsely when a new trainer is moved.
    Candidate(Workspace& workspace, Design const& design, int degree, double first_target)
        : trainer(workspace, design, degree), target(first_target) {}

    Trainer trainer;
    // For its loss.
    double target;
    // Work counted against it before it has done any.
    double handicap = 0;
    bool has_failed = false;
  };

  std::size_t best_index() const;
  bool is_best(Candidate const& candidate) const { return &candidate.trainer == &best(); }
  Candidate& next_in_turn();
  void iterate(Candidate& candidate);
  bool passes(Candidate& candidate);
  // False if the slab is too long.
  bool respond_to_stall(Candidate& candidate, bool may_shorten);
  bool may_grow(Trainer const& trainer) const;

  SlabSupervisor& supervisor_;
  Workspace workspace_;
  std::vector<Candidate> candidates_;
  double seconds_training_ = 0;
  double work_training_ = 0;
};

}  // namespace ekeland::majorant
