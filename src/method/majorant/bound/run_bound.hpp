#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "method/majorant/bound/certifier.hpp"
#include "method/majorant/bound/error_bound.hpp"

namespace ekeland::majorant {

// Of the solution on a slab, at its ends.
struct SolutionSize {
  // The larger root mean square.
  double magnitude;
  // The smaller effective share of the domain on which it differs from its median.
  double occupied_share;
};

// The bound of a whole run: the sum over its slabs, and whether that can be trusted.
class RunBound {
 public:
  // The output times are sorted. `tell` passes on why a bound is withdrawn.
  RunBound(ProblemAnalysis const& analysis, std::vector<double> output_times,
           std::function<void(std::string const&)> tell);
  void store(Archive& archive) const;
  void restore(Archive const& archive, std::size_t slabs);

  // Withdraws the bound if a hypothesis fails, and tells of caveats.
  void check_hypotheses();
  // Whether the doubts of a certificate, for a slab with these times and norms, matter.
  bool is_doubtful(SlabDefects const& blank, Certificate const& certificate) const;
  void append(SlabDefects const& blank, Slab const& slab, Certificate const& certificate,
              SolutionSize size);

  bool exists() const { return exists_; }
  std::optional<double> at(double time) const;
  // It goes on without trust, since training steers by it.
  ErrorBound const& sum() const { return sum_; }

 private:
  // What these defects of one slab add to the bound at the output times that follow.
  std::vector<double> contributions(SlabDefects entry, Defects const& defects) const;
  double harm(SlabDefects const& blank, Certificate const& certificate,
              Defects const& doubtful) const;
  void check_certificate(SlabDefects const& entry, Certificate const& certificate);
  void check_start(SlabDefects const& entry, Certificate const& certificate);
  double known_share(Slab const& slab) const;
  void withdraw(std::string const& reason);

  ProblemAnalysis const& analysis_;
  std::vector<double> output_times_;
  std::function<void(std::string const&)> tell_;
  ErrorBound sum_;
  bool exists_ = true;
  bool holds_at_start_ = true;
};

}  // namespace ekeland::majorant
