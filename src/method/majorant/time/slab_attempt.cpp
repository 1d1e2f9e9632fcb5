#include "method/majorant/time/slab_attempt.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "method/majorant/bound/composite_landmarks.hpp"
#include "method/majorant/time/forecast.hpp"
#include "method/majorant/training/thresholds.hpp"

namespace ekeland::majorant {
namespace {

int meter_points_for(int dimension) {
  if (dimension < thresholds::low_dimension) return thresholds::meter_points_in_low_dimension;
  return dimension < thresholds::high_dimension ? thresholds::meter_points
                                                : thresholds::meter_points_in_high_dimension;
}

SolutionMeter meter_on(SlabProblem& slab_problem, int points) {
  return {slab_problem.analysis().problem,
          slab_problem.points().draw_shared(
              points * tries_for_a_point(slab_problem.analysis().domain()),
              slab_problem.next_stream())};
}

}  // namespace

SlabAttempt::SlabAttempt(RunServices run, SlabProblem& slab_problem, ToleranceShares const& shares,
                         bool is_last)
    : run_(std::move(run)),
      slab_problem_(slab_problem),
      shares_(shares),
      is_last_(is_last),
      meter_(meter_on(slab_problem, meter_points_for(slab_problem.analysis().dimension()))),
      progress_meter_(meter_on(slab_problem, thresholds::progress_points)),
      certifier_(slab_problem.context(), slab_problem.plan().start, slab_problem.plan().end,
                 run_.confidence, run_.pause_if_overdue) {}

double SlabAttempt::rough_allowance() const {
  double const scale = std::max(run_.record.scale(), run_.expected_scale);
  return shares_.rough(thresholds::aim * run_.options.allowed_error(
                                             scale > 0 ? scale : slab_problem_.ansatz().amplitude));
}

double SlabAttempt::allowed_bound(Slab const& slab) {
  // The last slab answers for the tolerance, so it cannot rely on a forecast.
  double const scale = std::max(run_.record.scale(), is_last_ ? 0 : run_.expected_scale);
  auto times = spread_out(run_.record.outputs_until(slab.ansatz().end));
  if (run_.record.solution().slabs().empty()) times.push_back(0);
  return thresholds::aim *
         run_.options.allowed_error(std::max(scale, meter_.largest_rms(slab, times)));
}

double SlabAttempt::lasting_mismatch(Certificate const& certificate) const {
  auto const& analysis = slab_problem_.analysis();
  SlabDefects lasting{slab_problem_.plan().start, analysis.problem.final_time, {}, {}, 0};
  lasting.defects.mismatch = certificate.upper_limits.mismatch;
  lasting.defects.narrow.mismatch = certificate.upper_limits.narrow.mismatch;
  ErrorBound alone(analysis);
  alone.append(lasting);
  return alone.bound(lasting.end);
}

// Takes more points while it is the margin, or doubt, that keeps the slab from passing.
Verdict SlabAttempt::certify(Slab const& slab, bool is_final) {
  assert(!result_);
  if (slab_problem_.adapt_points_to_train(slab))
    meter_ = meter_on(slab_problem_, meter_points_for(slab_problem_.analysis().dimension()));
  double const allowed = allowed_bound(slab);
  for (bool is_first = true;; is_first = false) {
    double const began = run_.budget.spent();
    auto const certificate =
        certifier_.certify(slab, slab_problem_.sampler(), slab_problem_.next_stream());
    double const excess = shares_.excess(certificate.upper_limits, allowed);
    double const estimate = shares_.excess(certificate.estimates, allowed);
    bool const is_doubtful = run_.record.bound().is_doubtful(shares_.blank_entry(), certificate);
    bool const is_loose = excess > 1 && excess > thresholds::loose_limit * estimate;
    bool const wants_points = is_doubtful ? is_final || estimate < 1 : is_loose && estimate < 1;
    double const cost = thresholds::cost_of_refinement * (run_.budget.spent() - began);
    // A doubt would cost all later slabs their bound. So it may take their time, and gets more
    // points once even if there is none.
    bool const is_at_stake = is_doubtful && is_final && run_.record.bound().exists();
    double const seconds = is_at_stake ? run_.budget.left_in_all() : seconds_left();
    bool const has_time = (is_at_stake && is_first) || cost < seconds + run_.budget.grace();
    if (wants_points && has_time && certifier_.refine(certificate)) {
      slab_problem_.adapt_points_to(slab);
      continue;
    }
    if (is_final || (excess <= 1 && (!is_doubtful || ++doubtful_certificates_ >
                                                         thresholds::most_doubtful_certificates))) {
      result_ = CertifiedSlab{slab, certificate};
    }
    Defects inside = certificate.upper_limits;
    inside.mismatch = 0;
    return {result_.has_value(), excess, shares_.excess(inside, allowed),
            lasting_mismatch(certificate) / allowed};
  }
}

void SlabAttempt::report(Slab const& best, Defects const& loss) {
  IterationReport report;
  report.time = best.ansatz().degree == 0 && !slab_problem_.analysis().problem.is_steady
                    ? best.ansatz().start
                    : best.ansatz().end;
  report.functional = loss.total();
  report.terms = named(loss);
  auto const measured = progress_meter_.reports(best, {report.time}).front();
  report.errors = measured.errors;
  report.energy = measured.energy;
  run_.report(report);
}

}  // namespace ekeland::majorant
