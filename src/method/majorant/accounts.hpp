#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ekeland/method/solve.hpp"
#include "method/majorant/allowance.hpp"
#include "method/majorant/bound/certifier.hpp"
#include "method/majorant/gauge.hpp"
#include "method/majorant/slab_solution.hpp"

namespace ekeland::majorant {

std::vector<ekeland::Term> named(Defects const& loss);

// What a run has settled: its slabs, their bound, whether that can be trusted, and the outputs.
class Accounts {
 public:
  // Starts from the checkpoint, unless that is empty.
  Accounts(Model const& model, std::vector<double> output_times, Archive const& checkpoint,
           Observer& observer);

  SlabSolution const& solution() const { return *solution_; }
  Ledger const& ledger() const { return ledger_; }
  double scale() const { return result_.scale; }
  std::vector<double> const& output_times() const { return output_times_; }
  // Those that are still to be written.
  std::vector<double> outputs_until(double time) const;

  // `known_share` is that of the smallest feature of the data that the points cover.
  void accept(Slab const& slab, Certificate const& certificate, Allowance const& allowance,
              Gauge& gauge, double known_share);
  void withdraw_bound(std::string const& reason);

  Archive archive() const;
  Status judge(double tolerance) const;
  Result close(Status status);

 private:
  void restore(Archive const& checkpoint);
  void check_trust(Certificate const& certificate, Allowance const& allowance, Entry const& entry);
  void check_initial_trust(Certificate const& certificate, Entry const& entry);
  void write_output(OutputReport output, Defects const& loss);

  Observer& observer_;
  std::vector<double> output_times_;
  std::unique_ptr<SlabSolution> solution_;
  Ledger ledger_;
  Result result_;
  bool has_bound_ = true;
  bool initial_is_trusted_ = true;
};

}  // namespace ekeland::majorant
