#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "ekeland/method/options.hpp"
#include "method/majorant/bound/certifier.hpp"
#include "method/majorant/contender.hpp"

namespace ekeland::majorant {

// The run, as the training of one slab sees it.
class Referee {
 public:
  virtual ~Referee() = default;

  // The error that the slab may add, before its own size is known.
  virtual double rough_allowance() const = 0;
  // The bound that the run may reach, once the slab's size is known.
  virtual double allowed_bound(Slab const& slab) = 0;
  // What these defects add to the bound, over what they may add.
  virtual double excess(Defects const& defects, double allowed_bound) const = 0;
  // Of the share of the time budget that this slab has; not positive once the budget is spent.
  virtual double seconds_left() const = 0;
  // What a certificate may take beyond that.
  virtual double grace_seconds() const = 0;
  virtual void on_iteration(Contender const& contender, bool is_leader) = 0;
  // May throw to stop the run. It comes after all that an iteration led to, so a run that is
  // stopped at every chance still gets on.
  virtual void offer_pause(Contender const& leader) = 0;
  // The same in the midst of work that a stop would lose, and so only if it has gone on for long.
  virtual void offer_pause_if_overdue(Contender const* leader) = 0;
};

struct Outcome {
  Draft draft;
  // Empty if the slab should be tried again, shorter.
  std::optional<Certificate> certificate;
};

// The designs that a choice of network allows, the likeliest first.
std::vector<Design> designs_for(NetworkType type, Domain const& domain);

// Trains networks of several designs for one slab until one is good enough. Each gets a short
// trial; from then on the best gets most of the work, and less of it when it stalls.
class Contest {
 public:
  Contest(Stage& stage, Referee& referee, LevenbergMarquardt& optimizer, Confidence& confidence,
          std::vector<Design> const& designs, int degree);

  // With the network of an earlier slab, or an interrupted one of this slab. The other designs then
  // start only if this one does not soon succeed.
  void seed(Draft const& draft, bool is_interrupted);
  Outcome run(bool may_shorten);

 private:
  struct Entrant {
    Entrant(Workshop& workshop, Design const& design, int degree, double target)
        : contender(workshop, design, degree), target(target) {}

    Contender contender;
    double target;
    // Work counted against it before it has done any.
    double handicap = 0;
    bool has_failed = false;
  };

  static double score(Contender const& contender);
  Entrant& leader();
  Entrant& next_in_turn();
  std::optional<Certificate> examine(Entrant& entrant, bool is_final);
  // False if the slab is too long.
  bool respond_to_stall(Entrant& entrant, bool may_shorten);
  bool may_grow(Contender const& contender) const;
  void refocus(Slab const& slab);

  Stage& stage_;
  Referee& referee_;
  Workshop workshop_;
  Certifier certifier_;
  std::vector<Entrant> entrants_;
  int doubtful_certificates_ = 0;
  double seconds_training_ = 0;
  double work_training_ = 0;
};

}  // namespace ekeland::majorant
