#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ekeland/method/solve.hpp"
#include "method/majorant/ansatz/slab_solution.hpp"
#include "method/majorant/bound/run_bound.hpp"
#include "method/majorant/time/solution_meter.hpp"
#include "method/majorant/time/tolerance_shares.hpp"

namespace ekeland::majorant {

// What a run has settled: its slabs, their bound and the outputs.
class RunRecord {
 public:
  // Starts from the checkpoint, unless that is empty. The solution has no slab yet. The analysis is
  // in its unit, and so is all that the record tells the solver.
  RunRecord(std::unique_ptr<SlabSolution> solution, ProblemAnalysis const& analysis,
            std::vector<double> const& output_times, Archive const& checkpoint, Observer& observer);

  SlabSolution const& solution() const { return *solution_; }
  RunBound const& bound() const { return bound_; }
  double scale() const { return result_.scale / solution_->unit(); }
  std::vector<double> const& output_times() const { return output_times_; }
  // Those that are still to be written.
  std::vector<double> outputs_until(double time) const;

  void check_hypotheses() { bound_.check_hypotheses(); }
  // `blank` has the slab's times and the norms of its certificate.
  void accept(SlabDefects const& blank, Slab const& slab, Certificate const& certificate,
              SolutionMeter& meter);

  Archive archive() const;
  Status judge(MajorantOptions const& options, bool lacked_time) const;
  Result close(Status status);

 private:
  void write_output(OutputReport output, Defects const& loss, double start_misfit);
  void check_tables(Slab const& slab, SolutionMeter& meter) const;

  ProblemAnalysis const& analysis_;
  Observer& observer_;
  std::unique_ptr<SlabSolution> solution_;
  Result result_;
  std::vector<double> output_times_;
  RunBound bound_;
  // The largest since this run started or resumed.
  double spread_ = 0;
};

}  // namespace ekeland::majorant
