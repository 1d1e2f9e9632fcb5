#include "method/majorant/time/run_record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "method/checkpoint.hpp"
#include "method/majorant/ansatz/unit.hpp"
#include "method/majorant/time/thresholds.hpp"

namespace ekeland::majorant {
namespace {

std::unique_ptr<SlabSolution> with_slabs(std::unique_ptr<SlabSolution> solution,
                                         Problem const& problem, Archive const& checkpoint) {
  if (!checkpoint.empty()) solution->restore_slabs(problem, checkpoint);
  return solution;
}

}  // namespace

RunRecord::RunRecord(std::unique_ptr<SlabSolution> solution, ProblemAnalysis const& analysis,
                     std::vector<double> const& output_times, Archive const& checkpoint,
                     Observer& observer)
    : analysis_(analysis),
      observer_(observer),
      solution_(with_slabs(std::move(solution), analysis.problem, checkpoint)),
      result_(checkpoint.empty() ? Result{} : restore_result(Method::majorant, checkpoint)),
      output_times_(continued_output_times(result_, solution_->reached_time(), output_times)),
      bound_(analysis, output_times_,
             [&observer](std::string const& note) { observer.on_note(note); }) {
  check_final_time(analysis.problem, solution_->reached_time());
  if (!checkpoint.empty()) bound_.restore(checkpoint, solution_->slabs().size());
}

Archive RunRecord::archive() const {
  Archive archive = solution_->archive();
  store_result(Method::majorant, result_, archive);
  bound_.store(archive);
  return archive;
}

std::vector<double> RunRecord::outputs_until(double time) const {
  auto const first = output_times_.begin() + static_cast<std::ptrdiff_t>(result_.outputs.size());
  return {first, std::upper_bound(first, output_times_.end(), time)};
}

void RunRecord::accept(SlabDefects const& blank, Slab const& slab, Certificate const& certificate,
                       SolutionMeter& meter) {
  auto const [at_start, at_end] = meter.sizes_at_ends(slab);
  if (!std::isfinite(at_start.rms + at_end.rms)) {
    throw RunError(
        fmt::format("training diverged between t = {:.6g} and {:.6g}: the solution is not finite",
                    blank.start, blank.end));
  }
  check_tables(slab, meter);
  spread_ = std::max(spread_, std::max(at_start.spread, at_end.spread) * solution_->unit());
  if (solution_->slabs().empty()) result_.scale = at_start.rms * solution_->unit();
  bound_.append(blank, slab, certificate,
                {std::max(at_start.rms, at_end.rms),
                 std::min(at_start.occupied_share, at_end.occupied_share)});
  solution_->append(slab);
  Defects const loss = certificate.estimates.weighted(bound_.sum().loss_weights(blank));
  for (auto const& output : meter.reports(slab, outputs_until(blank.end)))
    write_output(output, loss, certificate.estimates.plain_jump);
}

// Only at output times, since a singular first slab overshoots.
void RunRecord::check_tables(Slab const& slab, SolutionMeter& meter) const try {
  auto const times = outputs_until(slab.ansatz().end);
  if (times.empty() || times.back() == 0) return;
  Equation const& problem = analysis_.stated;
  meter.check_tables(slab, problem.heating);
  for (Expression const& entry : problem.full_conductivity) meter.check_tables(slab, entry);
  for (int const face : analysis_.flux_faces) meter.check_tables(slab, problem.inflows[face], face);
} catch (InputError const& error) {
  throw RunError(fmt::format("at t = {:.6g}, {}", slab.ansatz().end, error.what()));
}

void RunRecord::write_output(OutputReport output, Defects const& loss, double start_misfit) {
  // The misfit lies in layers that only the certificate has enough points for.
  if (output.time == 0 && output.errors && std::isfinite(start_misfit)) {
    if (auto& relative = output.errors->relative_error; relative && output.rms > 0)
      relative = std::sqrt(start_misfit) / output.rms;
    output.errors->mse = start_misfit;
  }
  output.functional = loss.total();
  output.terms = named(loss);
  output.error_bound = bound_.at(output.time);
  leave_unit(solution_->unit(), output);
  result_.scale = std::max(result_.scale, output.rms);
  result_.outputs.push_back(output);
  observer_.on_output(output, *solution_);
}

Status RunRecord::judge(MajorantOptions const& options, bool lacked_time) const {
  double const allowed = options.allowed_error(result_.scale);
  bool const is_absolute = allowed == options.absolute_tolerance;
  if (!is_absolute && allowed > thresholds::coarse_share_of_spread * spread_ &&
      spread_ > allowed * options.tolerance &&
      spread_ < thresholds::coarse_share_of_spread * result_.scale) {
    observer_.on_note(
        fmt::format("Tolerance x scale allows an error of {:.3g}, but the solution varies in space "
                    "by only about {:.3g}; "
                    "Solver/Absolute Tolerance sets the error in the units of u",
                    allowed, spread_));
  }
  double worst = 0;
  for (auto const& output : result_.outputs) {
    if (output.time > 0) worst = std::max(worst, output.error_bound.value_or(HUGE_VAL));
  }
  if (worst <= allowed) return Status::done;
  if (bound_.exists()) {
    observer_.on_note(fmt::format("the bound reaches {:.3g}, above {} = {:.3g}; {}", worst,
                                  is_absolute ? "Absolute Tolerance" : "Tolerance x scale", allowed,
                                  lacked_time
                                      ? "a larger Time Budget may lower it"
                                      : "the solver found no way to lower it, though it had time"));
  }
  return Status::tolerance_missed;
}

Result RunRecord::close(Status status) {
  result_.status = status;
  result_.solution = std::move(solution_);
  return std::move(result_);
}

}  // namespace ekeland::majorant
