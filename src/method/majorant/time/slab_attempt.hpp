#pragma once

#include <functional>
#include <optional>

#include "method/majorant/time/run_record.hpp"
#include "method/majorant/time/time_budget.hpp"
#include "method/majorant/training/family.hpp"

namespace ekeland::majorant {

// What the attempt at one slab may use of the run.
struct RunServices {
  RunRecord const& record;
  TimeBudget& budget;
  Confidence& confidence;
  // Its absolute tolerance is in the unit of the run.
  MajorantOptions const& options;
  // The forecast of the largest size of the solution.
  double expected_scale;
  // Fills in the step and the iteration, and passes it on.
  std::function<void(IterationReport)> report;
  std::function<void(std::string const&)> note;
  // Either may throw. The second is for work that a stop would lose, and acts only if the last
  // pause is long ago.
  std::function<void()> pause;
  std::function<void()> pause_if_overdue;
};

struct CertifiedSlab {
  Slab slab;
  Certificate certificate;
};

// Supervises the training of one slab, and alone holds its certificates.
class SlabAttempt final : public SlabSupervisor {
 public:
  SlabAttempt(RunServices run, SlabProblem& slab_problem, ToleranceShares const& shares,
              bool is_last);

  // Empty unless a slab has passed.
  std::optional<CertifiedSlab> const& result() const { return result_; }
  double wanted_share() const { return wanted_share_; }
  SolutionMeter& meter() { return meter_; }

  double rough_allowance() const override;
  double seconds_left() const override { return run_.budget.left_for_slab(); }
  double affordable_seconds() const override { return run_.budget.affordable_for_slab(); }
  double seconds_spent() const override { return run_.budget.spent(); }
  double spare_slabs(double seconds_each) const override {
    return run_.budget.spare_slabs(seconds_each);
  }
  Verdict certify(Slab const& slab, bool is_final) override;
  void ask_for_length(double share) override { wanted_share_ = share; }
  void count_iteration() override { run_.budget.count_iteration(); }
  void report(Slab const& best, Defects const& loss) override;
  void note(std::string const& text) override { run_.note(text); }
  void offer_pause() override { run_.pause(); }
  bool may_go_on() override {
    run_.pause_if_overdue();
    return !run_.budget.is_overrun();
  }

 private:
  double allowed_bound(Slab const& slab);
  double lasting_mismatch(Certificate const& certificate) const;

  RunServices run_;
  SlabProblem& slab_problem_;
  ToleranceShares const& shares_;
  bool is_last_;
  SolutionMeter meter_;
  SolutionMeter progress_meter_;
  Certifier certifier_;
  int doubtful_certificates_ = 0;
  double wanted_share_ = 1;
  std::optional<CertifiedSlab> result_;
};

}  // namespace ekeland::majorant
